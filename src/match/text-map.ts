/** Finds where each piece of the new text stood in the old, with no help from an editor. */
import { diffArrays } from 'diff';

/** Past this many changed tokens the texts count as unrelated, which bounds the time spent. */
const MAX_EDITS = 300;

function tokens(text: string): { words: string[]; offsets: number[] } {
  const found = [...text.matchAll(/\/\/.*|\/\*[^]*?\*\/|[\w$]+|\S/g)].filter((m) => !/^\/[/*]/.test(m[0]));
  return { words: found.map((m) => m[0]), offsets: found.map((m) => m.index) };
}

/** Maps the offset of a token in `after` to its offset in `before`. A word replaced by one word keeps its place. */
export function mapText(before: string, after: string): Map<number, number> {
  const [old, next] = [tokens(before), tokens(after)];
  const map = new Map<number, number>();
  const link = (i: number, j: number, count: number): void => {
    for (let k = 0; k < count; k++) map.set(next.offsets[j + k], old.offsets[i + k]);
  };
  const shortest = Math.min(old.words.length, next.words.length);
  let [head, tail] = [0, 0];
  while (head < shortest && old.words[head] === next.words[head]) head++;
  while (tail < shortest - head && old.words.at(-1 - tail) === next.words.at(-1 - tail)) tail++;
  link(0, 0, head);
  link(old.words.length - tail, next.words.length - tail, tail);

  const middle = (words: string[]): string[] => words.slice(head, words.length - tail);
  const changes = diffArrays(middle(old.words), middle(next.words), { maxEditLength: MAX_EDITS }) ?? [];
  let [i, j] = [head, head];
  changes.forEach(({ added, removed, count }, k) => {
    const replaced = removed && changes[k + 1]?.added && changes[k + 1].count === count;
    if (replaced || (!added && !removed)) link(i, j, count);
    if (!added) i += count;
    if (!removed) j += count;
  });
  return map;
}
