import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { describeSecond, summarise } from '../support/form.js';
import { between, correlation, peak, rms, worstError } from '../support/measure.js';
import { SR, mono, openStage, render } from '../support/render.js';

const work = (name) => readFileSync(new URL(`../../snippets/${name}.ts`, import.meta.url), 'utf8');
const tone = (seconds, gain, hz = 440) =>
  Float32Array.from({ length: seconds * SR }, (_, i) => gain * Math.sin((2 * Math.PI * hz * i) / SR));

describe.each([
  ['phase-transitions', 4],
  ['inexorable-shifting', 2],
  ['order-from-noise', 4],
  ['constructing-realities', 4],
])('%s', (name, seconds) => {
  test('sounds when it follows another piece, with no microphone, and differently with one', async () => {
    const play = (inputs) => render('sine(time)*0', seconds, { swaps: [[0.5, work(name)]], inputs });
    const [alone, [heard]] = [await play(), await play([tone(seconds, 0.1)])];
    expect([alone.length, alone.faults]).toEqual([2, []]);
    expect(Math.max(...alone.map(peak))).toBeLessThanOrEqual(1);
    expect(Math.max(...alone.map((y) => rms(between(y, 1))))).toBeGreaterThan(0.003);
    expect(worstError(alone[0], heard)).toBeGreaterThan(0.003);
  }, 60_000);
});

test('two starts of order-from-noise that differ by a thousandth begin alike and diverge', async () => {
  const text = work('order-from-noise');
  const nudged = text.replace('air.dc().norm(.3)', '(air.dc().norm(.3) + sine(700) * .0003)');
  const [a, b] = [await mono(text, 24), await mono(nudged, 24)];
  expect(correlation(between(a, 0, 2), between(b, 0, 2))).toBeGreaterThan(0.999);
  expect(Math.abs(correlation(between(a, 20), between(b, 20)))).toBeLessThan(0.5);
}, 60_000);

test('editing the gain of inexorable-shifting does not restart it', async () => {
  const text = work('inexorable-shifting');
  const edited = text.replace('gain = 1.001', 'gain = 1.0012');
  const after = async (next, options) => {
    const stage = openStage({ channels: 2 });
    await stage.play(text);
    stage.run(3);
    const { fresh } = await stage.play(next, options);
    return { fresh, sound: stage.run(0.3)[0] };
  };
  const [untouched, changed] = [await after(text), await after(edited)];
  const restarted = await after(edited, { restart: 'all' });
  expect(changed.fresh).toEqual([]);
  expect(worstError(changed.sound, untouched.sound)).toBeGreaterThan(0);
  expect(correlation(changed.sound, untouched.sound)).toBeGreaterThan(0.99);
  expect(correlation(restarted.sound, untouched.sound)).toBeLessThan(0.5);
}, 60_000);

test('the measures of the benchmark tell a steady tone, a moving one and an inaudible one apart', () => {
  const [low, high, rumble] = [tone(1, 0.1), tone(1, 0.01, 1760), tone(1, 1, 5)].map((x) =>
    describeSecond([x]),
  );
  const minute = (second) => Array(60).fill(second);
  const [steady, moving] = [summarise(minute(low)), summarise([...minute(low), ...minute(high)])];
  expect([steady.levelRangeDb, steady.centreRangeOctaves]).toEqual([0, 0]);
  expect(steady.quietestMinuteDb).toBeCloseTo(-23, 1);
  expect(moving.levelRangeDb).toBeCloseTo(20, 1);
  expect(moving.centreRangeOctaves).toBeCloseTo(2, 1);
  expect(summarise(minute(rumble)).quietestMinuteDb).toBeLessThan(-60);
});

const manual = readFileSync(new URL('../../docs/transforming.md', import.meta.url), 'utf8');

test.each([...manual.matchAll(/```ts\n(.*?)```/gs)].map((block) => block[1]))(
  'the manual plays %s',
  async (text) => {
    const channels = await render(text, 3);
    expect(channels.faults).toEqual([]);
    expect(peak(channels[0])).toBeLessThan(1);
    expect(rms(between(channels[0], 2))).toBeGreaterThan(0.01);
  },
  60_000,
);
