import { describe, expect, test } from 'vitest';
import { between, component, dB, peak, rms, worstError } from '../support/measure.js';
import { RATES, SR, mono, refusal, render } from '../support/render.js';

const CURVES = {
  sinatan: (x) => Math.sin(Math.atan(x)),
  parabolic: (x) => (Math.abs(x) > 2 ? Math.sign(x) : x * (1 - Math.abs(x) / 4)),
  hyperbolic: (x) => x / (1 + Math.abs(x)),
  cubic: (x) => (Math.abs(x) < 1 ? x - x ** 3 / 3 : (Math.sign(x) * 2) / 3),
};

test.each(Object.entries(CURVES))('%s follows its equation, out to infinity', async (name, curve) => {
  const [y, far] = await render(`[${name}(time*100-5),${name}((time+1)*-1e300)]`, 0.1);
  expect(worstError(y, (i) => curve((i / SR) * 100 - 5))).toBeLessThan(1e-6);
  expect(worstError(far, () => curve(-1e12))).toBeLessThan(1e-6);
});

describe('limit', () => {
  test.each(RATES)('only delays by 2 ms what is under the top, at %i Hz', async (sr) => {
    const [x, y] = await render('x=noise()*.9;[x,x.limit()]', 0.1, { sr });
    expect(worstError(y, (i) => x[i - Math.round(0.002 * sr)] ?? 0)).toBe(0);
  });

  test('lets no sample past the top', async () => {
    const y = await mono('(noise()*10**(jump(30)*4)+dust(20)*1e9).limit(.5,.01,.001)', 2);
    expect(peak(y)).toBeLessThanOrEqual(0.5);
    expect(peak(y)).toBeGreaterThan(0.49);
  });

  test('adds no harmonics to a low tone 20 dB too loud, where tanh does', async () => {
    const [limited, saturated] = await render('x=sine(30)*10;[x.limit(),tanh(x)]', 2);
    const third = (y) => dB(component(between(y, 1), 90).amplitude);
    expect(component(between(limited, 1), 30).amplitude).toBeCloseTo(1, 3);
    expect(third(limited)).toBeLessThan(-90);
    expect(third(saturated)).toBeGreaterThan(-12);
  });

  test('holds, then recovers by 60 dB in the release time', async () => {
    const y = await mono('(.001+dirac()*999.999).limit(1,.5,.1)*1000', 0.8);
    expect(dB(y[0.09 * SR])).toBeCloseTo(-60, 1);
    expect(dB(y[0.35 * SR])).toBeCloseTo(-30, 1);
    expect(y[0.65 * SR]).toBeCloseTo(1, 6);
  });
});

test.each([
  ['1', 1 - 0.5 * Math.SQRT1_2],
  ['3', (1 - 0.5 * Math.SQRT1_2) ** 3],
  ["2,'peak'", 0.25],
])('tame(x,2,%s) scales by the complement of the level', async (settings, gain) => {
  const y = await mono(`(sine(3000)*.5).tame(2,${settings})`, 2);
  expect(peak(between(y, 1.5)) / 0.5).toBeCloseTo(gain, 2);
});

describe('norm', () => {
  test.each([1e-9, 1, 1000])('brings a tone of amplitude %d to the target', async (level) => {
    const [byRms, byPeak] = await render(`x=sine(500)*${level};[x.norm(.3,2),x.norm(.3,2,'peak')]`, 1);
    expect(rms(between(byRms, 0.5))).toBeCloseTo(0.3, 2);
    expect(peak(between(byPeak, 0.5))).toBeCloseTo(0.3, 3);
  });

  test('is right at once with a window of ten hours, and can follow another sound', async () => {
    const y = await mono('(sine(500)*.001).norm(noise(),1/36000)', 1);
    expect(rms(between(y, 0.1))).toBeCloseTo(1 / Math.sqrt(3), 1);
  });

  test('leaves silence silent', async () => {
    const channels = await render('norm(time*0)', 0.1);
    expect([peak(channels[0]), channels.faults]).toEqual([0, []]);
  });

  test('names the detectors', async () => {
    expect(await refusal("norm(noise(),1,1,'loud')")).toMatchObject({
      message: expect.stringContaining("'rms', 'peak'"),
      at: "'loud'",
    });
  });
});
