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
): { count: number; samples: Float64Array } {
  const count = cells[line.count / CELL] || 0;
  // A count below `since` means that the line was cleared or has moved.
  const samples = new Float64Array(Math.min(line.length, count < since ? count : count - since));
  for (let i = 0; i < samples.length; i++)
    samples[i] = cells[line.address / CELL + ((count - samples.length + i) % line.length)];
  return { count, samples };
}
