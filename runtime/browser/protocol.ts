/** Messages between the page, the compiling worker and the audio worklet. */
import type { Plan } from '../../src/compiler/program.ts';
import type { Problem, Span } from '../../src/errors.ts';
import type { Memo, Summary, SwapOptions } from '../../src/session.ts';
import type { MidiMessage } from '../midi/messages.ts';
import type { Pack } from './probe-pack.ts';

export const PROCESSOR = 'starling';
/** The most that Web Audio carries. */
export const MOST_CHANNELS = 32;

/** `time` is the audio context's, for the sound that goes with the message. */
export type TimedMidi = Omit<MidiMessage, 'frame'> & { readonly time: number };

/** What a sound file holds, or why it cannot be read. */
export type Inspection =
  { readonly seconds: number; readonly channels: number } | { readonly reason: string };

export interface PlayOptions extends SwapOptions {
  /** Used unless the piece calls `seed`. */
  readonly seed?: number;
  /** Offsets of number literals to play as controls, so that `set` can move them with no recompile. */
  readonly live?: readonly number[];
  /** An absolute address, ending in a slash, under which samples are looked for before the browser's own. */
  readonly samples?: string;
}

export interface Accepted extends Summary {
  readonly ok: true;
  readonly plan: number;
  /** The measured share of real time; an upper bound for a light piece. */
  readonly load: number;
  readonly warnings: readonly string[];
}

/** What was playing plays on. */
export interface Refused extends Problem {
  readonly ok: false;
}

export type Outcome = Accepted | Refused;

/** What a new worker needs in order to carry on from the last accepted piece. */
export interface Resumption {
  readonly text: string;
  readonly options: PlayOptions;
  readonly memo: Memo;
}

export type Request =
  | { readonly type: 'evaluate'; readonly text: string; readonly options: PlayOptions }
  | { readonly type: 'inspect'; readonly file: Blob };

export type ToWorker =
  | {
      readonly type: 'connect';
      readonly port: MessagePort;
      readonly sr: number;
      readonly resumption?: Resumption;
    }
  | (Request & { readonly id: number })
  | { readonly type: 'preload' };

export type FromWorker =
  | { readonly type: 'answer'; readonly id: number; readonly value: Outcome | Inspection }
  /** The statement that a request's piece is running; none once it has ended. */
  | { readonly type: 'running'; readonly id: number; readonly span?: Span }
  | { readonly type: 'resumption'; readonly resumption: Resumption };

/** Plans go straight from worker to worklet, so that a busy page cannot delay them. */
export type WorkerToWorklet = Plan | WebAssembly.Module;
/** The worker sends an empty module first. Not every browser lets one through; the worklet says if it came. */
export type WorkletToWorker = { readonly endedFades: readonly number[] } | { readonly takesModules: true };

export interface Status {
  readonly frame: number;
  readonly beats: number;
  readonly bpm: number;
  /** Since the last status: the highest output, the limiter's lowest gain, and the share of time spent rendering. */
  readonly peak: number;
  readonly limiterGain: number;
  readonly load: number;
  /** The cells of every probe, by uid and name. */
  readonly probes: Readonly<Record<number, Readonly<Record<string, Float64Array>>>>;
}

export type PackedStatus = Omit<Status, 'probes'> & { readonly probes: Pack };

export interface LineHistory {
  /** Samples written to the line so far. */
  readonly count: number;
  /** The latest of them, oldest first. */
  readonly samples: readonly number[];
}

export type ToWorklet =
  | { readonly type: 'connect'; readonly port: MessagePort }
  | { readonly type: 'run'; readonly running: boolean; readonly plan?: number }
  | { readonly type: 'set'; readonly uid: number; readonly name: string; readonly value: number }
  | { readonly type: 'mouse'; readonly x: number; readonly y: number }
  | { readonly type: 'midi'; readonly message: TimedMidi }
  | { readonly type: 'channels'; readonly channels: number }
  | { readonly type: 'reports'; readonly count: number; readonly seconds: number }
  | {
      readonly type: 'history';
      readonly id: number;
      readonly uid: number;
      readonly line: string;
      readonly since: number;
    }
  | { readonly type: 'close' };

export interface Swapped {
  readonly plan: number;
  readonly frame: number;
  /** The audio context's time, and the wall clock's in milliseconds. */
  readonly time: number;
  readonly at: number;
}

export interface MidiOut {
  readonly messages: readonly (TimedMidi & { readonly plan: number })[];
}

export type FromWorklet =
  | ({ readonly type: 'midi' } & MidiOut)
  | { readonly type: 'report'; readonly status: PackedStatus }
  | { readonly type: 'settled'; readonly plan: number }
  | { readonly type: 'answer'; readonly id: number; readonly value: LineHistory | undefined }
  | ({ readonly type: 'swapped' } & Swapped)
  | ({ readonly type: 'fault' } & Problem);
