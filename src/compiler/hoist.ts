/** Moves arithmetic out of loops. The operations stay the same, and so do the bits. */
import { BLOCK } from '../dsp/memory-map.ts';
import type { Address, Val } from '../dsp/value.ts';
import type { Layout } from './layout.ts';
import { sort } from './sorter.ts';
import { CELL, loadOne, loadPair, type Loop, type Statement } from './statement.ts';

/** Fewer operations than this are not worth a loop of their own. */
const LEAST_WORK = 8;

/**
 * Does what a sample loop computes from earlier passes alone in a loop ahead of it, two samples to a vector.
 * `rows` holds the block of each value that comes from those passes.
 */
export function workAhead(
  loop: Loop,
  rows: ReadonlyMap<Val, Address>,
  layout: Layout,
): { ahead?: Loop; main: Loop } {
  if (!rows.size) return { main: loop };
  const { moved, left, taken, work } = sort(loop.body, (value) => rows.has(value));
  if (work < LEAST_WORK) return { main: loop };

  const { counter } = loop;
  const ahead = [
    ...[...rows].map(([target, row]): Statement => ({
      kind: 'alias',
      target,
      value: loadPair(row, counter),
    })),
    ...moved.map((statement) => (statement.kind === 'store' ? { ...statement, half: undefined } : statement)),
  ];
  const fetches = taken.map((target): Statement => {
    const row = layout.allocateData(BLOCK);
    ahead.push({ kind: 'store', address: row, index: counter, value: target });
    return { kind: 'alias', target, value: loadOne(row, counter) };
  });
  return { ahead: { ...loop, step: 2 * CELL, body: ahead }, main: { ...loop, body: [...fetches, ...left] } };
}

const isOneCell = ({ op, address, args }: Val): boolean =>
  op === 'v128.load64_splat' && address?.space === 'data' && args[0].op === 'i32.const';

/**
 * Does once, before a loop over channels, what is the same for all of them, such as the work on a shared cutoff.
 * `outer` holds what the loop is given, and gains what is moved.
 */
export function workOnce(loop: Loop, outer: Set<Val>): { before: Statement[]; main: Loop } {
  // A kernel that takes one channel at a time may write to its own cells of data.
  if (loop.step === CELL) return { before: [], main: loop };
  const { moved, left, taken } = sort(loop.body, (value) => outer.has(value) || isOneCell(value));
  for (const value of taken) outer.add(value);
  return {
    before: [...moved, ...taken.map((value): Statement => ({ kind: 'let', target: value, value }))],
    main: { ...loop, body: left },
  };
}
