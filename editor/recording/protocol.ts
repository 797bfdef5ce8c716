/** Messages between the page, the recording worklet and the workers that write WAV files. */
import type { WavFormat } from '../../runtime/wav.ts';

export const RECORDER = 'starling-recorder';
/** Folders in the browser's private file system. */
export const RECORDINGS = 'starling-recordings';
export const RENDERS = 'starling-renders';

/** From the worklet straight to the writer, so that a busy or hidden page loses nothing. */
export interface Sound {
  readonly channels: Float32Array[];
  readonly frames: number;
  readonly isLast: boolean;
}

export interface RecordJob {
  readonly name: string;
  readonly format: WavFormat;
  readonly port: MessagePort;
}

export interface RenderJob {
  readonly name: string;
  readonly text: string;
  readonly seed: number;
  readonly sr: number;
  /** An address to look for samples under, before the browser's own. */
  readonly samples?: string;
  /** In seconds. What comes before `from` is played but not written. */
  readonly from: number;
  readonly seconds: number;
}

export type Report =
  /** Seconds played so far. */
  | { readonly type: 'progress'; readonly seconds: number }
  | { readonly type: 'done'; readonly file: Blob; readonly isKept: boolean; readonly warning?: string }
  | { readonly type: 'failed'; readonly message: string };
