/** Oscillators, filters, delays and followers against theory, at three sample rates. */
import { describe, expect, test } from 'vitest';
import {
  between,
  component,
  correlation,
  dB,
  energyShare,
  mean,
  peak,
  rms,
  spectrum,
  triggers,
  worstError,
} from '../support/measure.js';
import { RATES, mono, render } from '../support/render.js';

const TAU = 2 * Math.PI;

describe.each(RATES)('at %i Hz', (sr) => {
  const play = (text, seconds) => mono(text, seconds, { sr });

  describe('oscillators', () => {
    test('sine is within 1e-7 of the true value', async () => {
      expect(worstError(await play('sine(997.3)', 5), (i) => Math.sin((TAU * 997.3 * i) / sr))).toBeLessThan(
        1e-7,
      );
      expect(worstError(await play('sine(-50,.25)', 1), (i) => Math.cos((TAU * 50 * i) / sr))).toBeLessThan(
        1e-7,
      );
    });

    /** The loudest component under 10 kHz that is not a harmonic of 2 kHz, relative to the fundamental. */
    async function aliasing(text) {
      const x = await play(text, 1);
      const { amplitudes, binHz } = spectrum(x, sr);
      const strays = amplitudes.filter(
        (_, k) => k * binHz <= 10000 && Math.abs(k * binHz - 2003 * Math.round((k * binHz) / 2003)) > 20,
      );
      return dB(peak(strays) / component(x, 2003, sr).amplitude);
    }
    test.each(['saw', 'pulse', 'tri'])('aliases of %s are 40 dB down', async (name) =>
      expect(await aliasing(`${name}(2003)`)).toBeLessThan(-40),
    );
    test('a plain ramp fails that test', async () =>
      expect(await aliasing('phasor(2003)*2-1')).toBeGreaterThan(-40));

    test.each([
      ['saw(100)', (k) => 2 / (Math.PI * k)],
      ['pulse(100)', (k) => (k % 2 ? 4 / (Math.PI * k) : 0)],
      ['pulse(100,.2)', (k) => Math.abs((4 * Math.sin(0.2 * Math.PI * k)) / (Math.PI * k))],
      ['tri(100)', (k) => (k % 2 ? 8 / (Math.PI * k) ** 2 : 0)],
      ['blip(100,4)', (k) => (k <= 4 ? 1 / 4 : 0)],
    ])('%s has its Fourier series and spans no more than ±1', async (text, harmonic) => {
      const x = await play(text, 0.5);
      for (let k = 1; k <= 6; k++) expect(component(x, 100 * k, sr).amplitude).toBeCloseTo(harmonic(k), 3);
      expect(peak(x)).toBeLessThanOrEqual(1.000001);
    });

    test('impulse fires at birth and then on time; dirac fires once', async () => {
      expect(triggers(await play('impulse(4)', 2))).toEqual(
        [0, 1, 2, 3, 4, 5, 6, 7].map((n) => (n * sr) / 4),
      );
      expect(worstError(await play('dirac()', 0.1), (i) => (i ? 0 : 1))).toBe(0);
      expect(worstError(await play('phasor(.7,.1)', 1), (i) => (0.7 * i) / sr + 0.1)).toBeLessThan(1e-7);
    });
  });

  describe('filters', () => {
    // Analogue prototypes at s = jw, with the bilinear transform's warping.
    const second = (top) => (w, q) => top(w, q) / Math.hypot(1 - w * w, w / q);
    const PROTOTYPES = {
      lpf: second(() => 1),
      hpf: second((w) => w * w),
      bpf: second((w, q) => w / q),
      notch: second((w) => Math.abs(1 - w * w)),
      apf: () => 1,
      lp1: (w) => 1 / Math.hypot(1, w),
      hp1: (w) => w / Math.hypot(1, w),
      // Four poles, with the resonance fed back.
      ladder: (w, res) => 1 / Math.hypot(1 - 6 * w * w + w ** 4 + 4 * res, 4 * w - 4 * w ** 3),
    };
    const gainAt = (impulse, hz) => {
      let [re, im] = [0, 0];
      impulse.forEach(
        (v, i) => ((re += v * Math.cos((TAU * hz * i) / sr)), (im += v * Math.sin((TAU * hz * i) / sr))),
      );
      return Math.hypot(re, im);
    };

    test.each(Object.keys(PROTOTYPES))(
      '%s is within 0.1 dB, with a fixed or a moving cutoff',
      async (name) => {
        for (const [f, q] of name === 'ladder'
          ? [
              [1000, 0],
              [5000, 0.7],
            ]
          : [
              [200, 0.707],
              [1000, 5],
              [15000, 2],
            ]) {
          for (const cutoff of [f, `${f}+time*0`]) {
            const impulse = await play(
              `${name}(dirac()/1e3,${cutoff}${name.endsWith('1') ? '' : `,${q}`})*1e3`,
              0.1,
            );
            for (const hz of [50, 0.9 * f, 1.2 * f, 9000]) {
              const w = Math.tan((Math.PI * hz) / sr) / Math.tan((Math.PI * f) / sr);
              expect(Math.abs(dB(gainAt(impulse, hz) / PROTOTYPES[name](w, q)))).toBeLessThan(0.1);
            }
          }
        }
      },
    );

    test('they stay bounded when cutoff and resonance jump at audio rate', async () => {
      for (const name of ['lpf', 'hpf', 'bpf', 'notch', 'apf']) {
        const out = await render(`${name}(noise(),noise().exprange(20,4e4),noise().exprange(.5,20))`, 1, {
          sr,
        });
        expect(peak(out[0])).toBeLessThan(30);
        expect(out.faults).toEqual([]);
      }
    });

    test('a filter at 1/36000 Hz moves at its true rate', async () => {
      expect((await play('lp1(1,1/36000)', 2)).at(-1) / (1 - Math.exp((-TAU * 2) / 36000))).toBeCloseTo(1, 4);
    });

    test('ring sounds its pitch and falls 60 dB in t', async () => {
      const expected = (i) => 0.001 ** (i / sr / 0.5) * Math.sin((TAU * 700 * i) / sr);
      expect(worstError(await play('dirac().ring(700,.5)', 0.6), expected)).toBeLessThan(1e-6);
    });

    test('dc removes an offset and leaves a tone', async () => {
      const x = between(await play('dc(sine(200)+3)', 1.5), 0.5, 1.5, sr);
      expect([mean(x), rms(x)]).toEqual([expect.closeTo(0, 4), expect.closeTo(Math.SQRT1_2, 2)]);
    });
  });

  test.each([
    ['1-lag(1,.2)', (t) => 0.001 ** ((t + 1 / sr) / 0.2)],
    ['decay(dirac(),.2)', (t) => 0.001 ** (t / 0.2)],
    ['1-amp(-1,.2,9)', (t) => 0.001 ** ((t + 1 / sr) / 0.2)],
    ['amp(dirac(),0,.2)', (t) => 0.001 ** (t / 0.2)],
    ['slew(1,4)', (t) => Math.min(1, 4 * (t + 1 / sr))],
    ['integ(2)', (t) => 2 * (t + 1 / sr)],
    ['hold(time,impulse(10))', (t) => Math.floor(t * 10 + 1e-9) / 10],
    ['line(1,3,.25)', (t) => 1 + 2 * Math.min(1, t / 0.25)],
    ['xline(1,4,.25)', (t) => 4 ** Math.min(1, t / 0.25)],
    ['prev(time+1)', (t) => (t ? t + 1 - 1 / sr : 0)],
    ['fb(y=>y+1)/sr', (t) => t + 1 / sr],
    ['slider(.3)+mouseX', () => 0.8],
  ])('%s', async (text, exact) =>
    expect(worstError(await play(text, 0.5), (i) => exact(i / sr))).toBeLessThan(1e-6),
  );

  describe('delays', () => {
    test.each(['.1', '.1+time*0', '0', '1/sr', '1.9+time*0'])(
      'delay by %s is exact to the sample',
      async (t) => {
        const [dry, wet] = await render(`x=noise();[x,delay(x,${t})]`, 2, { sr });
        const samples = Math.round(new Function('sr', 'time', `return ${t}`)(sr, 0) * sr);
        expect(worstError(wet, (i) => dry[i - samples] ?? 0)).toBeLessThan(1e-9);
      },
    );

    test('between samples it interpolates, and it stops at max', async () => {
      const x = between(await play('delay(sine(500),10.37/sr)', 0.2), 0.1, 0.2, sr);
      expect(worstError(x, (i) => Math.sin((TAU * 500 * (i - 10.37)) / sr))).toBeLessThan(2e-6);
      expect(triggers(await play('delay(dirac(),5+time,.1)', 0.5))).toEqual([sr / 10]);
    });

    test('comb echoes every t and falls 60 dB in its decay', async () => {
      const echo = (i) => (i && i % (sr / 10) === 0 ? 0.001 ** ((i / sr - 0.1) / 0.5) : 0);
      expect(worstError(await play('dirac().comb(.1,.5)', 1), echo)).toBeLessThan(1e-7);
    });

    test('allpass passes every frequency at full level', async () => {
      const impulse = await play('dirac().allpass(.01,.1)', 0.5);
      expect(rms(impulse) ** 2 * impulse.length).toBeCloseTo(1, 5);
      for (const hz of [100, 150, 1234]) {
        expect(
          component(between(await play(`sine(${hz}).allpass(.01,.1)`, 0.6), 0.3, 0.6, sr), hz, sr).amplitude,
        ).toBeCloseTo(1, 3);
      }
    });
  });

  describe('noise', () => {
    const octaveSlope = (x) =>
      (10 * Math.log10(energyShare(x, 3200, 6400, sr) / energyShare(x, 100, 200, sr))) / 5;
    test.each([
      ['noise', 3],
      ['pink', 0],
      ['brown', -3],
    ])('%s changes by %i dB an octave', async (name, slope) => {
      expect(Math.abs(octaveSlope(await play(`${name}()`, 6)) - slope)).toBeLessThan(0.25);
    });

    test('dust comes at its rate', async () => {
      const x = await play('dust(500)', 4);
      expect(Math.abs(x.filter((v) => v > 0).length - 2000)).toBeLessThan(3 * Math.sqrt(2000));
      expect(peak(x)).toBeLessThanOrEqual(1);
    });

    test('jump steps at its rate; drift and wander join the same points', async () => {
      const [steps, lines, curves] = await Promise.all(
        ['jump', 'drift', 'wander'].map((name) => play(`${name}(10)`, 1)),
      );
      expect(new Set(steps).size).toBe(10);
      for (let n = 0; n < 9; n++) {
        const [from, to, quarter] = [
          steps[(n + 0.5) * (sr / 10)],
          steps[(n + 1.5) * (sr / 10)],
          Math.round((n + 0.25) * (sr / 10)),
        ];
        expect(lines[quarter]).toBeCloseTo(from + (to - from) / 4, 3);
        expect(curves[quarter]).toBeCloseTo(from + ((to - from) * 5) / 32, 3);
      }
    });
  });
});

test.each([2, 4, 16, 64, 256])('hadamard of %i channels is Sylvester’s matrix over √n', async (n) => {
  const out = await render(`hadamard(dup(${n},i=>round(time*sr)==i))`, n / 48000);
  const sign = (bits) => (bits ? -sign(bits & (bits - 1)) : 1);
  out.forEach((row, r) => expect(worstError(row, (c) => sign(r & c) / Math.sqrt(n))).toBeLessThan(1e-7));
});

test('noise is uniform, and its channels are unrelated', async () => {
  const [a, b] = await render('dup(2,noise)', 2);
  expect([mean(a), rms(a), correlation(a, b), correlation(a.subarray(1), a.subarray(0, -1))]).toEqual(
    [0, Math.sqrt(1 / 3), 0, 0].map((v) => expect.closeTo(v, 1.7)),
  );
});

test('rand and gauss draw once for each channel, with their distributions', async () => {
  const draws = async (text) =>
    (await render(text, 2 / 48000)).map(([first, second]) => (first === second ? first : NaN));
  const [flat, bell] = [await draws('rand(dup(4000,10),20)'), await draws('dup(4000,_=>gauss(5,2))')];
  expect([Math.min(...flat), Math.max(...flat), mean(flat)]).toEqual(
    [10, 20, 15].map((v) => expect.closeTo(v, 0.5)),
  );
  expect([mean(bell), rms(bell.map((v) => v - 5))]).toEqual([5, 2].map((v) => expect.closeTo(v, 0.7)));
});

test.each([1, 2, 3, 6, 7, 8, 33, 100, 1025])('sum, mean and product of %i channels', async (n) => {
  const out = await render(`x=dup(${n},i=>1+(i+1)/1e5)+time;[sum(x),mean(x),product(x)]`, 1 / 48000);
  const values = Array.from({ length: n }, (_, i) => 1 + (i + 1) / 1e5);
  const wanted = [mean(values) * n, mean(values), values.reduce((a, b) => a * b)];
  out.forEach(([value], i) => expect(value / wanted[i]).toBeCloseTo(1, 6));
});

test('pan and splay keep the power constant', async () => {
  const [left, right] = await render('pan(1,time*2-1)', 1);
  expect(
    worstError(
      left.map((l, i) => Math.hypot(l, right[i])),
      () => 1,
    ),
  ).toBeLessThan(1e-6);
  expect([left[0], right[0], left[24000]]).toEqual([1, 0, Math.SQRT1_2].map((v) => expect.closeTo(v, 6)));
  const spread = await render('sine([100,200,300,400,500]).splay()', 1);
  expect(Math.hypot(...spread.map(rms))).toBeCloseTo(Math.SQRT1_2, 4);
  expect(spread.map((side) => component(side, 100).amplitude)).toEqual(
    [1 / Math.sqrt(5), 0].map((v) => expect.closeTo(v, 4)),
  );
});
