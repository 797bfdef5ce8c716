/** Puts the interpreter's errors in plain words, at their place in the user's text. */
import { PieceError, type Span } from '../errors.ts';
import { ENDLESS, LIMITS } from '../limits.ts';
import { UNITS } from '../units/index.ts';
import type { Rewritten } from './rewrite.ts';
import type { Halted } from './sandbox.ts';
import { suggestion } from '../suggest.ts';

const OUTSIDE =
  /^(window|self|document|navigator|location|fetch|XMLHttpRequest|WebSocket|localStorage|sessionStorage|indexedDB|process|require|console|setTimeout|setInterval|Date|Worker|importScripts|postMessage|alert)$/;

export const HALTS: Readonly<Record<Halted['reason'], string>> = {
  time: ENDLESS,
  memory: `The piece used more than ${LIMITS.sandboxBytes / 2 ** 20} MB while being evaluated.`,
  stack: 'The piece calls itself too deeply. Is there an endless recursion?',
};

export function haltReason(message: string): Halted['reason'] | undefined {
  if (/^(out of memory|string too long)/.test(message)) return 'memory';
  return /stack overflow|call stack size/.test(message) ? 'stack' : undefined;
}

export function explain(
  name: string,
  message: string,
  span: Span,
  statement: Span,
  text: string,
  { names }: Rewritten,
): PieceError {
  const missing =
    name === 'ReferenceError' ? /^'?([^' ]+)'? is not (defined|initialized)/.exec(message) : null;
  if (missing) {
    const [, word, state] = missing;
    const places = names.get(word) ?? [];
    const place = places.find((p) => p.from >= statement.from && p.from < statement.to) ?? places[0] ?? span;
    if (state === 'initialized')
      return new PieceError(`\`${word}\` is used before its declaration has a value.`, place);
    const hint = OUTSIDE.test(word)
      ? ' A piece runs with no page, network, storage, files or wall clock.'
      : suggestion(word, [...UNITS.keys(), ...names.keys()]);
    return new PieceError(`\`${word}\` is not defined.${hint}`, place);
  }
  if (message.endsWith('not a function')) {
    const callee = text.slice(span.from, span.to);
    const what = /^[\w$]+$/.test(callee) ? `\`${callee}\`` : 'This';
    const hint = /^\s*\n\s*\(/.test(text.slice(span.to))
      ? ' A line that starts with `(` needs a `;` before it.'
      : '';
    return new PieceError(`${what} is not a function.${hint}`, span);
  }
  const sentence = message.charAt(0).toUpperCase() + message.slice(1, 400);
  return new PieceError(/[.?!]$/.test(sentence) ? sentence : `${sentence}.`, span);
}
