/** The graph that a piece evaluates to. One node is one kernel on one channel. */
import { kernel, type Kernel, type Options, type Tick } from '../dsp/kernel.ts';
import { Val, val } from '../dsp/value.ts';
import type { Span } from '../errors.ts';

export interface Port {
  readonly node: Node;
  readonly index: number;
}

/** One channel of a signal. */
export type Channel = number | Port;

/** A place in the text where something is called or played. */
export interface Site {
  readonly span: Span;
  readonly args: readonly Span[];
  /** The variable that the surrounding expression is assigned to. */
  readonly variable?: string;
  readonly label?: string;
}

/** Where a node came from; shared by all channels of one step of one call. */
export interface Origin {
  readonly site: Site;
  /** The unit that the piece called. */
  readonly unit: string;
  /** Which part of that unit this is. Only nodes of one role can be each other's counterparts. */
  readonly role: string;
  /** A hash of the call's constant arguments; 0 if it has none. */
  readonly numbers: number;
}

export interface Node {
  readonly kernel: Kernel;
  readonly options: Options;
  /** `options` and `listLengths` as text, for comparing. */
  readonly variant: string;
  /** The kernel's inputs, then the channels of each list, then the seed if it is seeded. */
  readonly inputs: Channel[];
  readonly listLengths: readonly number[];
  readonly origin: Origin;
  /** The name given by `.id()` to this node or to one downstream, and how many units away. */
  id: { readonly name: string; readonly distance: number } | undefined;
  /** Who owns the state. A node that carries on across an edit keeps it. */
  uid: number;
  /** Which random stream of its unit the node draws from. */
  stream: number;
}

export interface Voice {
  /** The statement that plays it. */
  readonly span: Span;
  readonly label: string | undefined;
  readonly muted: boolean;
  readonly speakers: readonly Node[];
}

/** What a piece sets for itself as a whole. */
export interface Settings {
  seed: number;
  fade?: number;
  /** The swap waits for a multiple of this many beats. */
  sync?: number;
}

export interface Graph {
  /** Every node follows its inputs, except that `previous` may come before its own. */
  readonly nodes: readonly Node[];
  /** Nodes that run for their effect. */
  readonly sinks: readonly Node[];
  readonly channels: number;
}

export interface Piece extends Graph {
  readonly text: string;
  readonly voices: readonly Voice[];
  readonly settings: Readonly<Settings>;
}

/** Its input one sample ago: the only way round a loop. The compiler writes the state at the sample's end. */
export const previous = kernel({
  name: 'previous',
  inputs: ['x'],
  tick: (k) => k.state('last').get(),
});

export const hasState = (node: Node): boolean => !node.kernel.stateless;

/** Whether the node belongs to the piece as a whole, as the clocks do, and has no place in the text. */
export const isGlobal = (node: Node): boolean => node.origin.site.span.to === 0;

/** Whether an edit must find the node's counterpart: it has state or a random draw to keep. */
export const hasIdentity = (node: Node): boolean => hasState(node) || Boolean(node.kernel.seeded);

export function copyNode(node: Node, inputs: Channel[]): Node {
  const { kernel, options, variant, listLengths, origin, id, uid, stream } = node;
  return { kernel, options, variant, inputs, listLengths, origin, id, uid, stream };
}

export function plainNode(kernel: Kernel, inputs: Channel[], origin: Origin): Node {
  return {
    kernel,
    options: {},
    variant: '',
    inputs,
    listLengths: [],
    origin,
    id: undefined,
    uid: 0,
    stream: 0,
  };
}

/** The results of a pure kernel whose inputs are all numbers; otherwise undefined. */
export function fold(
  k: Kernel,
  inputs: readonly Channel[],
  options: Options,
  sr: number,
): number[] | undefined {
  if (k.stateless !== 'pure' || !inputs.every((input) => typeof input === 'number')) return undefined;
  const values = inputs.map(val);
  const named = Object.fromEntries(k.inputs.map((name, i) => [name, values[i]]));
  const result = k.tick({ sr, seed: values[values.length - 1] } as Tick, named, options);
  const results = k.outputs ? k.outputs.map((name) => (result as Record<string, unknown>)[name]) : [result];
  if (results.some((r) => r instanceof Val && !r.constant)) return undefined;
  return results.map((r) => val(r as Val | number).numbers[0]);
}

/** Thrown by `reachable` for a loop with no `previous` in it. */
export class InstantLoop extends Error {
  constructor(readonly nodes: readonly Node[]) {
    super('The graph has a loop with no delay.');
  }
}

/** Everything that `roots` depend on, each node after its inputs. */
export function reachable(roots: readonly Node[]): Node[] {
  const order: Node[] = [];
  const finished = new Map<Node, boolean>();
  const pending = [...roots];
  for (const root of pending) {
    if (finished.has(root)) continue;
    const path = [root];
    const next = [0];
    finished.set(root, false);
    while (path.length) {
      const node = path[path.length - 1];
      const input = node.inputs[next[next.length - 1]++];
      if (input === undefined) {
        finished.set(node, true);
        order.push(node);
        path.pop();
        next.pop();
      } else if (typeof input === 'number') {
        continue;
      } else if (node.kernel === previous) {
        pending.push(input.node);
      } else if (!finished.has(input.node)) {
        finished.set(input.node, false);
        path.push(input.node);
        next.push(0);
      } else if (!finished.get(input.node)) {
        throw new InstantLoop(path.slice(path.indexOf(input.node)));
      }
    }
  }
  return order;
}
