/** Finds where the characters of a pattern are written in a piece. */
import type { Span } from '../../../errors.ts';

const ESCAPE = /^\\(u\{[\da-f]+\}|u[\da-f]{4}|x[\da-f]{2}|\r\n|[^])|^\r\n/i;

/** The offset of each character of `text`, and of its end, if the literal at `quote` spells it. */
function offsetsIn(source: string, quote: number, text: string): number[] | undefined {
  const offsets: number[] = [];
  let at = quote + 1;
  while (offsets.length < text.length) {
    const escape = ESCAPE.exec(source.slice(at, at + 12))?.[0];
    if (!escape && source[at] !== text[offsets.length]) return undefined;
    const continuesLine = escape !== undefined && /^\\[\r\n]/.test(escape);
    if (!continuesLine) offsets.push(at);
    at += escape?.length ?? 1;
  }
  return source[at] === source[quote] ? [...offsets, at] : undefined;
}

/**
 * Gives the function that takes spans of `text` to spans of `source`. The literal is the argument itself
 * or, for a variable or a method call, the nearest one before `call`. Computed text has no place.
 */
export function locatePattern(
  source: string,
  text: string,
  call: Span,
  argument?: Span,
): ((span: Span) => Span) | undefined {
  const quotes = [...source.matchAll(/['"`]/g)].map((found) => found.index);
  const before = (quote: number): boolean => quote < (argument ?? call).to;
  for (const quote of [...quotes.filter(before).reverse(), ...quotes.filter((q) => !before(q))]) {
    const offsets = offsetsIn(source, quote, text);
    if (offsets) return ({ from, to }) => ({ from: offsets[from], to: offsets[to] });
  }
  return undefined;
}
