/**
 * The graph that plays during a fade. It holds old and new at once: a node that carries on exists only
 * once, and each of its inputs that changed glides from the old source to the new.
 */
import { NOWHERE } from '../graph/builder.ts';
import {
  InstantLoop,
  copyNode,
  hasState,
  isGlobal,
  plainNode,
  reachable,
  type Channel,
  type Graph,
  type Node,
  type Origin,
} from '../graph/graph.ts';
import { transportKernel } from '../graph/transport.ts';
import { speaker } from '../graph/voices.ts';
import type { FadeRef, Fades } from './fades.ts';
import { glide, ramp } from './glide.ts';

const same = (a: Channel, b: Channel): boolean =>
  typeof a === 'number' || typeof b === 'number' ? Object.is(a, b) : a.node === b.node && a.index === b.index;

class Merger {
  private readonly interned = new Map<string, Node>();
  private readonly numbers = new Map<unknown, number>();
  private readonly glideOrigins = new Map<string, Origin>();
  /** Nodes with state, by uid. */
  readonly owners = new Map<number, Node>();

  constructor(private readonly fades: Fades) {}

  private number(thing: unknown): number {
    return this.numbers.get(thing) ?? (this.numbers.set(thing, this.numbers.size).get(thing) as number);
  }

  /** Equal stateless nodes become one, so that an untouched expression needs no glide. */
  private intern(node: Node): Node {
    let key = `${this.number(node.kernel)} ${node.variant}`;
    for (const input of node.inputs) {
      key +=
        typeof input === 'number'
          ? ` ${Object.is(input, -0) ? '-0' : input}`
          : ` ${this.number(input.node)}:${input.index}`;
    }
    return this.interned.get(key) ?? (this.interned.set(key, node).get(key) as Node);
  }

  /** Copies a graph in, and gives the function that translates its channels. */
  absorb(graph: Graph): (channel: Channel) => Channel {
    const copies = new Map<Node, Node>();
    const ended = new Map<Node, Channel>();
    const translate = (c: Channel): Channel =>
      typeof c === 'number' ? c : (ended.get(c.node) ?? { node: copies.get(c.node) as Node, index: c.index });
    for (const node of graph.nodes) {
      if (hasState(node)) {
        if (!this.owners.has(node.uid)) this.owners.set(node.uid, copyNode(node, []));
        copies.set(node, this.owners.get(node.uid) as Node);
        continue;
      }
      const progress = node.inputs[2];
      const over =
        node.kernel === glide &&
        typeof progress === 'object' &&
        this.fades.finished(progress.node.options.fade as number);
      if (over) ended.set(node, translate(node.inputs[1]));
      else copies.set(node, this.intern(copyNode(node, node.inputs.map(translate))));
    }
    return translate;
  }

  glide(from: Channel, to: Channel, owner: Node, input: number, fade: FadeRef): Channel {
    if (same(from, to)) return to;
    // A glide that is on its way there already keeps its own pace.
    if (typeof from === 'object' && from.node.kernel === glide && same(from.node.inputs[1], to)) return from;
    const rampOrigin = { site: NOWHERE, unit: 'fade', role: 'ramp', numbers: 0 };
    const progress = this.intern({
      ...plainNode(ramp, [], rampOrigin),
      options: { ...fade },
      variant: String(fade.fade),
    });
    const role = `${owner.origin.role}/glide/${Math.min(input, owner.kernel.inputs.length)}/${fade.fade}`;
    const key = `${this.number(owner.origin.site)} ${role}`;
    if (!this.glideOrigins.has(key)) this.glideOrigins.set(key, { ...owner.origin, role });
    const origin = this.glideOrigins.get(key) as Origin;
    return {
      node: this.intern(plainNode(glide, [from, to, { node: progress, index: 0 }], origin)),
      index: 0,
    };
  }
}

/** Whether a voice follows the beat and takes up no sound that is already under way. */
function startsOnTheClock(voice: Node, survives: (node: Node) => boolean): boolean {
  const nodes = reachable([voice]);
  return (
    nodes.some((node) => node.kernel === transportKernel) &&
    !nodes.some((node) => survives(node) && !isGlobal(node))
  );
}

function merge(old: Graph, next: Graph, heirs: ReadonlyMap<number, number>, fades: Fades): Graph {
  const merger = new Merger(fades);
  const fromNew = merger.absorb(next);
  const fromOld = merger.absorb(old);
  const olds = new Map(old.nodes.filter(hasState).map((node) => [node.uid, node]));
  const playing = new Set(olds.keys());
  const survives = (node: Node): boolean => playing.has(node.uid) || heirs.has(node.uid);
  const sinks = next.sinks.map((node) => (fromNew({ node, index: 0 }) as { node: Node }).node);

  for (const node of next.nodes.filter(hasState)) {
    const { kernel } = node;
    const was = olds.get(node.uid);
    olds.delete(node.uid);
    const inputs = node.inputs.map((input, i) => {
      const to = fromNew(input);
      const name: string | undefined = kernel.inputs[i];
      const isSeed = kernel.seeded && i === node.inputs.length - 1;
      if (was)
        return isSeed || kernel.steps?.includes(name)
          ? to
          : merger.glide(fromOld(was.inputs[i]), to, node, i, fades.main);
      if (name === undefined || name !== kernel.fadesIn) return to;
      if (kernel === speaker) {
        const downbeat = fades.downbeat && startsOnTheClock(node, survives) ? fades.downbeat : undefined;
        return merger.glide(0, to, node, i, downbeat ?? fades.main);
      }
      return heirs.has(node.uid) ? to : merger.glide(0, to, node, i, fades.quick);
    });
    (merger.owners.get(node.uid) as Node).inputs.push(...inputs);
  }

  for (const node of olds.values()) {
    const copy = merger.owners.get(node.uid) as Node;
    copy.inputs.push(...node.inputs.map(fromOld));
    if (node.kernel !== speaker || copy.inputs[0] === 0) continue;
    copy.inputs[0] = merger.glide(copy.inputs[0], 0, node, 0, fades.main);
    sinks.push(copy);
  }
  const channels = sinks.reduce(
    (most, s) => (s.kernel === speaker ? Math.max(most, (s.inputs[2] as number) + 1) : most),
    next.channels,
  );
  return { nodes: reachable(sinks), sinks, channels };
}

/**
 * Merges `next` into what is playing. If old and new order two shared nodes differently, the merged
 * graph would loop with no delay; `separate` must then give the new node a uid of its own.
 */
export function transition(
  old: Graph,
  next: Graph,
  heirs: ReadonlyMap<number, number>,
  fades: Fades,
  separate: (node: Node) => void,
): Graph {
  for (;;) {
    try {
      return merge(old, next, heirs, fades);
    } catch (error) {
      if (!(error instanceof InstantLoop)) throw error;
      const playing = new Set(old.nodes.filter(hasState).map((node) => node.uid));
      const looped = error.nodes.filter((node) => hasState(node) && playing.has(node.uid));
      // Every channel of the same call is in the same knot.
      const origins = new Set(looped.map((node) => `${node.origin.site.span.from} ${node.origin.role}`));
      const knotted = next.nodes.filter(
        (n) =>
          hasState(n) && playing.has(n.uid) && origins.has(`${n.origin.site.span.from} ${n.origin.role}`),
      );
      if (!knotted.length) throw error;
      knotted.forEach(separate);
    }
  }
}
