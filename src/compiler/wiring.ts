/** Carries values from batch to batch: in locals where it can, else through memory, and between passes by the block. */
import { BLOCK } from '../dsp/memory-map.ts';
import { shuffle, type Address, type Val } from '../dsp/value.ts';
import type { Batch, Feed, Wire } from './batch.ts';
import type { Lanes } from './lanes.ts';
import type { Layout } from './layout.ts';
import type { Pass } from './pass.ts';
import {
  CELL,
  absolute,
  at,
  copyCells,
  int,
  loadInt,
  loadOne,
  loadTwo,
  newLoop,
  pin,
  type Statement,
} from './statement.ts';

interface Result {
  readonly pass: Pass;
  readonly lanes: Lanes;
  /** For each output, the first channel's cell in `data`. */
  readonly cells: number[];
  readonly values: (Val | undefined)[];
  /** Without a loop over channels, each output's block, which has no place until a later pass wants it. */
  readonly rows: { space: 'data'; offset: number }[];
}

const cellAddress = (cell: number): Address => ({ space: 'data', offset: cell * CELL });

export class Wiring {
  /** The one being traced. */
  pass!: Pass;
  private readonly results = new Map<Batch, Result>();
  /** Cells that something loads; a result that nothing loads is never stored. */
  private readonly loaded = new Set<number>();
  /** Cells that one pass makes and a later one reads. */
  private readonly handovers = new Map<number, { from: Pass; to: Set<Pass> }>();

  constructor(private readonly layout: Layout) {}

  /** Records a batch's outputs: a value, or an array already in `data`. */
  publish(
    batch: Batch,
    lanes: Lanes,
    outputs: readonly (Val | { address: Address; length: number })[],
  ): void {
    const result: Result = { pass: this.pass, lanes, cells: [], values: [], rows: [] };
    for (const output of outputs) {
      if ('length' in output) {
        for (let i = 0; i < output.length; i++)
          result.values[result.cells.push(output.address.offset / CELL + i) - 1] = undefined;
        continue;
      }
      const address = this.layout.allocateData(batch.jobs.length);
      const first = address.offset / CELL;
      const value = pin(lanes.body, output);
      lanes.body.push({
        ...lanes.store(address, value),
        needed: () => batch.jobs.some((_, lane) => this.loaded.has(first + lane)),
      });
      if (!lanes.counter) {
        const row = { space: 'data' as const, offset: -1 };
        result.rows[result.cells.length] = row;
        const index = this.pass.index(batch.jobs.length);
        lanes.body.push({
          ...lanes.store(row, value),
          index,
          ...(lanes.paired ? {} : { follows: value }),
          needed: () => row.offset >= 0,
        });
      }
      result.cells.push(first);
      result.values.push(value);
    }
    this.results.set(batch, result);
  }

  private result(wire: Wire): Result {
    return this.results.get(wire.job.batch) as Result;
  }

  /** The cell that holds a wire's value in this pass. */
  private cell(wire: Wire): number {
    const { cells, pass } = this.result(wire);
    const cell = cells[wire.index] + wire.job.lane;
    this.loaded.add(cell);
    if (pass !== this.pass) {
      if (!this.handovers.has(cell)) this.handovers.set(cell, { from: pass, to: new Set() });
      this.handovers.get(cell)?.to.add(this.pass);
    }
    return cell;
  }

  /** The vector that holds a wire's value, unless that lies in an array. */
  private vector(wire: Wire): Val | undefined {
    const { pass, values, rows } = this.result(wire);
    const row = rows[wire.index] as Result['rows'][number] | undefined;
    if (!row || pass === this.pass) return row && values[wire.index];
    const width = wire.job.batch.jobs.length;
    if (row.offset < 0) row.offset = this.layout.allocateData(width * BLOCK).offset;
    return this.pass.fetch(row, width);
  }

  /** A vector with the wire's value in half `half`, and in both if `uniform`. */
  private single(wire: Wire): { value: Val; half: number; uniform: boolean } {
    const value = this.vector(wire);
    if (value) return { value, half: wire.job.lane, uniform: !this.result(wire).lanes.paired };
    return { value: loadOne(cellAddress(this.cell(wire))), half: 0, uniform: true };
  }

  private everywhere(wire: Wire): Val {
    const { value, half, uniform } = this.single(wire);
    return uniform ? value : shuffle(value, half, value, half);
  }

  /** Input `index` of the batch's current channel. */
  input(batch: Batch, index: number, lanes: Lanes): Val {
    if (typeof batch.jobs[0].inputs[index] === 'number')
      return lanes.perChannel(batch, (job) => job.inputs[index] as number);
    const wires = batch.jobs.map((job) => job.inputs[index] as Wire);
    const [lead] = wires;
    if (wires.every((wire) => wire.job === lead.job && wire.index === lead.index))
      return this.everywhere(lead);

    const source = this.result(lead);
    const inStep = wires.every(
      (wire, lane) =>
        wire.job.batch === lead.job.batch && wire.index === lead.index && wire.job.lane === lane,
    );
    if (inStep && source.lanes === lanes) return source.values[lead.index] as Val;
    if (!lanes.counter) {
      const whole = inStep && this.vector(lead);
      if (whole) return whole;
      const [a, b] = wires.map((wire) => this.single(wire));
      return shuffle(a.value, a.half, b.value, b.half);
    }

    const cells = wires.map((wire) => this.cell(wire));
    if (cells.every((cell, lane) => cell === cells[0] + lane)) return lanes.load(cellAddress(cells[0]));
    const table = this.layout.allocateConstants(cells.map(cellAddress));
    const first = loadInt(table, lanes.counter);
    return lanes.paired
      ? loadTwo(absolute(0), first, loadInt(at(table, CELL), lanes.counter))
      : loadOne(absolute(0), first);
  }

  /** The address of an array that holds `feeds`, gathering them first if they lie apart. */
  list(feeds: readonly Feed[], body: Statement[]): Address {
    if (feeds.every((feed) => typeof feed === 'number')) return this.layout.allocateConstants(feeds);
    const where = (wire: Wire): number => this.result(wire).cells[wire.index] + wire.job.lane;
    const [lead] = feeds;
    if (
      typeof lead === 'object' &&
      feeds.every((feed, i) => typeof feed === 'object' && where(feed) === where(lead) + i)
    ) {
      return cellAddress((feeds as Wire[]).map((wire) => this.cell(wire))[0]);
    }
    const array = this.layout.allocateData(feeds.length);
    const sources = feeds.map((feed) =>
      typeof feed === 'number' ? this.layout.pooled(feed, feed) : cellAddress(this.cell(feed)),
    );
    const table = this.layout.allocateConstants(sources);
    const loop = newLoop(int(feeds.length * CELL), 2 * CELL);
    const value = loadTwo(absolute(0), loadInt(table, loop.counter), loadInt(at(table, CELL), loop.counter));
    loop.body.push({ kind: 'store', address: array, index: loop.counter, value });
    body.push(loop);
    return array;
  }

  /** Once all passes are traced: saves what later ones read at the end of each sample, and restores it at their start. */
  connect(): void {
    const cells = [...this.handovers.keys()].sort((a, b) => a - b);
    for (let start = 0, end = 1; start < cells.length; start = end++) {
      const { from, to } = this.handovers.get(cells[start])!;
      const continues = (i: number): boolean => {
        const next = this.handovers.get(cells[i]);
        return (
          cells[i] === cells[i - 1] + 1 &&
          next?.from === from &&
          next.to.size === to.size &&
          [...to].every((s) => next.to.has(s))
        );
      };
      while (continues(end)) end++;
      const width = end - start;
      const [home, block] = [cellAddress(cells[start]), this.layout.allocateData(width * BLOCK)];
      copyCells(from.loop.body, home, undefined, block, from.index(width), width);
      for (const pass of to) {
        const imports: Statement[] = [];
        copyCells(imports, block, pass.index(width), home, undefined, width);
        pass.loop.body.unshift(...imports);
      }
    }
  }
}
