/** Where a tempo goes in a piece's text. */
import type { Span } from '../../src/errors.ts';
import { callOf, nodesNamed, parse } from '../code/syntax.ts';

export interface Change extends Span {
  readonly insert: string;
}

const LEADING_COMMENTS = /^(\/\/.*\n)*/;

/** The change that sets the tempo; undefined if the piece computes its tempo, which a tap must not destroy. */
export function tempoChange(text: string, bpm: number): Change | undefined {
  const lists = nodesNamed(parse(text), ['ArgList']);
  const call = lists.map((list) => callOf(list, text)).findLast((found) => found?.name === 'bpm');
  if (!call) {
    const at = LEADING_COMMENTS.exec(text)?.[0].length ?? 0;
    // The semicolon keeps a next line that starts with a bracket from continuing this one.
    return { from: at, to: at, insert: `bpm(${bpm});\n` };
  }
  const first = call.args.at(0);
  const list = first?.name === 'CallExpression' ? first.getChild('ArgList') : undefined;
  const inner = list && callOf(list, text);
  const number = inner?.name === 'slider' ? inner.args.at(0) : first;
  return number?.name === 'Number' ? { from: number.from, to: number.to, insert: String(bpm) } : undefined;
}

export const changed = (text: string, { from, to, insert }: Change): string =>
  text.slice(0, from) + insert + text.slice(to);
