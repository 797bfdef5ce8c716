/** `--plots`: writes what `plot` draws as CSV, with a row every 10 ms and a column for each channel. */
import { writeFile } from 'node:fs/promises';
import { NOT_FINITE, SAMPLES, plotsAmong } from '../../src/units/listening/plot-lines.ts';
import type { Engine } from '../engine.ts';
import { readCells, readLine } from '../probes.ts';
import type { Addon } from './addon.ts';
import { fileError } from './failure.ts';

const ROWS_PER_SECOND = 100;
const ROWS_PER_WRITE = 4096;

/** A name as one field. Spreadsheets run a field that starts like a formula, unless an apostrophe comes first. */
function field(name: string): string {
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(name) ? `'${name}` : name;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function distinct(names: string[]): string[] {
  const taken = new Set<string>();
  return names.map((name) => {
    let free = name;
    for (let n = 2; taken.has(free); n++) free = `${name} (${n})`;
    taken.add(free);
    return free;
  });
}

/** By row; empty where the plot was not playing. */
type Column = (number | undefined)[];

const cell = (value: number | undefined): string =>
  value === undefined ? '' : String(value === NOT_FINITE ? NaN : Number(value.toPrecision(9)));

/** A swap may add columns at any time, so the header is known only at the end. */
class Sheet {
  private readonly plots = new Map<string, Column[]>();
  private rows = 0;

  /** Takes the rows that fall in the `frames` that the engine has just rendered. */
  record(engine: Engine, frames: number): void {
    const { cells } = engine.memory;
    const frameOf = (row: number): number => Math.round((row * engine.options.sr) / ROWS_PER_SECOND);
    const first = this.rows;
    while (frameOf(this.rows) < engine.frame) this.rows++;

    for (const { name, channels } of plotsAmong(engine.probes, (probe) => readCells(cells, probe).order[0])) {
      const columns = this.plots.get(name) ?? [];
      this.plots.set(name, columns);
      channels.forEach((probe, channel) => {
        const line = probe.lines[SAMPLES.line];
        const written = readCells(cells, probe)[`${SAMPLES.line}.count`][0];
        const { samples } = readLine(cells, line, Math.max(0, written - frames));
        const column = (columns[channel] ??= []);
        for (let row = first; row < this.rows; row++) column[row] = samples.at(frameOf(row) - engine.frame);
      });
    }
  }

  get isEmpty(): boolean {
    return !this.plots.size;
  }

  *text(): Generator<string> {
    const names = [...this.plots].flatMap(([name, columns]) =>
      columns.map((_, channel) => (columns.length > 1 ? `${name}[${channel}]` : name)),
    );
    yield `${distinct(['time', ...names])
      .map(field)
      .join()}\n`;
    const columns = [...this.plots.values()].flat();
    const line = (row: number): string =>
      `${[row / ROWS_PER_SECOND, ...columns.map((column) => cell(column[row]))].join()}\n`;
    for (let row = 0; row < this.rows; row += ROWS_PER_WRITE)
      yield Array.from({ length: Math.min(ROWS_PER_WRITE, this.rows - row) }, (_, i) => line(row + i)).join(
        '',
      );
  }
}

export async function plotsAddon(path: string): Promise<Addon> {
  const cannotWrite = (error: unknown): never => {
    throw fileError(path, 'written', error);
  };
  // A bad path should fail before a long render, not after it.
  await writeFile(path, '').catch(cannotWrite);
  const sheet = new Sheet();
  return {
    before: ({ engine }, frames) => Math.min(frames, Math.floor(SAMPLES.seconds * engine.options.sr)),
    after: ({ engine }, frames) => sheet.record(engine, frames),
    async finish() {
      if (sheet.isEmpty)
        console.error(`starling: the piece calls no \`plot\`, so ${path} holds only the times.`);
      await writeFile(path, sheet.text()).catch(cannotWrite);
    },
  };
}
