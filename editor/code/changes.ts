/** How one text became another, when the edits themselves are not known. */
import { ChangeSet, type ChangeDesc } from '@codemirror/state';
import { diffArrays } from 'diff';
import type { Span } from '../../src/errors.ts';

interface Change extends Span {
  readonly insert: string;
}

/** Past this many differences a stretch counts as replaced whole, which bounds the time taken. */
const MOST_EDITS = 200;

const linesOf = (text: string): string[] => text.match(/[^\n]+|\n/g) ?? [];
export const tokensOf = (text: string): string[] => text.match(/\d*\.?\d+(?:e[+-]?\d+)?|[\w$]+|[^]/gu) ?? [];

function differences(before: string[], after: string[], offset: number): Change[] {
  // Setting the common end aside keeps one changed item from being read as a shift of its neighbours.
  while (before.length && before.at(-1) === after.at(-1)) {
    before.pop();
    after.pop();
  }
  const parts = diffArrays(before, after, { maxEditLength: MOST_EDITS });
  if (!parts) return [{ from: offset, to: offset + before.join('').length, insert: after.join('') }];
  const changes: Change[] = [];
  let at = offset;
  for (const { value, added, removed } of parts) {
    const text = value.join('');
    const to = added ? at : at + text.length;
    if (added || removed) {
      const joined = changes.at(-1)?.to === at ? changes.pop() : undefined;
      changes.push({ from: joined?.from ?? at, to, insert: (joined?.insert ?? '') + (added ? text : '') });
    }
    at = to;
  }
  return changes;
}

/** Compares lines, then the words and numbers of the lines that differ. */
export function changesBetween(before: string, after: string): ChangeSet {
  if (before === after) return ChangeSet.empty(before.length);
  const changes = differences(linesOf(before), linesOf(after), 0).flatMap(({ from, to, insert }) =>
    differences(tokensOf(before.slice(from, to)), tokensOf(insert), from),
  );
  return ChangeSet.of(changes, before.length);
}

/** Where a span stands after the changes, unless nothing is left of it. */
export function mapSpan(changes: ChangeDesc, { from, to }: Span): Span | undefined {
  if (to > changes.length) return undefined;
  const span = { from: changes.mapPos(from, 1), to: changes.mapPos(to, -1) };
  return span.from < span.to ? span : undefined;
}
