/** Cuts a pattern's text into words and signs. */
import type { Span } from '../../../errors.ts';

export interface Token extends Span {
  /** Empty at the end of the pattern. */
  readonly text: string;
  readonly word: boolean;
  /** Nothing stands between it and the token before. */
  readonly attached: boolean;
}

/** A mistake, with its place in the pattern's text. */
export class NotationError extends Error {
  readonly span: Span;

  constructor(message: string, { from, to }: Span) {
    super(message);
    this.span = { from, to };
  }
}

// Chat programs put in invisible characters and typographic dashes.
const INVISIBLE = /\p{Cf}/gu;
const DASHES = /[\u2010-\u2013\u2212]/g;
const TOKEN = /(?<word>-?\.?[\p{L}\p{N}](?:[\p{L}\p{N}\p{Cf}#:-]|\.(?=\d))*)|[^\s\p{Cf}]/gu;

export function tokenise(text: string): Token[] {
  const tokens = [...text.replace(DASHES, '-').matchAll(TOKEN)].map((found) => ({
    text: found[0].replace(INVISIBLE, ''),
    from: found.index,
    to: found.index + found[0].length,
    word: found.groups?.word !== undefined,
    attached: /\S/.test(text[found.index - 1] ?? ''),
  }));
  return [...tokens, { text: '', from: text.length, to: text.length, word: false, attached: false }];
}
