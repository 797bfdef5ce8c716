/**
 * Cuts a long loop whose turns are independent into several short ones. A processor looks only some dozens of
 * instructions ahead, so it overlaps the turns of a short loop but waits out every chain of steps in a long one.
 */
import type { Address, Val } from '../dsp/value.ts';
import type { Layout } from './layout.ts';
import { lineUp, type Item } from './lineup.ts';
import { CELL, loadPair, statementsIn, type Loop, type Statement } from './statement.ts';

/** Rough latencies in cycles; other instructions take one. */
const LATENCY: Readonly<Record<string, number>> = {
  'v128.load': 0,
  'f64x2.add': 3,
  'f64x2.sub': 3,
  'f64x2.mul': 3,
  'f64x2.floor': 3,
  'f64x2.nearest': 3,
  'i32x4.mul': 3,
  'v128.bitselect': 3,
  'f64x2.div': 13,
  'v128.load64_lane': 14,
  'f64x2.sqrt': 20,
};
/** A loop ends when a chain in it has grown this long, or when it has more constants than registers could hold. */
const [LONGEST_CHAIN, MOST_CONSTANTS] = [45, 11];
/** Too few turns to overlap, and too few instructions for a loop of their own. */
const [LEAST_CHANNELS, LEAST_ITEMS] = [6, 6];
/** Of the 16 vector registers of x86, V8 leaves about this many to a loop. */
const REGISTERS = 13;

/** For each place, how many of the spans reach it from before. */
function overlaps(length: number, spans: Iterable<readonly [number, number]>): Int32Array {
  const counts = new Int32Array(length + 1);
  for (const [from, to] of spans) {
    if (to <= from) continue;
    counts[from + 1]++;
    counts[to + 1]--;
  }
  for (let i = 1; i < length; i++) counts[i] += counts[i - 1];
  return counts;
}

/** Where each loop starts: in the second half of one that has grown too long, where fewest values are in use. */
function startsOf(items: readonly Item[]): number[] {
  const inUse = overlaps(
    items.length,
    items.map(({ lastUse }, i) => [i, lastUse]),
  );
  const starts = [0];
  const constants = new Set<number>();
  const ready = new Int32Array(items.length);
  for (let i = 0, start = 0; i <= items.length - LEAST_ITEMS; i++) {
    const { needs, work } = items[i];
    const wait = needs.reduce((most, need) => (need < start ? most : Math.max(most, ready[need])), 0);
    ready[i] = wait + (work ? (LATENCY[work.op] ?? 1) : 0);
    if (!work) continue;
    for (const arg of work.args) if (arg.constant && arg.numbers.length === 1) constants.add(arg.numbers[0]);
    if (wait <= LONGEST_CHAIN && constants.size <= MOST_CONSTANTS) continue;
    let best = i;
    for (let at = i; at > (start + i) / 2; at--) if (inUse[at] < inUse[best]) best = at;
    starts.push((start = best));
    constants.clear();
    i = best - 1;
  }
  return starts;
}

const isPlain = (statement: Statement): boolean =>
  ['let', 'alias', 'store', 'if'].includes(statement.kind) && statementsIn(statement).every(isPlain);

/**
 * The loops that do the work of `loop`, which covers `cells` cells in pairs and is given the values in `outer`.
 * Values pass from one to the next through memory.
 */
export function split(loop: Loop, cells: number, outer: ReadonlySet<Val>, layout: Layout): Loop[] {
  if (loop.step === CELL || cells < LEAST_CHANNELS || !loop.body.every(isPlain)) return [loop];
  const items = lineUp(loop.body, outer);
  const starts = startsOf(items);
  const aside = new Map<number, Address>();
  return starts.map((start, n) => {
    const end = starts[n + 1] ?? items.length;
    const body = loop.body.filter(({ kind }) => kind === 'alias');
    const spans = new Map<number, [number, number]>();
    for (let i = start; i < end; i++) {
      const { value, statement, needs, lastUse } = items[i];
      spans.set(i, [i - start, i - start]);
      for (const need of needs) {
        if (!spans.has(need)) {
          const fetch = loadPair(aside.get(need) as Address, loop.counter);
          body.push({ kind: 'alias', target: items[need].value as Val, value: fetch });
        }
        spans.set(need, [spans.get(need)?.[0] ?? i - start, i - start]);
      }
      if (statement) body.push(statement);
      if (!value || lastUse < end) continue;
      const address = layout.allocateData(cells);
      aside.set(i, address);
      body.push({ kind: 'store', address, index: loop.counter, value });
    }
    const busiest = overlaps(end - start, spans.values()).reduce((most, count) => Math.max(most, count));
    return { ...loop, body, spareRegisters: Math.max(0, REGISTERS - busiest) };
  });
}
