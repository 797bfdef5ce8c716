/** Decides which voice of the old piece each voice of the new one continues. */
import { hashNumber, hashText, hashWords } from '../dsp/integer.ts';
import { hasIdentity, isGlobal, reachable, type Node, type Piece, type Voice } from '../graph/graph.ts';
import { collect } from './collect.ts';
import { fingerprints, writtenInputs, type Fingerprint } from './fingerprint.ts';

/** One voice, or the sinks that belong to none, with what we compare it by. */
export interface Strand {
  readonly voice: Voice | undefined;
  /** The label without its muting underscore. */
  readonly name: string;
  readonly roots: readonly Node[];
  readonly nodes: readonly Node[];
  readonly exact: number;
  readonly shape: number;
  /** Offsets of its calls, in the old text. */
  readonly places: ReadonlySet<number>;
}

/** A piece as the matcher sees it. */
export interface Side {
  readonly piece: Piece;
  readonly prints: ReadonlyMap<Node, Fingerprint>;
  readonly strands: readonly Strand[];
  /** Where the node's call stands in the old text, if it does. */
  place(node: Node): number | undefined;
}

export function describeSide(piece: Piece, toOld: (offset: number) => number | undefined): Side {
  const prints = fingerprints(piece.nodes);
  const order = new Map(piece.nodes.map((node, i) => [node, i]));
  const place = (node: Node): number | undefined => toOld(node.origin.site.span.from);
  const strand = (voice: Voice | undefined, roots: readonly Node[]): Strand => {
    const nodes = reachable(roots).sort((a, b) => (order.get(a) as number) - (order.get(b) as number));
    let [exact, shape] = [0, 0];
    for (const root of roots) {
      // A speaker's own constants are left out, so that muting does not change what a voice is.
      const source = voice ? root.inputs[0] : { node: root, index: 0 };
      const print = typeof source === 'number' ? undefined : prints.get(source.node);
      exact = hashWords(
        exact + (typeof source === 'number' ? hashNumber(source) : source.index),
        print?.exact ?? 0,
      );
      shape = hashWords(shape, print?.shape ?? 0);
    }
    const places = new Set(nodes.flatMap((node) => (isGlobal(node) ? [] : (place(node) ?? []))));
    return { voice, name: voice?.label?.replace(/^_+/, '') ?? '', roots, nodes, exact, shape, places };
  };
  const speakers = new Set(piece.voices.flatMap((voice) => voice.speakers));
  const others = collect(piece.sinks, (sink) => (speakers.has(sink) ? undefined : sink.origin));
  const strands = [
    ...piece.voices.map((v) => strand(v, v.speakers)),
    ...[...others.values()].map((r) => strand(undefined, r)),
  ];
  return { piece, prints, strands, place };
}

/** What a strand is made of, as a set of hashes, and the sizes of its numbers. */
function traits(
  side: Side,
  strand: Strand,
): { features: Set<number>; roles: Set<string>; numbers: number[] } {
  const [features, roles, numbers] = [new Set<number>(), new Set<string>(), [] as number[]];
  const origins = new Set<unknown>();
  for (const node of strand.nodes) {
    if (strand.voice && strand.roots[0].origin === node.origin) continue;
    const { exact, shape, own } = side.prints.get(node) as Fingerprint;
    features.add(exact).add(shape).add(own);
    if (origins.has(node.origin)) continue;
    origins.add(node.origin);
    features.add(hashText(node.origin.unit)).add(hashText(`=${node.origin.site.variable}`));
    if (node.id) features.add(hashText(`#${node.id.name}`));
    if (hasIdentity(node)) roles.add(node.origin.role);
    for (const input of node.inputs.slice(0, Math.min(8, writtenInputs(node))))
      if (typeof input === 'number') numbers.push(input);
  }
  return { features, roles, numbers };
}

function overlap<T>(a: ReadonlySet<T>, b: ReadonlySet<T>): number {
  let shared = 0;
  for (const item of a) if (b.has(item)) shared++;
  return shared / (a.size + b.size - shared || 1);
}

/** 1 for equal lists of numbers, falling towards 0 as they differ. */
function nearness(a: readonly number[], b: readonly number[]): number {
  if (a.length !== b.length) return 0;
  const gap = a.reduce((sum, x, i) => sum + (Math.abs(x - b[i]) / (Math.abs(x) + Math.abs(b[i])) || 0), 0);
  return 1 / (1 + 4 * gap);
}

/** With more candidates than this on each side, only those nearby in the text are compared. */
const NEIGHBOURS = 40;
/** Voices with different labels must be at least this alike to count as one renamed. */
const RENAMED = 0.3;

export interface Pair {
  readonly old: Strand;
  readonly next: Strand;
  readonly identical: boolean;
}

/** Identical voices first, then the most alike. */
export function pairStrands(before: Side, after: Side, excluded: (strand: Strand) => boolean): Pair[] {
  const pairs: Pair[] = [];
  const taken = new Set<Strand>(after.strands.filter(excluded));
  const free = (side: Side): Strand[] => side.strands.filter((strand) => !taken.has(strand));
  const join = (old: Strand, next: Strand): void => {
    taken.add(old).add(next);
    pairs.push({ old, next, identical: old.exact === next.exact });
  };
  const joinBy = (key: (strand: Strand) => string): void => {
    const waiting = collect(free(before).reverse(), key);
    for (const next of free(after)) {
      const old = waiting.get(key(next))?.pop();
      if (old) join(old, next);
    }
  };
  const what = (s: Strand): string => `${Boolean(s.voice)} ${s.exact}`;
  const where = (s: Strand): string => [...s.places].slice(0, 4).join();
  joinBy((s) => `${what(s)} ${s.name} ${where(s)}`);
  joinBy((s) => `${what(s)} ${s.name}`);
  // A label that names other sound on both sides says that its voice was edited, not moved.
  const names = (side: Side): Set<string> => new Set(free(side).map((s) => s.name));
  const [oldNames, newNames] = [names(before), names(after)];
  const sounds = (side: Side): Set<number> => new Set(free(side).map((s) => s.exact));
  const [oldSounds, newSounds] = [sounds(before), sounds(after)];
  const edited = new Set(
    [
      ...free(before).filter((s) => !newSounds.has(s.exact)),
      ...free(after).filter((s) => !oldSounds.has(s.exact)),
    ].map((s) => s.name),
  );
  const anchored = (s: Strand): string =>
    s.name && oldNames.has(s.name) && newNames.has(s.name) && edited.has(s.name) ? s.name : '';
  joinBy((s) => `${what(s)} ${anchored(s)} ${where(s)}`);
  joinBy((s) => `${what(s)} ${anchored(s)}`);

  const [olds, nexts] = [free(before), free(after)];
  const oldTraits = olds.map((strand) => traits(before, strand));
  const candidates: { old: Strand; next: Strand; score: number }[] = [];
  nexts.forEach((next, j) => {
    const mine = traits(after, next);
    const centre = (j * olds.length) / nexts.length;
    olds.forEach((old, i) => {
      const named = next.name !== '' && old.name === next.name;
      if (Boolean(old.voice) !== Boolean(next.voice) || (!named && Math.abs(i - centre) > NEIGHBOURS)) return;
      const theirs = oldTraits[i];
      const likeness = overlap(mine.features, theirs.features);
      const kinship = overlap(mine.roles, theirs.roles);
      const relabelled = old.name !== '' && next.name !== '' && !named;
      if (
        !named &&
        (relabelled ? Math.max(likeness, kinship / 2) < RENAMED : kinship === 0 && likeness < RENAMED)
      )
        return;
      const numbers = old.shape === next.shape ? 0.25 + nearness(mine.numbers, theirs.numbers) / 2 : 0;
      const score =
        (named ? 4 : 0) + likeness + kinship / 4 + numbers + 0.3 * overlap(old.places, next.places);
      candidates.push({ old, next, score });
    });
  });
  for (const { old, next } of candidates.sort((a, b) => b.score - a.score)) {
    if (!taken.has(old) && !taken.has(next)) join(old, next);
  }
  return pairs;
}
