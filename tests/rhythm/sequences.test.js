import { expect, test } from 'vitest';
import { mean, triggers } from '../support/measure.js';
import { mono, refusal, render } from '../support/render.js';

// At this tempo a sixteenth is 100 samples.
const FAST = 'bpm(7200);';
const STEP = 100;
const stepsOf = (x) => [...x].filter((_, i) => i % STEP === 0);
const steps = async (text, count, options) =>
  stepsOf(await mono(FAST + text, (count * STEP) / 48000, options));
const drawn = (values) => values.map((v) => (v ? 'x' : '.')).join('');

test.each([
  [3, 8, 'x..x..x.'],
  [5, 8, 'x.xx.xx.'],
  [2, 5, 'x.x..'],
  [4, 9, 'x.x.x.x..'],
  [5, 12, 'x..x.x..x.x.'],
  [7, 12, 'x.xx.x.xx.x.'],
  [5, 13, 'x..x.x..x.x..'],
  [7, 16, 'x..x.x.x..x.x.x.'],
  [0, 4, '....'],
  [9, 4, 'xxxx'],
])('euclid(%i,%i) is %s', async (hits, length, rhythm) => {
  expect(drawn(await steps(`euclid(${hits},${length})`, 2 * length))).toBe(rhythm + rhythm);
});

function bjorklund(hits, length) {
  let [a, b] = [Array(hits).fill('x'), Array(length - hits).fill('.')];
  while (Math.min(a.length, b.length) > 1) {
    const pairs = Math.min(a.length, b.length);
    [a, b] = [a.slice(0, pairs).map((group, i) => group + b[i]), (a.length > pairs ? a : b).slice(pairs)];
  }
  return [...a, ...b].join('');
}

test('every rhythm of up to 32 steps is what joining groups gives', async () => {
  const cases = Array.from({ length: 32 }, (_, n) =>
    Array.from({ length: n + 2 }, (_, k) => [k, n + 1]),
  ).flat();
  const column = (i) => JSON.stringify(cases.map((pair) => pair[i]));
  const channels = await render(`${FAST}euclid(${column(0)},${column(1)})`, (32 * STEP) / 48000);
  expect(cases.map(([, n], c) => drawn(stepsOf(channels[c]).slice(0, n)))).toEqual(
    cases.map(([k, n]) => bjorklund(k, n)),
  );
});

test('euclid rotates, and takes signals', async () => {
  expect(drawn(await steps('euclid(3,8,4,2)', 8))).toBe('.x..x.x.');
  expect(drawn(await steps('euclid(seq([3,5],beat(.5)),8)', 16))).toBe('x..x..x.x.xx.xx.');
});

test('seq gives the first item from the first trigger, on any trigger', async () => {
  expect(await steps('seq([3,5,7],beat(4))', 5)).toEqual([3, 5, 7, 3, 5]);
  expect(await steps('seq([3,5,7],impulse(240))', 8)).toEqual([3, 3, 5, 5, 7, 7, 3, 3]);
  expect(await steps('seq([3,5],euclid(3,8,4,1))', 8)).toEqual([3, 3, 3, 3, 3, 5, 5, 3]);
  expect(await steps('seq([3,5,7],beat(4),beat())', 6)).toEqual([3, 5, 7, 3, 3, 5]);
  expect(await steps('seq([1,seq([8,9],beat(2))],beat(4))', 4)).toEqual([1, 8, 1, 9]);
});

test('a seq on a free trigger keeps its place when its list is edited', async () => {
  const swaps = [[250 / 48000, `${FAST}seq([11,12,13,14,15],impulse(480))`, { fade: 0 }]];
  expect(await steps('seq([1,2,3,4],impulse(480))', 6, { swaps })).toEqual([1, 2, 3, 14, 15, 11]);
});

test('a list of chords gives channels, and a bad list is refused by name', async () => {
  expect((await render(`${FAST}seq([[1,2],[3,4]],beat(4))`, 200 / 48000)).map(stepsOf)).toEqual([
    [1, 3],
    [2, 4],
  ]);
  expect((await refusal("seq(['a'])")).message).toContain('`list` of `seq`');
});

test('count wraps and resets, and nth divides', async () => {
  expect(await steps('count(beat(4),3)', 5)).toEqual([0, 1, 2, 0, 1]);
  expect(await steps('count(beat(4),9,beat())', 6)).toEqual([0, 1, 2, 3, 0, 1]);
  expect(drawn(await steps('impulse(480).nth(3,1)', 8))).toBe('.x..x..x');
});

test('chance passes its share of triggers whole, and the seed decides which', async () => {
  const passed = await steps('beat(4).chance(.3)', 4000);
  expect(Math.abs(mean(passed) - 0.3)).toBeLessThan(4 * Math.sqrt((0.3 * 0.7) / 4000));
  expect(await steps('beat(4).chance(.3)', 100, { seed: 1 })).not.toEqual(passed.slice(0, 100));
  const gates = await mono('(phasor(375)<.5).chance()', 1);
  expect(gates.reduce((a, b) => a + b)).toBe(64 * triggers(gates).length);
});

test('choose draws each item equally often', async () => {
  const values = await steps('choose([1,2,3,3],beat(4))', 4000);
  const shares = [1, 2, 3].map((item) => mean(values.map((v) => Number(v === item))));
  [0.25, 0.25, 0.5].forEach((share, i) => expect(Math.abs(shares[i] - share)).toBeLessThan(0.03));
});
