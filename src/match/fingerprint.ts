/** Hashes that say how alike two nodes are, from everything upstream of them. */
import { hashNumber, hashText, hashWords } from '../dsp/integer.ts';
import { isGlobal, previous, type Node } from '../graph/graph.ts';

/** Each round sees one more turn around a feedback loop. */
const ROUNDS = 3;

export interface Fingerprint {
  /** Equal for identical structure. */
  exact: number;
  /** Equal for the same structure with other numbers. */
  shape: number;
  /** The kernel and its own constants, whatever feeds it. */
  readonly own: number;
}

/** How many of a node's inputs are its own: not the seed, nor the tempo, which would make every voice look edited. */
export const writtenInputs = (node: Node): number =>
  isGlobal(node) ? 0 : node.inputs.length - (node.kernel.seeded ? 1 : 0);

export function fingerprints(nodes: readonly Node[]): Map<Node, Fingerprint> {
  const texts = new Map<string, number>();
  const text = (s: string): number => texts.get(s) ?? (texts.set(s, hashText(s)).get(s) as number);
  const prints = new Map<Node, Fingerprint>();
  for (const node of nodes) {
    let own = hashWords(text(node.kernel.name), text(node.variant));
    for (let i = 0; i < writtenInputs(node); i++) {
      const input = node.inputs[i];
      own = hashWords(own, typeof input === 'number' ? hashNumber(input) : 1);
    }
    prints.set(node, { own, exact: own, shape: text(node.kernel.name) });
  }
  const rounds = nodes.some((node) => node.kernel === previous) ? ROUNDS : 1;
  for (let round = 0; round < rounds; round++) {
    // Loops are closed between rounds, so that the order of nodes cannot matter.
    const closing: [Fingerprint, number, number][] = [];
    for (const node of nodes) {
      if (node.kernel === previous || isGlobal(node)) continue;
      const print = prints.get(node) as Fingerprint;
      print.exact = print.own;
      print.shape = text(node.kernel.name);
      for (const input of node.inputs) {
        if (typeof input === 'number') continue;
        const source = prints.get(input.node) as Fingerprint;
        print.exact = hashWords(print.exact + input.index, source.exact);
        print.shape = hashWords(print.shape + input.index, source.shape);
      }
    }
    if (round === rounds - 1) break;
    for (const node of nodes) {
      const [input] = node.inputs;
      if (node.kernel !== previous || typeof input === 'number') continue;
      const source = prints.get(input.node) as Fingerprint;
      closing.push([prints.get(node) as Fingerprint, source.exact, source.shape]);
    }
    for (const [print, exact, shape] of closing)
      [print.exact, print.shape] = [hashWords(1, exact), hashWords(2, shape)];
  }
  return prints;
}
