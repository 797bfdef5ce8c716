export * from './common.js';

export interface RenderOptions {
  seconds: number;
  /** In Hz; 48000 by default. */
  rate?: number;
  /** Used unless the piece calls `seed`; 0 by default. */
  seed?: number;
  /** The voices' channels summed as they are: no spread, no limiter, no added delay. */
  raw?: boolean;
  /** Pieces to swap to, keeping state. `at` and `fade` are in seconds. */
  swaps?: readonly { at: number; text: string; fade?: number }[];
  /** What `input()` hears: one array for each channel, at `rate`. */
  input?: readonly Float32Array[];
  /** Where samples are looked for. Without it, a piece can read no file. */
  folder?: string;
}

export interface Rendered {
  rate: number;
  channels: Float32Array[];
  /** One for each place that reached NaN or infinity. */
  warnings: string[];
}

/** Gives the same samples as `starling render`. Rejects with a `PieceError` if any of the pieces is at fault. */
export declare function render(text: string, options: RenderOptions): Promise<Rendered>;
