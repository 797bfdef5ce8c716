/** Runs a kernel's `tick` once for a whole batch, recording what it does as statements. */
import {
  INTEGER_BIAS,
  bitPattern,
  hashWords,
  randomAt,
  randomNumber,
  shifted,
  hashText,
} from '../dsp/integer.ts';
import {
  isSerial,
  type Cell,
  type Cells,
  type History,
  type Line,
  type Table,
  type Tick,
} from '../dsp/kernel.ts';
import { BLOCK, EVENT_CAPACITY, EVENT_FIELDS, HOST, type Region } from '../dsp/memory-map.ts';
import {
  Val,
  anywhere,
  both,
  ceil,
  clip,
  max,
  not,
  raw,
  select,
  val,
  type Address,
  type In,
} from '../dsp/value.ts';
import type { Batch, Job, Wire } from './batch.ts';
import type { Slot } from './directory.ts';
import type { Block } from './heap.ts';
import type { Lanes } from './lanes.ts';
import { evenUp, type Layout } from './layout.ts';
import {
  baseBits,
  countName,
  flush,
  interpolate,
  maskBits,
  poison,
  ringAddress,
  type Ring,
  type Store,
} from './lines.ts';
import {
  CELL,
  absolute,
  addIndex,
  at,
  cellsOf,
  int,
  intOf,
  loadOne,
  loadPair,
  newLoop,
  pin,
  vectorLocal,
  type Statement,
} from './statement.ts';
import type { Wiring } from './wiring.ts';

/** Bounds a loop whose length is a signal, so that no value can hang the audio thread. */
const LONGEST_LOOP = 2 ** 20;

/** What every batch of a program is traced into. */
export interface Workshop {
  readonly sr: number;
  readonly layout: Layout;
  readonly wiring: Wiring;
  readonly store: Store;
  readonly output: Address;
  /** The lines of each job that has any. */
  readonly lines: Map<Job, Map<string, Block>>;
}

export interface PlacedCells extends Cells {
  readonly address: Address;
}

export class Tracer implements Tick {
  readonly sr: number;
  readonly slots = new Map<string, Slot>();
  /** The byte offset of this sample in the block. */
  private readonly sample: Val;
  private body: Statement[];
  /** Inside `when`, the channels that it holds for. */
  private active: Val | undefined;
  /** Loop indices, with their byte counter and the last index they reach. */
  private readonly counters = new Map<Val, { counter: Val; last: number }>();
  private readonly cells = new Map<string, Cell>();

  constructor(
    private readonly shop: Workshop,
    private readonly batch: Batch,
    private readonly lanes: Lanes,
  ) {
    this.sample = shop.wiring.pass.loop.counter;
    this.sr = shop.sr;
    this.body = lanes.body;
  }

  get offset(): Val {
    return cellsOf(this.sample);
  }

  get frame(): Val {
    return this.shop.wiring.pass.frame();
  }

  every(frames: number): Val {
    return this.shop.wiring.pass.every(frames);
  }

  get seed(): Val {
    if (!this.batch.kernel.seeded)
      throw new Error(`${this.batch.kernel.name} must be seeded to draw random numbers.`);
    return this.lanes.perChannel(this.batch, (job) => job.inputs[job.inputs.length - 1] as number);
  }

  private requireSerial(what: string): void {
    if (!isSerial(this.batch.kernel))
      throw new Error(`${this.batch.kernel.name} must be serial to use ${what}.`);
  }

  private constants(value: In, what: string): readonly number[] {
    const known = val(value);
    if (!known.constant) throw new Error(`${what} of ${this.batch.kernel.name} must be constant.`);
    return this.batch.jobs.map((_, lane) => known.numbers[lane] ?? known.numbers[0]);
  }

  private allocate(
    name: string,
    initial: readonly number[],
    length: number,
    stride: number,
    control: boolean,
  ): Address {
    const { kernel, jobs } = this.batch;
    if (this.slots.has(name)) throw new Error(`${kernel.name} names two pieces of state "${name}".`);
    if (kernel.stateless && name !== '#witness') throw new Error(`${kernel.name} is declared stateless.`);
    const address = this.shop.layout.allocateState(initial, (cell) =>
      cell % stride < length ? jobs[Math.floor(cell / stride)].order : -1,
    );
    this.slots.set(name, { offset: address.offset, length, stride, control });
    return address;
  }

  /** Outside the channels that `when` holds for, a write leaves what was there. */
  private masked(value: In, present: () => Val): Val {
    return this.active ? select(this.active, value, present()) : val(value);
  }

  /** The cell of state at `address`. */
  cellAt(address: Address): Cell {
    const { lanes } = this;
    const { kernel } = this.batch;
    const register =
      !lanes.counter &&
      !isSerial(kernel) &&
      !kernel.stateless &&
      this.shop.wiring.pass.register(address, lanes);
    if (register) return this.local(register);
    const get = (): Val => pin(this.body, this.lanes.load(address));
    return { get, set: (value) => void this.body.push(this.lanes.store(address, this.masked(value, get))) };
  }

  state(name: string, initial: In = 0): Cell {
    return this.cellAt(this.allocate(name, this.constants(initial, name), 1, 1, false));
  }

  control(name: string, initial: In): Cell {
    return this.cellAt(this.allocate(name, this.constants(initial, name), 1, 1, true));
  }

  variable(initial: In): Cell {
    const target = vectorLocal();
    this.body.push({ kind: 'set', target, value: val(initial) });
    return this.local(target);
  }

  private local(target: Val): Cell {
    const get = (): Val => pin(this.body, target);
    return {
      get,
      set: (value) => void this.body.push({ kind: 'set', target, value: this.masked(value, get) }),
    };
  }

  rose(name: string, x: In): Val {
    const high = this.state(name);
    const [was, now] = [high.get(), val(x).gt(0)];
    high.set(now);
    return both(now, not(was));
  }

  newborn(): Val {
    return this.rose('#born', raw('copy', 1));
  }

  random(): Val {
    if (!this.cells.has('#draws')) this.cells.set('#draws', this.state('#draws'));
    const draws = this.cells.get('#draws') as Cell;
    const index = draws.get();
    draws.set(index.add(1));
    return randomAt(this.seed, index);
  }

  private history(ring: Ring, count: () => Val): History {
    const read = (samplesAgo: In): Val => {
      const [written, ago] = [count(), max(samplesAgo, 0)];
      const stored = pin(
        this.body,
        this.lanes.gather(absolute(0), ringAddress(ring, written, ago.add(1).neg())),
      );
      return select(ago.lt(written), stored, 0);
    };
    return { read, tap: (samplesAgo) => interpolate(read, samplesAgo) };
  }

  private ring(blockOf: (job: Job) => Block, writable: boolean): Ring {
    const trash = { address: HOST.trash.address, bytes: CELL };
    const bits = (of: (block: Block) => number): Val =>
      this.lanes.perChannel(this.batch, (job, spare) => of(spare && writable ? trash : blockOf(job)));
    return { base: bits(baseBits), mask: bits(maskBits) };
  }

  line(name: string, samples: In): Line {
    const { lines, store } = this.shop;
    const lengths = this.constants(samples, name);
    for (const job of this.batch.jobs) {
      lines.set(
        job,
        (lines.get(job) ?? new Map<string, Block>()).set(name, store.line(job.node, name, lengths[job.lane])),
      );
    }
    const ring = this.ring((job) => lines.get(job)?.get(name) as Block, true);
    const count = this.state(countName(name));
    const write = (input: In): Val => {
      const [value, written] = [val(input), count.get()];
      const address = ringAddress(ring, written, 0);
      const kept = this.masked(flush(value), () => pin(this.body, this.lanes.gather(absolute(0), address)));
      this.body.push(...this.lanes.scatter(absolute(0), address, kept));
      // A non-finite sample poisons the count, and the fault scan then clears the line.
      const next = raw('v128.or', written.add(1), poison(value));
      count.set(next);
      return next;
    };
    return { ...this.history(ring, () => count.get()), write };
  }

  lineOf(input: string): History {
    const index = this.batch.kernel.inputs.indexOf(input);
    const blockOf = (job: Job): Block =>
      [...(this.shop.lines.get((job.inputs[index] as Wire).job)?.values() ?? [])][0];
    const count = this.shop.wiring.input(this.batch, index, this.lanes);
    return this.history(this.ring(blockOf, false), () => count);
  }

  /** Byte offsets for an index into `length` items, as integer bits, kept in range. */
  private bounded(index: Val, length: number, shift = 3): Val {
    return shifted(
      'i32x4.shl',
      raw('i32x4.min_u', index.add(INTEGER_BIAS), bitPattern(Math.max(0, length - 1))),
      shift,
    );
  }

  table(table: Table): (index: In) => Val {
    const { data } = table;
    const address = absolute(this.shop.store.table(table).address);
    return (position) => {
      const index = val(position);
      const inside = both(index.ge(0), index.lt(data.length));
      if (data instanceof Float64Array)
        return select(inside, this.lanes.gather(address, this.bounded(index, data.length)), 0);
      const offsets = this.bounded(index, data.length, 2);
      let floats = new Val('v128.load32_splat', [intOf(offsets, 0)], [], address);
      if (this.lanes.paired) floats = new Val('v128.load32_lane', [intOf(offsets, 1), floats], [1], address);
      return select(inside, raw('f64x2.promote_low_f32x4', floats), 0);
    };
  }

  private inside(body: Statement[], active: Val | undefined, trace: () => void): Statement[] {
    const outer = [this.body, this.active] as const;
    [this.body, this.active] = [body, active];
    trace();
    [this.body, this.active] = outer;
    return body;
  }

  when(test: In, body: () => void, otherwise?: () => void): void {
    const holds = this.active ? both(this.active, test) : val(test);
    const any = anywhere(holds);
    if (!this.lanes.paired) {
      const [then, other] = [
        this.inside([], undefined, body),
        otherwise ? this.inside([], undefined, otherwise) : [],
      ];
      this.body.push({ kind: 'if', test: any, then, otherwise: other });
      return;
    }
    this.body.push({ kind: 'if', test: any, then: this.inside([], holds, body), otherwise: [] });
    if (otherwise) this.when(not(test), otherwise);
  }

  /** Splits an index into a fixed byte offset and a computed one. */
  private locate(position: In, length: number): [number, Val | undefined] {
    const index = val(position);
    if (index.constant && index.numbers.length === 1) {
      const [cell] = index.numbers;
      return [(cell >= 0 && cell < length ? Math.floor(cell) : Math.max(0, length - 1)) * CELL, undefined];
    }
    const [counted, shift] =
      index.op === 'f64x2.add' && index.args[1].constant && index.args[1].numbers.length === 1
        ? [index.args[0], index.args[1].numbers[0]]
        : [index, 0];
    const loop = this.counters.get(counted);
    if (loop && Number.isInteger(shift) && shift >= 0 && loop.last + shift < length)
      return [shift * CELL, loop.counter];
    return [0, intOf(this.bounded(index, length), 0)];
  }

  private view(address: Address, length: number, stride = 0): PlacedCells {
    const { counter } = this.lanes;
    const member = counter && stride ? raw('i32.mul', counter, int(stride)) : undefined;
    const place = (index: In): [Address, Val | undefined] => {
      const [fixed, computed] = this.locate(index, length);
      return [at(address, fixed), addIndex(member, computed)];
    };
    const put = (index: In, value: In, half?: 0): void => {
      this.requireSerial('array writes');
      const [target, computed] = place(index);
      this.body.push({ kind: 'store', address: target, index: computed, value: val(value), half });
    };
    return {
      address,
      length,
      at: (index) =>
        pin(
          this.body,
          this.lanes.paired
            ? this.lanes.gather(address, this.bounded(val(index), length))
            : loadOne(...place(index)),
        ),
      pair: (index) => pin(this.body, loadPair(...place(index))),
      set: (index, value) => put(index, value, 0),
      setPair: (index, value) => put(index, value),
    };
  }

  host({ address, length }: Region): Cells {
    return this.view(absolute(address), length);
  }

  array(
    name: string,
    length: number,
    initial?: (index: number, random: (n: number) => number) => number,
  ): Cells {
    this.requireSerial('arrays');
    const stride = evenUp(length);
    const values = this.batch.jobs.flatMap(({ inputs }) => {
      const stream = this.batch.kernel.seeded
        ? hashWords(inputs[inputs.length - 1] as number, hashText(name))
        : 0;
      const random = (n: number): number => randomNumber(stream, n);
      return Array.from({ length: stride }, (_, i) => (initial && i < length ? initial(i, random) : 0));
    });
    return this.view(this.allocate(name, values, length, stride, false), length, stride);
  }

  scratch(length: number): PlacedCells {
    this.requireSerial('arrays');
    return this.view(this.shop.layout.allocateData(length), length);
  }

  list(name: string): Cells {
    const { kernel, jobs } = this.batch;
    const [{ inputs, node }] = jobs;
    const which = kernel.lists?.indexOf(name) ?? -1;
    if (which < 0) throw new Error(`${kernel.name} has no list "${name}".`);
    const start = node.listLengths
      .slice(0, which)
      .reduce((sum, length) => sum + length, kernel.inputs.length);
    const feeds = inputs.slice(start, start + node.listLengths[which]);
    return this.view(this.shop.wiring.list(feeds, this.body), feeds.length);
  }

  loop(end: In, body: (index: Val) => void, step = 1): void {
    this.requireSerial('loops');
    const limit = val(end);
    const fixed = limit.constant && limit.numbers.length === 1 ? Math.ceil(limit.numbers[0]) : undefined;
    if (fixed !== undefined && !(fixed > 0)) return;
    const bytes =
      fixed === undefined
        ? intOf(this.bounded(ceil(clip(max(0, limit), 0, LONGEST_LOOP)), LONGEST_LOOP + 1), 0)
        : int(fixed * CELL);
    const loop = newLoop(bytes, step * CELL);
    const index = cellsOf(loop.counter);
    this.counters.set(index, {
      counter: loop.counter,
      last: fixed === undefined ? Infinity : Math.floor((fixed - 1) / step) * step,
    });
    this.body.push(loop);
    this.inside(loop.body, undefined, () => body(index));
  }

  exit(test: In): void {
    this.body.push({ kind: 'exit', test: anywhere(val(test)) });
  }

  output(channel: Val, value: In): void {
    this.requireSerial('output');
    const starts = this.constants(channel, 'The channel').map((c) => c * BLOCK * CELL);
    const moving = starts.some((start) => start !== starts[0]);
    const address = at(this.shop.output, moving ? 0 : starts[0]);
    const index = addIndex(
      this.sample,
      moving
        ? intOf(
            this.lanes.perChannel(this.batch, (job) => bitPattern(starts[job.lane])),
            0,
          )
        : undefined,
    );
    this.body.push({ kind: 'store', address, index, value: loadOne(address, index).add(value), half: 0 });
  }

  emit(...fields: In[]): void {
    const [counter, events] = [this.host(HOST.eventCount), this.host(HOST.events)];
    const count = counter.at(0);
    this.when(count.lt(EVENT_CAPACITY), () => {
      const first = count.mul(EVENT_FIELDS + 1);
      for (let i = 0; i <= EVENT_FIELDS; i++) events.set(first.add(i), i ? (fields[i - 1] ?? 0) : this.frame);
      counter.set(0, count.add(1));
    });
  }
}
