/** In real time, memory for an edit is made ready over several blocks, while the old piece plays on. */
import { expect, test } from 'vitest';
import { Engine } from '../../runtime/engine.ts';
import { BLOCK } from '../../src/dsp/memory-map.ts';
import { Session } from '../../src/session.ts';
import { peak, worstError } from '../support/measure.js';
import { SR, evaluate, render } from '../support/render.js';

/** What is made ready in one block. */
const [LINES, SAMPLES] = [32, 16384];

/** Plays each `[blocks, text, options]` in turn. Gives both channels, and the frame of each swap. */
async function perform(...steps) {
  const [session, engine] = [new Session(SR), new Engine({ sr: SR, channels: 2, raw: true, realTime: true })];
  const frames = steps.reduce((sum, [blocks]) => sum + blocks * BLOCK, 0);
  const [heard, swaps] = [[0, 1].map(() => new Float32Array(frames)), []];
  engine.listener.swapped = () => swaps.push(engine.frame);
  for (const [blocks, text, options] of steps) {
    const { plan, accept } = session.propose(await evaluate(text), options);
    accept();
    engine.submit(plan);
    engine.render(
      heard.map((channel) => channel.subarray(engine.frame)),
      blocks * BLOCK,
    );
  }
  return { heard, swaps };
}

test('an edit with many new lines waits a few blocks, and the other voices play on', async () => {
  const other = 'fb(y=>sin(y.delay(.0031).lp1(900)*40+saw(31.7))).out(1)';
  const { heard, swaps } = await perform([10, other], [30, `${other};mean(delay(1,dup(100,i=>i/sr)))`]);
  expect(swaps).toEqual([0, (10 + Math.floor(100 / LINES)) * BLOCK]);
  expect(heard[0].at(-1)).toBe(1);
  expect(worstError(heard[1], (await render(other, 0.2))[1])).toBe(0);
});

/** The clock, `seconds` late, so that each sample tells which one it was. */
const late = (seconds, source = 'time') => `delay(${source},${seconds})`;
const AT_ONCE = { fade: 0 };
const expectLate = (x, from, seconds) =>
  expect(worstError(x.subarray(from), (i) => Math.fround((from + i) / SR - seconds))).toBeLessThan(1e-6);

test('a long line moves over several blocks, and loses nothing of what it held or was given meanwhile', async () => {
  // Two seconds have a ring of 2**17 samples, which has gone round by the edit.
  const { heard, swaps } = await perform([1500, late(2)], [1500, late(2.728), AT_ONCE]);
  expect(swaps).toEqual([0, (1500 + 2 ** 17 / SAMPLES) * BLOCK]);
  expectLate(heard[0].subarray(0, swaps[1]), 2 * SR, 2);
  expectLate(heard[0], swaps[1], 2.728);
});

test('a line that has moved keeps up while its edit waits for the bar', async () => {
  const { heard, swaps } = await perform([400, late(0.01)], [800, `sync(4);${late(0.5)}`, AT_ONCE]);
  expect(swaps).toEqual([0, 2 * SR]);
  expectLate(heard[0], swaps[1], 0.5);
});

test('a line keeps moving when the fade before its edit ends', async () => {
  const { heard, swaps } = await perform(
    [1500, late(2)],
    [4, `${late(2)};sine(9).out(1)`],
    [1500, late(2.728), AT_ONCE],
  );
  expect(swaps[2]).toBeGreaterThan(swaps[1] + 0.02 * SR);
  expectLate(heard[0], swaps[2], 2.728);
});

test('a line that is cleared while it moves arrives empty', async () => {
  const source = 'time<4.005?1:time<4.006?NaN:0';
  const { heard, swaps } = await perform([1500, late(2, source)], [1500, late(2.728, source), AT_ONCE]);
  expect(heard[0][4 * SR]).toBe(1);
  expect(swaps[1]).toBeGreaterThan(4.005 * SR);
  expect(peak(heard[0].subarray(swaps[1]))).toBe(0);
});
