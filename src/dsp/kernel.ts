/** A kernel is the DSP of one graph node. Its `tick` is traced once per batch of like nodes. */
import type { Region } from './memory-map.ts';
import type { In, Val } from './value.ts';

export interface Cell {
  get(): Val;
  set(value: In): void;
}

/** An array of doubles. Indices are whole numbers; one out of range reads or writes the last cell. */
export interface Cells {
  readonly length: number;
  at(index: In): Val;
  set(index: In, value: In): void;
  /** Cells `index` and `index + 1` as one vector. Past an odd length, the second is scratch. */
  pair(index: In): Val;
  setPair(index: In, value: In): void;
}

/** The past of a signal. What was never written reads as 0. */
export interface History {
  /** The value a whole number of samples before the latest write. */
  read(samplesAgo: In): Val;
  /** The same between samples, by cubic interpolation. */
  tap(samplesAgo: In): Val;
}

export interface Line extends History {
  /** Appends a sample and gives the count written so far. */
  write(value: In): Val;
}

/** Read-only data, such as a sound file. It is uploaded once; `key` must change when the data does. */
export class Table {
  constructor(
    readonly key: string,
    readonly data: Float32Array | Float64Array,
  ) {}

  toJSON(): string {
    return this.key;
  }
}

/** What a kernel can do besides arithmetic. Names identify state across edits. */
export interface Tick {
  readonly sr: number;
  /** Frames since the engine started. */
  readonly frame: Val;
  /** A number that lasts between samples and across edits. `initial` must be constant. */
  state(name: string, initial?: In): Cell;
  /** Like `state`, but each evaluation sets it back to `initial`. The host may write it. */
  control(name: string, initial: In): Cell;
  /** A temporary, for carrying a value out of `loop` or `when`. */
  variable(initial: In): Cell;
  /** 1 on the sample where `x` rises from ≤ 0 to > 0. */
  rose(name: string, x: In): Val;
  /** 1 on each frame that is a multiple of `frames`: for work that need not be done on every sample. */
  every(frames: number): Val;
  /** 1 on the node's first sample. */
  newborn(): Val;
  /** The next number of the node's random stream, uniform in (0, 1). Needs `seeded`. */
  random(): Val;
  /** The seed of that stream, for `randomAt`. Needs `seeded`. */
  readonly seed: Val;
  /** A delay line holding at least `samples` (a constant). It stays in place across edits. */
  line(name: string, samples: In): Line;
  /** The line of the node that feeds `input`, which must give what `Line.write` gave. */
  lineOf(input: string): History;
  /** Reads a table at whole indices; outside it, 0. */
  table(table: Table): (index: In) => Val;
  /** Runs `body` only where `test` is true. */
  when(test: In, body: () => void, otherwise?: () => void): void;
  /** Cells shared with the engine. Writing and `pair` need `serial`. */
  host(region: Region): Cells;
  /** The index of this sample in the block, for host regions that hold a block. */
  readonly offset: Val;

  // The rest needs `serial`.

  /** State of many cells. When its length changes, the first cells carry on. */
  array(
    name: string,
    length: number,
    initial?: (index: number, random: (n: number) => number) => number,
  ): Cells;
  /** Cells whose contents last only for this sample. */
  scratch(length: number): Cells;
  /** The channels of an input named in `lists`. */
  list(name: string): Cells;
  /** Runs `body` for 0, step, 2·step… below `end`. With step 2, use `pair` to do two cells at once. */
  loop(end: In, body: (index: Val) => void, step?: number): void;
  /** Leaves the innermost `loop` if `test` is true. */
  exit(test: In): void;
  /** Adds to an output channel of the program. `channel` must be constant. */
  output(channel: Val, value: In): void;
  /** Sends the host up to `EVENT_FIELDS` numbers, stamped with this frame. */
  emit(...fields: In[]): void;
}

/** Settings fixed at compile time: JSON values and tables. */
export type Options = Readonly<Record<string, unknown>>;

export type TickResult = In | Cells | Readonly<Record<string, In | Cells>>;

export interface Kernel<I extends string = string, O extends Options = Options> {
  readonly name: string;
  readonly inputs: readonly I[];
  /** Inputs taken whole, instead of making one node for each channel. Implies `serial`. */
  readonly lists?: readonly string[];
  /** Names of the results when `tick` gives a record. The first is the main signal. */
  readonly outputs?: readonly string[];
  /** The length of each result that is `Cells` (the only one is called `out`). Implies `serial`. */
  widths?(options: O, listLengths: readonly number[]): Readonly<Record<string, number>>;
  tick(k: Tick, inputs: Readonly<Record<I, Val>>, options: O): TickResult;
  /** `pure` is arithmetic alone, and is folded on constants; `reader` keeps nothing but reads memory. */
  readonly stateless?: 'pure' | 'reader';
  /** Runs one channel at a time, which allows loops and arrays. Otherwise two share each instruction. */
  readonly serial?: boolean;
  /** Has its own random stream, which it keeps across edits. */
  readonly seeded?: boolean;
  /** Kernels of one family hand state of the same name to each other when an edit exchanges them. */
  readonly family?: string;
  /** Inputs that switch at once on an edit, because values between old and new mean nothing. */
  readonly steps?: readonly NoInfer<I>[];
  /** The input that rises from silence when an edit adds the node. */
  readonly fadesIn?: NoInfer<I>;
  /** Can make NaN or infinity from finite inputs, so it is watched in order to name the cause. */
  readonly risky?: boolean;
  /** The host can find its state: see `Probe`. */
  readonly exposed?: boolean;
  /** A device that the host must open, such as `input`. */
  readonly needs?: string;
}

export const kernel = <I extends string, O extends Options = Options>(spec: Kernel<I, O>): Kernel<I, O> =>
  spec;

export const isSerial = (k: Kernel): boolean => Boolean(k.serial || k.lists || k.widths);
