import { describe, expect, test } from 'vitest';
import { between, frequency, peak, triggers, worstError } from '../support/measure.js';
import { RATES, SR, mono, refusal, render } from '../support/render.js';

describe('lorenz', () => {
  test.each([
    [10, 4.899, 9],
    [18, -6.733, 17],
  ])('with rho %i rests at x = %d, z = %i', async (rho, x, z) => {
    const rest = (await render(`lorenz(${rho})`, 2.1)).map((channel) => channel.at(-1));
    expect(worstError(rest, [x, x, z])).toBeLessThan(1e-3);
  });

  test('takes Euler steps from (1.2, 1.3, 1.6)', async () => {
    const channels = await render('lorenz()', 0.02);
    let [x, y, z] = [1.2, 1.3, 1.6];
    for (let i = 0; i < channels[0].length; i++) {
      expect(
        worstError(
          channels.map((c) => c[i]),
          [x, y, z],
        ),
      ).toBeLessThan(1e-4);
      [x, y, z] = [x + 0.05 * (y - x), y + 0.005 * (x * (28 - z) - y), z + 0.005 * (x * y - (8 / 3) * z)];
    }
  });

  test('at rho 28 visits both wings, and near neighbours part', async () => {
    const [a, b] = await render('lorenz([28,28+1e-9]).x', 1);
    expect(triggers(a).length).toBeGreaterThan(30);
    expect(peak(a)).toBeLessThan(25);
    expect(worstError(between(a, 0, 0.02), b)).toBeLessThan(1e-4);
    expect(worstError(a, b)).toBeGreaterThan(20);
  });

  test.each(RATES)('spirals in at the pitch of its eigenvalue at %i Hz', async (sr) => {
    // λ³ + (41/3)λ² + (8/3)·28λ + (160/3)·17 = 0 at rho 18 has the roots −0.2167 ± 8.2751i.
    const z = await mono('lorenz(18,.001).z-17', 1, { sr });
    expect(frequency(between(z, 0.6, 1, sr), sr) / ((8.2751 * 48) / (2 * Math.PI))).toBeCloseTo(1, 1);
  });

  test('comes back to life after resting at the origin', async () => {
    const x = await mono('lorenz(time<2?0:28).x', 2.5);
    expect(peak(between(x, 2.3))).toBeGreaterThan(10);
  });
});

describe('logistic', () => {
  const orbit = async (r) => (await mono(`logistic(${r},impulse(1000))`, 1)).filter((_, i) => i % 48 === 9);

  test('starts at its start and follows the map', async () => {
    expect(worstError((await orbit(3.8)).subarray(0, 3), [0.4, 0.912, 0.3049728])).toBeLessThan(1e-6);
  });

  test.each([
    [2.5, 1],
    [3.2, 2],
    [3.5, 4],
    [3.835, 3],
    [3.9, 100],
  ])('at r = %d takes %i values in its last 100 steps', async (r, count) => {
    expect(new Set((await orbit(r)).subarray(-100)).size).toBe(count);
  });
});

describe('cells', () => {
  const rows = async (text, count) => {
    const channels = await render(text, (count * 48) / SR);
    return Array.from({ length: count }, (_, step) => channels.map((c) => c[step * 48]).join(''));
  };

  test('rule 30 grows its triangle', async () => {
    expect(await rows('cells(30,impulse(1000),9)', 5)).toEqual([
      '000010000',
      '000111000',
      '001100100',
      '011011110',
      '110010001',
    ]);
  });

  test('rule 170 turns a given row round the ring, and `trig` strikes its live cells', async () => {
    const expected = ['1100', '1001', '0011', '0110'];
    expect(await rows('cells(170,impulse(1000),[1,1,0,0])', 4)).toEqual(expected);
    const first = await mono('cells(170,impulse(1000),[1,1,0,0]).trig', 0.004);
    expect(triggers(first)).toEqual([0, 48]);
  });

  test('refuses a start that is no row', async () => {
    expect((await refusal('cells(30,impulse(1),2.5)')).message).toMatch(/`start` of `cells` .* whole number/);
  });
});
