/** Works out which line of an edited text each line of the old one has become. */
import { diffArrays } from 'diff';
import { tokensOf } from './changes.ts';

const LEAST_LIKENESS = 0.5;
const MOST_EDITS = 1000;
/** With more pairs than this to compare, only lines that have not changed are recognised. */
const MOST_PAIRS = 40_000;
/** The name that a line starts by labelling, declaring or assigning. */
const NAME = /^(?:(?:const|let|var)\s+)?_?([\w$]+)\s*[:=](?![=>])/;

/** The share of words and numbers in common; a name in common outweighs everything. */
function likeness(a: string, b: string): number {
  const [first, second] = [a, b].map((line) => tokensOf(line).filter((token) => /\w/.test(token)));
  const total = first.length + second.length;
  let shared = 0;
  for (const token of first) {
    const at = second.indexOf(token);
    if (at >= 0) shared += second.splice(at, 1).length;
  }
  const [before, after] = [NAME.exec(a)?.[1], NAME.exec(b)?.[1]];
  const named = before && after ? (before === after ? 1 : -0.1) : 0;
  return a === b ? 3 : (total && (2 * shared) / total) + named;
}

/** For each old line, the index of its new one, or undefined if it is gone. */
export function pairLines(before: string[], after: string[]): (number | undefined)[] {
  const pairs: (number | undefined)[] = before.map(() => undefined);
  const [gone, come]: number[][] = [[], []];
  let [i, j] = [0, 0];
  for (const { count, added, removed } of diffArrays(before, after, { maxEditLength: MOST_EDITS }) ?? []) {
    for (let n = 0; n < count; n++) {
      if (added) come.push(j++);
      else if (removed) gone.push(i++);
      else pairs[i++] = j++;
    }
  }
  if (gone.length * come.length > MOST_PAIRS) return pairs;

  const candidates = gone
    .flatMap((from) => come.map((to) => ({ from, to, score: likeness(before[from], after[to]) })))
    .filter(({ score }) => score >= LEAST_LIKENESS)
    .sort((a, b) => b.score - a.score || Math.abs(a.from - a.to) - Math.abs(b.from - b.to));
  const taken = new Set<number>();
  for (const { from, to } of candidates) {
    if (pairs[from] !== undefined || taken.has(to)) continue;
    pairs[from] = to;
    taken.add(to);
  }
  return pairs;
}
