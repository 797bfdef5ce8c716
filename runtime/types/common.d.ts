/** A fault in a piece. `line` and `column` count from 1; `from` and `to` are offsets in `text`. */
export declare class PieceError extends Error {
  private constructor();
  readonly text: string;
  readonly line: number;
  readonly column: number;
  readonly from: number;
  readonly to: number;
}

/** The share link for a piece. `base` is the address of an editor. */
export declare function makeLink(piece: { text: string; seed?: number }, base: string): string;

/** The piece in a share link to any host. Throws if the link is cut off, damaged or too large. */
export declare function readLink(link: string): { text: string; seed: number };
