export * from './common.js';

export interface PlayOptions {
  /** Used unless the piece calls `seed`; 0 by default. */
  seed?: number;
  /** The swap's length in seconds, in place of the piece's own `fade`. */
  fade?: number;
}

export interface Player {
  /** The sound, after the limiter. It is not connected to anything yet. */
  readonly output: AudioNode;
  readonly playing: boolean;
  /** Swaps to a piece, keeping state, and starts if stopped. Rejects with a `PieceError`, and the old piece plays on. */
  play(text: string, options?: PlayOptions): Promise<{ warnings: string[] }>;
  /** Fades out and keeps the state, so that the next `play` goes on from there. */
  stop(): void;
  /** Frees the player. The context stays open. */
  close(): void;
}

export interface PlayerOptions {
  /** How many channels the output has; 2 by default. */
  channels?: number;
  /** The address of a folder of sound files, which pieces name with their extensions. */
  samples?: string | URL;
}

export declare function createPlayer(context: AudioContext, options?: PlayerOptions): Promise<Player>;
