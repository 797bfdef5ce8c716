/** Gives each node of a new piece its owner of state and its random stream. */
import { hashNumber, hashText, hashWords } from '../dsp/integer.ts';
import { hasIdentity, type Node, type Piece } from '../graph/graph.ts';

export interface Identities {
  /** Nodes that start from a copy of another's state, which may go on running beside them: new uid to old. */
  readonly heirs: Map<number, number>;
  readonly lastUid: number;
}

/** Gives a seeded node the seed of its stream. */
export function sow({ kernel, inputs, origin, stream }: Node, seed: number): void {
  if (kernel.seeded)
    inputs[inputs.length - 1] = hashWords(hashWords(hashNumber(seed), hashText(origin.role)), stream);
}

/**
 * A node that can run in its counterpart's place takes its uid. Streams are numbered within each unit,
 * in the order of the text, so that a change to one unit's insides never alters another's randomness.
 */
export function assignIdentities(
  piece: Piece,
  counterparts: ReadonlyMap<Node, Node>,
  lastUid: number,
): Identities {
  const heirs = new Map<number, number>();
  const shared = new Set<number>();
  const taken = new Set<string>();
  const nextStream = new Map<string, number>();
  for (const [node, old] of counterparts)
    if (node.kernel.seeded) taken.add(`${node.origin.role} ${old.stream}`);

  for (const node of piece.nodes) {
    if (!hasIdentity(node)) continue;
    const old = counterparts.get(node);
    if (old && old.kernel === node.kernel && old.variant === node.variant && !shared.has(old.uid)) {
      shared.add((node.uid = old.uid));
    } else {
      node.uid = ++lastUid;
      if (old) heirs.set(node.uid, old.uid);
    }
    if (!node.kernel.seeded) continue;
    const { role } = node.origin;
    if (old) {
      node.stream = old.stream;
    } else {
      node.stream = nextStream.get(role) ?? 0;
      while (taken.has(`${role} ${node.stream}`)) node.stream++;
      nextStream.set(role, node.stream + 1);
    }
    sow(node, piece.settings.seed);
  }
  return { heirs, lastUid };
}
