/** Reads exposed state out of an engine. */
import type { LineProbe, Probe } from '../src/compiler/program.ts';
import { CELL } from '../src/compiler/statement.ts';

export function readCells(cells: Float64Array, probe: Probe): Record<string, Float64Array> {
  const values: Record<string, Float64Array> = {};
  for (const [name, { address, length }] of Object.entries(probe.cells))
    values[name] = cells.slice(address / CELL, address / CELL + length);
  return values;
}

/** What has been written to a line after its first `since` samples, as far as it still holds them. */
export function readLine(
  cells: Float64Array,
  line: LineProbe,
  since: number,
): { count: number; samples: number[] } {
  const count = cells[line.count / CELL] || 0;
  // A count below `since` means that the line was cleared or has moved.
  const length = Math.min(line.length, count < since ? count : count - since);
  // A plain array, which costs the audio thread's collector nothing, unlike a buffer.
  const samples: number[] = [];
  for (let i = count - length; i < count; i++) samples.push(cells[line.address / CELL + (i % line.length)]);
  return { count, samples };
}
