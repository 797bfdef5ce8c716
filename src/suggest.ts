import { distance } from 'fastest-levenshtein';

const sorted = (word: string): string => [...word].sort().join('');

/** " Did you mean `x`?" for the candidate nearest to `name`, or nothing if none is near. */
export function suggestion(name: string, candidates: Iterable<string>): string {
  const wanted = name.toLowerCase();
  let best = '';
  let least = Math.max(1, Math.floor(name.length / 3)) + 0.5;
  for (const candidate of candidates) {
    if (candidate === name) continue;
    const other = candidate.toLowerCase();
    const edits = distance(wanted, other);
    // Two letters exchanged are the likeliest slip; among equals, prefer a word of the same length.
    const cost =
      edits === 2 && sorted(wanted) === sorted(other)
        ? 0.9
        : edits + (other.length === wanted.length ? 0 : 0.1);
    if (cost < least) [best, least] = [candidate, cost];
  }
  return best && ` Did you mean \`${best}\`?`;
}
