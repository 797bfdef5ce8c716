/** What `starling serve PIECE` and the page agree on. */

/** The query that makes the page follow the file, and the path of the events. */
export const WATCH = 'watch';

/** The path under which the sound files beside the piece are served. */
export const WATCHED_SAMPLES = `${WATCH}/samples/`;

export interface Watched {
  readonly name: string;
  readonly text: string;
  readonly seed?: number;
  /** Tells a new save from the same one sent again after a reconnection. */
  readonly savedAt: number;
}
