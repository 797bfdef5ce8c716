/** What the compiler hands to the engine. All of it can be posted between threads. Addresses are in bytes. */
import type { Region } from '../dsp/memory-map.ts';
import type { Span } from '../errors.ts';
import type { Suspects } from './suspects.ts';

/** A delay line as the host sees it: sample n is at cell n modulo `length`. */
export interface LineProbe extends Region {
  /** The address of the count of samples written. */
  readonly count: number;
}

/** The state of one node of an `exposed` kernel. */
export interface Probe {
  /** Stays the same while the node carries on across edits. */
  readonly uid: number;
  readonly kernel: string;
  /** The unit's name in the text, and its arguments there. */
  readonly span: Span;
  readonly args: readonly Span[];
  readonly options: Readonly<Record<string, unknown>>;
  readonly cells: Readonly<Record<string, Region>>;
  readonly lines: Readonly<Record<string, LineProbe>>;
}

export interface Program {
  readonly id: number;
  /**
   * Exports `render(frames)`, and `sweep()`, which flushes denormals and poisons `health` if any state is.
   * The compiler gives bytes; a host may put their module in their place.
   */
  readonly wasm: Uint8Array<ArrayBuffer> | WebAssembly.Module;
  /** Where `image` goes. State comes first. */
  readonly base: number;
  readonly image: Float64Array<ArrayBuffer>;
  readonly health: number;
  /** One block for each output channel. */
  readonly output: number;
  readonly channels: number;
  /** For each cell of state: the node that owns it, numbered inputs first (−1 for none), and its suspect. */
  readonly owners: Int32Array<ArrayBuffer>;
  readonly blame: Int32Array<ArrayBuffer>;
  readonly suspects: Suspects;
  /** More than the highest of `owners`. */
  readonly nodes: number;
  readonly probes: readonly Probe[];
}

/** Triples of source cell, target cell and count. */
export type Moves = Int32Array<ArrayBuffer>;

/** A delay line's contents going to a new place, because it grew or gained a twin. */
export interface LineCopy {
  readonly from: Region;
  readonly to: LineProbe;
  /** The address of the old line's count, by the id of each program that may be playing and has that line. */
  readonly counts: Readonly<Record<number, number>>;
}

export interface Upload {
  readonly address: number;
  readonly bytes: Uint8Array;
}

export interface FadeOrder {
  readonly fade: number;
  readonly slot: number;
  /** Its length if it is new; if it is under way, the most that may be left of it. */
  readonly frames: number;
}

/** One evaluation, ready to be swapped in. Plans must reach the engine in the order they were made. */
export interface Plan {
  readonly id: number;
  readonly memoryBytes: number;
  /** Plays from the swap on. */
  readonly entry: Program;
  /** State to carry into `entry`, by the id of the program that may be playing by then. */
  readonly moves: Readonly<Record<number, Moves>>;
  readonly lineCopies: readonly LineCopy[];
  readonly uploads: readonly Upload[];
  /** Where lines start in memory that may never have been used. */
  readonly newLines: Uint32Array<ArrayBuffer>;
  readonly fades: readonly FadeOrder[];
  /** Takes over once the fades have ended. */
  readonly settled?: { readonly program: Program; readonly moves: Moves };
  /** Waits for a multiple of this many beats. */
  readonly sync?: number;
}
