/** Runs and swaps compiled programs over one memory. The worklet and the command line both wrap this. */
import type { Plan, Probe } from '../src/compiler/program.ts';
import { CELL } from '../src/compiler/statement.ts';
import type { Suspect } from '../src/compiler/suspects.ts';
import { BLOCK, EVENT_FIELDS, HOST, INPUT_CHANNELS } from '../src/dsp/memory-map.ts';
import { LARGEST_STATE } from '../src/limits.ts';
import { FadeClock } from './fades.ts';
import { Healer } from './faults.ts';
import { Loader } from './loader.ts';
import { Master } from './master.ts';
import { Memory, type Loaded } from './memory.ts';
import { Midi } from './midi/midi.ts';
import { Transport } from './transport.ts';

/** In real time, large tables, many new lines and long lines that move are made ready over several blocks before their swap. */
const UPLOAD_BYTES_PER_BLOCK = 128 * 1024;

export interface EngineOptions {
  readonly sr: number;
  readonly channels: number;
  /** Leaves out the master stage. */
  readonly raw?: boolean;
  readonly realTime?: boolean;
}

export interface EngineListener {
  /** The plan has just started to play. */
  swapped?(plan: Plan): void;
  /** Its fades have ended, and nothing of the pieces before it is left. */
  settled?(plan: Plan): void;
  /** Called for each block in which state was cleared. */
  fault?(suspect: Suspect): void;
  /** A kernel called `emit`. Its frame is `cells[at]`, and its fields follow. */
  event?(cells: Float64Array, at: number): void;
}

interface Pending {
  readonly plan: Plan;
  readonly entry: Loaded;
  readonly settled: Loaded | undefined;
  /** The beat that it waits for. */
  beat: number;
  readonly loader: Loader;
}

function toFloats(
  cells: Float64Array,
  start: number,
  output: Float32Array,
  offset: number,
  frames: number,
): void {
  // Read once: where the source runs unbundled, as in the tests, each use of an import is a call.
  const largest = LARGEST_STATE;
  for (let i = 0; i < frames; i++) {
    const x = cells[start + i];
    output[offset + i] = x < largest && x > -largest ? x : Math.sign(x) * largest || 0;
  }
}

export class Engine {
  readonly memory = new Memory();
  master: Master | undefined;
  readonly transport: Transport;
  readonly midi: Midi;
  /** Frames rendered so far. */
  frame = 0;
  listener: EngineListener = {};

  private readonly fades = new FadeClock();
  private readonly healer = new Healer();
  private readonly queue: Pending[] = [];
  private running: Loaded | undefined;
  private settling: Pending | undefined;

  constructor(readonly options: EngineOptions) {
    this.master = options.raw ? undefined : new Master(options.sr, options.channels);
    this.transport = new Transport(this.memory, options.sr);
    this.midi = new Midi(this.memory, this.transport, options.sr);
    this.setMouse(0.5, 0.5);
  }

  /** Queues a plan. It takes effect on the next sample, or on its beat. */
  submit(plan: Plan): void {
    this.memory.reserve(plan.memoryBytes);
    const [entry, settled] = [plan.entry, plan.settled?.program].map((program) => {
      if (program) this.healer.prepare(program);
      return program && this.memory.load(program);
    });
    const beat = plan.sync && this.running ? this.transport.next(plan.sync) : -Infinity;
    // Each plan builds on the one before, so none may be left waiting behind a later one.
    for (const earlier of this.queue) earlier.beat = Math.min(earlier.beat, beat);
    this.queue.push({ plan, entry: entry as Loaded, settled, beat, loader: new Loader(plan, this.memory) });
  }

  /** Copies in more of the waiting plans' tables without rendering, and gives whether all are in place. */
  prepare(): boolean {
    // A later plan's tables may lie where an earlier one's are, so each is swapped in before the next is copied.
    while (this.queue.length && this.upload(this.queue[0])) {
      if (this.queue.length === 1) return true;
      this.swap(this.queue.shift() as Pending);
    }
    return this.queue.length === 0;
  }

  /** Changes how many outputs `render` is given. */
  setChannels(channels: number): void {
    if (this.master) this.master = new Master(this.options.sr, channels);
  }

  get fading(): boolean {
    return this.settling !== undefined;
  }

  /** The fades that have ended since the last call, for `Session.fadesEnded`. */
  takeEndedFades(): number[] {
    return this.fades.takeEnded(this.frame);
  }

  /** The exposed state of the program that is playing. Addresses change at each swap. */
  get probes(): readonly Probe[] {
    return this.running?.program.probes ?? [];
  }

  /** Writes one cell of a probe, and does the same to plans still waiting. */
  set(uid: number, name: string, value: number): void {
    if (!Number.isFinite(value)) return;
    const address = (probes: readonly Probe[]): number | undefined =>
      probes.find((probe) => probe.uid === uid)?.cells[name]?.address;
    const now = address(this.probes);
    if (now !== undefined) this.memory.cells[now / CELL] = value;
    for (const { entry } of this.queue) {
      const later = address(entry.program.probes);
      if (later !== undefined) entry.program.image[(later - entry.program.base) / CELL] = value;
    }
  }

  setMouse(x: number, y: number): void {
    this.memory.cells.set([x, y], HOST.mouse.address / CELL);
  }

  /** Fills `frames` frames of each output. */
  render(outputs: readonly Float32Array[], frames: number, inputs: readonly Float32Array[] = []): void {
    for (let done = 0; done < frames;) {
      // Blocks end on multiples of BLOCK, so that how the host cuts time changes no sample.
      const untilDue = Math.min(this.advance(), this.midi.advance(this.frame));
      const count = Math.min(frames - done, BLOCK - (this.frame % BLOCK), untilDue);
      this.renderBlock(outputs, inputs, done, count);
      this.master?.process(outputs, done, count);
      done += count;
    }
  }

  /** Makes every swap that is due, and gives the frames until the next. */
  private advance(): number {
    let wait = Infinity;
    while (this.queue.length && wait === Infinity) {
      const next = this.queue[0];
      const frames = this.upload(next) ? this.transport.framesUntil(next.beat) : BLOCK;
      if (frames > 0) wait = frames;
      else this.swap(this.queue.shift() as Pending);
    }
    if (!this.settling?.settled) return wait;
    if (this.frame < this.fades.end) return Math.min(wait, this.fades.end - this.frame);
    this.running = this.settling.settled;
    this.memory.install(this.running.program, this.settling.plan.settled?.moves);
    this.midi.attach(this.probes, this.frame);
    this.listener.settled?.(this.settling.plan);
    this.settling = undefined;
    return wait;
  }

  private upload({ loader }: Pending): boolean {
    const budget = this.options.realTime ? UPLOAD_BYTES_PER_BLOCK : Infinity;
    return loader.advance(budget, this.running?.program.id ?? 0);
  }

  private swap(pending: Pending): void {
    const { plan } = pending;
    this.memory.install(plan.entry, this.running && plan.moves[this.running.program.id]);
    pending.loader.finish();
    this.fades.start(plan.fades, this.frame, this.memory.cells);
    this.running = pending.entry;
    this.settling = pending.settled && pending;
    this.midi.attach(this.probes, this.frame);
    this.listener.swapped?.(plan);
    if (!this.settling) this.listener.settled?.(plan);
  }

  private renderBlock(
    outputs: readonly Float32Array[],
    inputs: readonly Float32Array[],
    offset: number,
    frames: number,
  ): void {
    const { running } = this;
    const { cells } = this.memory;
    const channels = running?.program.channels ?? 0;
    const bus = (running?.program.output ?? 0) / CELL;
    if (running) {
      this.feed(inputs, offset, frames);
      cells[HOST.frame.address / CELL] = this.frame;
      cells.fill(0, bus, bus + channels * BLOCK);
      running.render(frames);
      this.drainEvents();
    }
    for (let c = 0; c < outputs.length; c++) {
      const output = outputs[c];
      const start = bus + c * BLOCK;
      if (c >= channels) output.fill(0, offset, offset + frames);
      else toFloats(cells, start, output, offset, frames);
    }
    this.frame += frames;
    if (running && this.frame % BLOCK === 0) this.sweep(running);
  }

  private feed(inputs: readonly Float32Array[], offset: number, frames: number): void {
    const { cells } = this.memory;
    const count = Math.min(inputs.length, INPUT_CHANNELS);
    cells[HOST.inputCount.address / CELL] = count;
    for (let c = 0; c < count; c++) {
      const start = HOST.input.address / CELL + c * BLOCK;
      const input = inputs[c];
      const given = Math.max(0, Math.min(frames, input.length - offset));
      for (let i = 0; i < given; i++) cells[start + i] = input[offset + i];
      cells.fill(0, start + given, start + frames);
    }
  }

  private drainEvents(): void {
    const { cells } = this.memory;
    const count = cells[HOST.eventCount.address / CELL];
    for (let i = 0; i < count; i++) {
      const at = HOST.events.address / CELL + i * (EVENT_FIELDS + 1);
      if (!this.midi.output.take(cells, at)) this.listener.event?.(cells, at);
    }
    cells[HOST.eventCount.address / CELL] = 0;
  }

  private sweep({ program, sweep }: Loaded): void {
    const { cells } = this.memory;
    sweep();
    if (cells[program.health / CELL] === 0 && cells[program.health / CELL + 1] === 0) return;
    const suspect = this.healer.heal(cells, program);
    this.midi.attach(this.probes, this.frame);
    if (suspect) this.listener.fault?.(suspect);
  }
}
