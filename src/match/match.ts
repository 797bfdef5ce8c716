/** Finds, for each node of a new piece that has something to keep, its counterpart in the playing one. */
import { hasIdentity, isGlobal, type Node, type Piece } from '../graph/graph.ts';
import { transportKernel } from '../graph/transport.ts';
import { outputChannel, speaker } from '../graph/voices.ts';
import { collect } from './collect.ts';
import type { Fingerprint } from './fingerprint.ts';
import { describeSide, pairStrands, type Side, type Strand } from './pair-voices.ts';
import { mapText } from './text-map.ts';

/** Restart everything, or the voices whose statement holds this offset of the new text. */
export type Restart = 'all' | number;

/** What two nodes must have in common under one kind of evidence; undefined if the node has none. */
type Evidence = (node: Node, side: Side) => string | number | undefined;

const print = (node: Node, side: Side): Fingerprint => side.prints.get(node) as Fingerprint;
const exact: Evidence = (node, side) => print(node, side).exact;
const shape: Evidence = (node, side) => print(node, side).shape;
const place: Evidence = (node, side) => side.place(node);
const numbers: Evidence = (node) => node.origin.numbers || undefined;
const variable: Evidence = (node) => node.origin.site.variable;
const unit: Evidence = (node) => node.origin.unit;
const name: Evidence = (node) => node.id?.name;
const distance: Evidence = (node) => node.id?.distance;

/** Strongest first. Nodes that tie are paired in the order that they were made. */
const CERTAIN_WITHIN_VOICE: readonly (readonly Evidence[])[] = [
  [exact, numbers, place],
  [exact, numbers],
  [exact, place],
  [numbers, place],
  [numbers, unit],
  [exact, variable],
  [place],
];
const LIKELY_WITHIN_VOICE: readonly (readonly Evidence[])[] = [
  [exact],
  [numbers],
  [shape, variable],
  [shape],
  [variable],
  [unit],
  [],
];

/** A node that moved to another voice needs stronger evidence. */
const CERTAIN_ACROSS_VOICES: readonly (readonly Evidence[])[] = [
  [exact, place],
  [exact, numbers],
  [exact, variable],
];
const LIKELY_ACROSS_VOICES: readonly (readonly Evidence[])[] = [
  [place, variable],
  [shape, variable],
];

const roleOf = (node: Node): string =>
  node.kernel === speaker ? `speaker ${outputChannel(node)}` : node.origin.role;

class Matcher {
  /** New node to old. One old node may be continued by several, when an edit spells out a shared value. */
  readonly counterparts = new Map<Node, Node>();
  private readonly claimed = new Set<Node>();

  constructor(
    private readonly before: Side,
    private readonly after: Side,
    private readonly fresh: ReadonlySet<Node>,
  ) {}

  private open(node: Node): boolean {
    return hasIdentity(node) && !this.counterparts.has(node) && !this.fresh.has(node);
  }

  private link(next: Node, old: Node): void {
    this.counterparts.set(next, old);
    this.claimed.add(old);
  }

  private namedApart(a: Node, b: Node): boolean {
    return a.id?.distance === 0 && b.id?.distance === 0 && a.id.name !== b.id.name;
  }

  byEvidence(
    oldNodes: readonly Node[],
    newNodes: readonly Node[],
    passes: readonly (readonly Evidence[])[],
  ): void {
    let [olds, nexts] = [oldNodes, newNodes];
    for (const pass of passes) {
      olds = olds.filter((node) => hasIdentity(node) && !this.claimed.has(node));
      nexts = nexts.filter((node) => this.open(node));
      if (!olds.length || !nexts.length) return;
      const key = (node: Node, side: Side): string | undefined => {
        let text = roleOf(node);
        for (const evidence of pass) {
          const found = evidence(node, side);
          if (found === undefined) return undefined;
          text += ` ${found}`;
        }
        return text;
      };
      const waiting = collect([...olds].reverse(), (node) => key(node, this.before));
      for (const next of nexts) {
        const queue = waiting.get(key(next, this.after) ?? '');
        if (queue?.length && !this.namedApart(next, queue[queue.length - 1]))
          this.link(next, queue.pop() as Node);
      }
    }
  }

  /** Walks two identical strands in step. */
  inStep(old: Strand, next: Strand): void {
    const seen = new Set<Node>();
    const pending = next.roots.map((root, i): [Node, Node | undefined] => [root, old.roots[i]]);
    for (const [mine, theirs] of pending) {
      if (seen.has(mine) || mine.kernel !== theirs?.kernel) continue;
      seen.add(mine);
      const movable = mine.kernel !== speaker || roleOf(mine) === roleOf(theirs);
      const spokenFor =
        this.namedApart(mine, theirs) || (theirs.id !== undefined && this.claimed.has(theirs));
      if (this.open(mine) && movable && !spokenFor) this.link(mine, theirs);
      mine.inputs.forEach((input, i) => {
        const other = theirs.inputs[i];
        if (typeof input === 'object' && typeof other === 'object') pending.push([input.node, other.node]);
      });
    }
  }
}

/** The nodes that a restart leaves unmatched. A plot or a picture of them does not hold them back; another voice does. */
function restarted(
  { piece, strands }: Side,
  restart: Restart | undefined,
  restarts: (strand: Strand) => boolean,
): Set<Node> {
  if (restart === 'all') return new Set(piece.nodes.filter((node) => node.kernel !== transportKernel));
  const fresh = new Set(
    strands.filter(restarts).flatMap((strand) => strand.nodes.filter((node) => !isGlobal(node))),
  );
  for (const strand of strands)
    if (strand.voice && !restarts(strand)) for (const node of strand.nodes) fresh.delete(node);
  return fresh;
}

export function match(old: Piece, next: Piece, restart?: Restart): Map<Node, Node> {
  const moved = mapText(old.text, next.text);
  const before = describeSide(old, (offset) => offset);
  const after = describeSide(next, (offset) => moved.get(offset));
  const restarts = ({ voice }: Strand): boolean =>
    typeof restart === 'number'
      ? voice !== undefined && voice.span.from <= restart && restart <= voice.span.to
      : restart === 'all';
  const matcher = new Matcher(before, after, restarted(after, restart, restarts));

  const named = (piece: Piece): Node[] => piece.nodes.filter((node) => node.id);
  const heads = (piece: Piece): Node[] => named(piece).filter((node) => node.id?.distance === 0);
  const global = (piece: Piece): Node[] => piece.nodes.filter(isGlobal);
  matcher.byEvidence(global(old), global(next), [[]]);
  matcher.byEvidence(heads(old), heads(next), [[name, exact], [name]]);
  matcher.byEvidence(
    named(old),
    named(next),
    [...CERTAIN_WITHIN_VOICE, ...LIKELY_WITHIN_VOICE.slice(0, -1), [distance]].map((pass) => [name, ...pass]),
  );

  const pairs = pairStrands(before, after, restarts);
  for (const pair of pairs) if (pair.identical) matcher.inStep(pair.old, pair.next);
  // Whatever is recognised for certain is settled before any voice starts to guess.
  for (const pair of pairs) matcher.byEvidence(pair.old.nodes, pair.next.nodes, CERTAIN_WITHIN_VOICE);
  matcher.byEvidence(
    old.nodes,
    next.nodes.filter((node) => node.kernel !== speaker),
    CERTAIN_ACROSS_VOICES,
  );
  for (const pair of pairs) matcher.byEvidence(pair.old.nodes, pair.next.nodes, LIKELY_WITHIN_VOICE);
  matcher.byEvidence(
    old.nodes,
    next.nodes.filter((node) => node.kernel !== speaker),
    LIKELY_ACROSS_VOICES,
  );
  return matcher.counterparts;
}
