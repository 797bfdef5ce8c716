import { describe, expect, test } from 'vitest';
import {
  between,
  component,
  correlation,
  dB,
  energyShare,
  peak,
  peakAbove,
  rms,
  spectrum,
} from '../support/measure.js';
import { SR, mono, render } from '../support/render.js';

const area = (x, seconds) => between(x, seconds - 0.002, seconds + 0.01).reduce((a, b) => a + b);

describe('echo', () => {
  test('repeats come at its time and fall by 60 dB in its decay', async () => {
    const x = await mono('dirac().echo(.1,1,.5)', 1.2);
    expect([x[0], area(x, 0.1), dB(area(x, 1.1) / 0.5)]).toEqual([
      1,
      expect.closeTo(0.5, 4),
      expect.closeTo(-60, 2),
    ]);
  });

  test('by default it is a dotted eighth, and follows a new tempo with no click', async () => {
    expect(area(await mono('bpm(90);dirac().echo()', 0.6), 0.5)).toBeCloseTo(0.5, 4);
    const text = '(sine(201)*line(0,.3,.2)).echo()';
    expect(peakAbove(await mono(text, 1.5, { swaps: [[1, `bpm(140);${text}`]] }), 4000)).toBeLessThan(-60);
  });
});

test('chorus widens a mono sound, keeps its level, and bends pitch by under 15 cents', async () => {
  const [left, right] = await render('noise().chorus()', 1);
  expect(correlation(left, right)).toBeLessThan(0.65);
  expect(Math.abs(dB(rms(left) * Math.sqrt(3)))).toBeLessThan(1);
  const [tone] = await render('sine(1000).chorus(.5,.5,1)', 3);
  expect(energyShare(tone, 991, 1009)).toBeGreaterThan(0.97);
  expect(energyShare(tone, 998, 1002)).toBeLessThan(0.4);
});

describe('drive', () => {
  test('a peak of ½ stays ½, and only odd harmonics are added', async () => {
    for (const x of await render('(sine(100)/2).drive([.1,6,100])', 0.2)) expect(peak(x)).toBeCloseTo(0.5, 3);
    const x = await mono('(sine(100)/2).drive()', 0.2);
    expect(component(x, 300).amplitude).toBeGreaterThan(0.05);
    expect(component(x, 200).amplitude).toBeLessThan(1e-5);
  });

  test('below 5 kHz it aliases at least 15 dB less than the same curve applied plainly', async () => {
    const channels = await render('x=sine(2489)/2;[x.drive(30),x/sqrt(1+900*x*x)*sqrt(226)]', 0.4);
    const [smooth, plain] = channels.map((x) => {
      const { amplitudes, binHz } = spectrum(x);
      return peak(amplitudes.filter((_, k) => k * binHz < 5000 && Math.abs(k * binHz - 2489) > 50));
    });
    expect(dB(smooth / plain)).toBeLessThan(-15);
  });
});

test('crush keeps its levels and its rate', async () => {
  expect(new Set((await mono('sine(97).crush(3,sr)', 0.1)).map((v) => v + 0)).size).toBe(9);
  const x = await mono('time.crush(32,1000)', 0.1);
  expect([...x.keys()].filter((i) => i && x[i] !== x[i - 1])).toEqual(
    Array.from({ length: 99 }, (_, i) => 48 * (i + 1)),
  );
});

describe('compress', () => {
  test.each([
    [-40, -40],
    [-20, -20.5625],
    [-12, -18],
    [0, -15],
  ])('at −20 dB and 4:1, %f dB becomes %f', async (level, expected) => {
    expect(dB((await mono(`db(${level}).compress(-20,4)`, 0.2)).at(-1))).toBeCloseTo(expected, 2);
  });

  test('a side chain turns every channel down alike, with the times given', async () => {
    const [a, b] = await render('[1,.5].compress(-20,1e9,{side:[0,0,time<.5],attack:.03,release:.9})', 1);
    expect(dB(a[0.01 * SR])).toBeCloseTo(-18, 1);
    expect(dB(a[0.8 * SR])).toBeCloseTo(-2 / (1 - 0.03 / 0.9), 1);
    expect(b[0.3 * SR] / a[0.3 * SR]).toBe(0.5);
  });

  test('it adds under 1% distortion to a bass note', async () => {
    const x = between(await mono('sine(55).compress()', 1.5), 0.5);
    expect(component(x, 165).amplitude / component(x, 55).amplitude).toBeLessThan(0.01);
  });
});

test('duck dips by its depth and is back in its time', async () => {
  const x = await mono('duck(1,beat(),.8,.3)', 0.5);
  expect(Math.min(...x)).toBeCloseTo(0.2, 1);
  expect(x[0.33 * SR]).toBeCloseTo(1, 3);
});
