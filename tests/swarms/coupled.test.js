/** Kuramoto oscillators and fireflies against their theory. */
import { describe, expect, test } from 'vitest';
import { between, component, frequency, mean, triggers, worstError } from '../support/measure.js';
import { RATES, SR, mono, render } from '../support/render.js';
import { SLOW, column, watch } from './support.js';

describe('kuramoto', () => {
  test.each(RATES)(
    'two lock with R = cos(asin(Δ/k)/2), on a clean sine between them, at %i Hz',
    async (sr) => {
      const [x, r] = await render('k=kuramoto([440,450],12.5);[k[0],k.r]', 2, { sr });
      expect(r.at(-1)).toBeCloseTo(Math.cos(Math.asin(0.8) / 2), 3);
      const locked = between(x, 1, 2, sr);
      const { phase } = component(locked, 445, sr);
      expect(worstError(locked, (i) => Math.sin(2 * Math.PI * ((445 * i) / sr + phase)))).toBeLessThan(1e-3);
    },
  );

  test('below the threshold they beat at √(Δ² − k²)', async () => {
    const r = await mono('kuramoto([1000,1010],6).r-.5', 4);
    expect(frequency(r)).toBeCloseTo(8, 2);
  });

  test.each([
    // Below the threshold all that is left is the mean size of a random walk of N steps.
    [1, Math.sqrt(Math.PI / 4 / 256)],
    [3, 0.578],
    [4, 0.707],
    [8, 0.865],
  ])('256 Lorentzian frequencies at k = %d give R = %d', async (k, expected) => {
    const text = `kuramoto(dup(256,i=>440+tan(PI*((i+.5)/256-.5))),${k}).r`;
    const rows = await watch(text, 12, 0.05, SLOW);
    expect(Math.abs(mean(column(rows, 0).slice(100)) - expected)).toBeLessThan(0.02);
  });

  test('Gaussian frequencies start to agree at k = 1.596σ', async () => {
    // Tukey's lambda distribution at 0.135 has the normal's quantiles to within half a percent.
    const f = 'dup(256,i=>440+10*(((i+.5)/256)**.135-(1-(i+.5)/256)**.135)/.1975)';
    const order = async (k) =>
      mean(column(await watch(`kuramoto(${f},${k}).r`, 4, 0.02, SLOW), 0).slice(100));
    expect(await order(14.5)).toBeLessThan(0.2);
    expect(await order(17.5)).toBeGreaterThan(0.45);
  });

  test('each has its own coupling: one with none leads the other', async () => {
    const [leader, follower] = await render('kuramoto([300,304],[0,20])', 2);
    for (const x of [leader, follower]) expect(frequency(between(x, 1))).toBeCloseTo(300, 2);
  });

  test('its parts describe its sines', async () => {
    const [x, , p, q, trig, r, psi] = await render(
      'k=kuramoto([50,61],3);[k,k.phase,k.trig[0],k.r,k.psi]',
      1,
    );
    expect(worstError(x, (i) => Math.sin(2 * Math.PI * p[i]))).toBeLessThan(1e-5);
    for (const part of [Math.sin, Math.cos]) {
      const of = (cycles) => part(2 * Math.PI * cycles);
      const field = r.map((size, i) => size * of(psi[i]));
      expect(worstError(field, (i) => (of(p[i]) + of(q[i])) / 2)).toBeLessThan(1e-5);
    }
    expect(triggers(trig)).toEqual([...p.keys()].filter((i) => p[i] < p[i - 1]));
  });

  test('it can set its own coupling through a loop', async () => {
    // Where k·R = 10 and Δ/k = ½, R = cos(π/12).
    const apart = 5 / Math.cos(Math.PI / 12);
    const r = await mono(`fb(r=>kuramoto([200,${200 + apart}],10/max(r,.1)).r)`, 2);
    expect(r.at(-1)).toBeCloseTo(Math.cos(Math.PI / 12), 3);
  });
});

describe('fireflies', () => {
  test.each(RATES)('uncoupled, each keeps its own rate exactly, at %i Hz', async (sr) => {
    const channels = await render('fireflies([7,331,1003],0)', 2, { sr });
    [7, 331, 1003].forEach((hz, c) => {
      const times = triggers(channels[c]);
      expect(Math.abs(times.at(-1) - times[0] - ((times.length - 1) * sr) / hz)).toBeLessThanOrEqual(1);
    });
  });

  test('a flash lifts the other’s charge by k/N along the curve of Mirollo and Strogatz', async () => {
    const [flash, phase] = await render('f=fireflies([5,.1],.02);[f[0],f.phase[1]]', 0.3);
    const charge = (cycles) => Math.log(1 + Math.expm1(3) * cycles) / 3;
    const [at] = triggers(flash);
    expect(charge(phase[at]) - charge(phase[at - 1] + 0.1 / SR)).toBeCloseTo(0.01, 5);
  });

  test.each([0, 1, 2])('identical ones come to flash on one sample, from seed %i', async (seed) => {
    const lastFlashes = async (k) =>
      new Set((await render(`fireflies(dup(15,20),${k})`, 4, { seed })).map((x) => triggers(x).at(-1))).size;
    expect(await lastFlashes(0.1)).toBe(1);
    expect(await lastFlashes(0)).toBeGreaterThan(12);
  });

  test('unequal ones follow the fastest, with R = 1 at the flash', async () => {
    const [slowest, r] = await render('f=fireflies([20,20.1,20.2,20.3],.3);[f[0],f.r]', 4);
    const times = triggers(slowest).slice(-20);
    expect((19 * SR) / (times.at(-1) - times[0])).toBeCloseTo(20.3, 2);
    expect(r[times[0]]).toBeCloseTo(1, 5);
  });
});
