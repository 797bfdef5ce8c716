import { describe, expect, test } from 'vitest';
import {
  between,
  component,
  dB,
  energyShare,
  frequency,
  mean,
  peak,
  rms,
  worstError,
} from '../support/measure.js';
import { SR, mono, render } from '../support/render.js';

const at = (x, seconds) => x[Math.round(seconds * SR)];
const steepest = (x) => peak(x.subarray(1).map((v, i) => v - x[i]));

describe('envelopes', () => {
  test('perc rises in its attack and falls by 60 dB in its decay', async () => {
    const x = await mono('perc(dirac(),.5,.1)', 1);
    expect([at(x, 0.05), peak(x), dB(at(x, 0.6))]).toEqual([
      expect.closeTo(0.5, 3),
      1,
      expect.closeTo(-60, 1),
    ]);
  });

  test('a single sample strikes with its height, and a slow wave in full', async () => {
    expect((await render('perc([dirac()*.25,dirac()*9,sine(1)])', 0.1)).map(peak)).toEqual([0.25, 1, 1]);
  });

  test('adsr passes through its four stages', async () => {
    const x = await mono('adsr(time<1,.1,.2,.4,.5)', 1.6);
    expect([0.05, 0.1, 0.3, 0.9].map((t) => at(x, t))).toEqual(
      [0.5, 1, 0.4006, 0.4].map((v) => expect.closeTo(v, 3)),
    );
    expect(dB(at(x, 1.5) / 0.4)).toBeCloseTo(-60, 1);
  });

  test.each(['perc(dust(40),.1,.005)', 'adsr(jump(60),.005,.1,.5,.1)'])('%s never jumps', async (text) => {
    expect(steepest(await mono(text, 2))).toBeLessThan(1.01 / (0.005 * SR));
  });
});

describe.each([
  ['kick', 20, 200],
  ['snare', 150, 12000],
  ['hat', 5000, 24000],
  ['clap', 500, 4000],
])('%s', (drum, lo, hi) => {
  test('it waits for its trigger, sounds in its band, and dies away', async () => {
    const x = await mono(`${drum}(time>=.1)`, 1.5);
    expect(peak(between(x, 0, 0.1))).toBe(0);
    expect(peak(between(x, 0.1, 0.11))).toBeGreaterThan(0.25);
    expect(peak(x)).toBeLessThan(0.7);
    expect(energyShare(between(x, 0, 0.35), lo, hi)).toBeGreaterThan(0.85);
    expect(dB(peak(between(x, 1)))).toBeLessThan(-70);
  });

  test('its level is the same within 2 dB from 44.1 to 192 kHz', async () => {
    const levels = [];
    for (const sr of [44100, 96000, 192000]) levels.push(dB(rms(await mono(`${drum}(beat(2))`, 2, { sr }))));
    expect(Math.max(...levels) - Math.min(...levels)).toBeLessThan(2);
  });

  test('a pattern’s values are strengths', async () => {
    const [full, half] = [await mono(`${drum}(pat('1 1'))`, 0.3), await mono(`${drum}(pat('.5 1'))`, 0.3)];
    expect(worstError(half, (i) => full[i] / 2)).toBeLessThan(1e-7);
  });
});

test('a kick lands on its pitch, and a roll is no steeper than one hit', async () => {
  expect(frequency(between(await mono('kick(dirac(),55,2)', 1), 0.3))).toBeCloseTo(55, 1);
  const [one, roll] = await render('kick([dirac(),impulse(37)],50,1,0)', 1);
  expect(steepest(roll)).toBeLessThan(1.5 * steepest(one));
});

describe('pluck', () => {
  const cases = [44100, 96000].flatMap((sr) =>
    [41.2, 220, 987.77, 3520].flatMap((hz) => [0, 1].map((b) => [hz, b, sr])),
  );

  test.each(cases)(
    'at %f Hz, brightness %i and rate %i, pitch and decay are as asked',
    async (hz, bright, sr) => {
      const x = await mono(`pluck(${hz},dirac(),2,${bright})`, 0.7, { sr });
      const [a, b] = [0.2, 0.4].map((t) => component(between(x, t, t + 0.25, sr), hz, sr));
      const slip = b.phase - a.phase - hz * 0.2;
      expect(Math.abs(1200 * Math.log2(1 + (slip - Math.round(slip)) / (0.2 * hz)))).toBeLessThan(0.5);
      expect((-60 * 0.2) / dB(b.amplitude / a.amplitude)).toBeCloseTo(2, 1);
      expect(a.amplitude).toBeGreaterThan(0.05);
    },
  );

  test('it grows duller as it rings, has no offset, and never builds up', async () => {
    const x = await mono('pluck(110,dirac())', 1.5);
    const treble = (t) => energyShare(between(x, t, t + 0.2), 1000, 24000);
    expect(treble(1)).toBeLessThan(treble(0) / 4);
    expect(Math.abs(mean(between(x, 0.5)))).toBeLessThan(1e-3);
    expect(peak(await mono('pluck(jump(9).exprange(40,4000),impulse(20),99,1)', 3))).toBeLessThan(2);
  });
});

test('the sidebands of fm are Bessel functions of its index', async () => {
  const x = await mono('fm(3000,.1,2)', 0.3);
  const amplitudes = [0, 1, 2, 3].map((n) => component(x, 3000 + 300 * n).amplitude);
  expect(amplitudes).toEqual([0.2239, 0.5767, 0.3528, 0.1289].map((j) => expect.closeTo(j, 3)));
});

test('the harmonics of growl are those of Kepler’s equation, 2·Jn(nβ)/nβ', async () => {
  const x = await mono('growl(50,.5)', 0.5);
  const amplitudes = [1, 2, 3].map((n) => component(x, 50 * n).amplitude);
  expect(amplitudes).toEqual([0.9691, 0.2298, 0.0813].map((a) => expect.closeTo(a, 2)));
});

test('a swarm strikes a drum in full', async () => {
  expect(peak(await mono('kick(kuramoto([3,3.1],1))', 0.6))).toBeGreaterThan(0.5);
});
