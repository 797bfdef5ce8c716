/** Remembers what is playing, and turns each new piece into a plan for swapping to it. */
import { compile, type Compiled } from './compiler/compile.ts';
import { Directory, type Tenancy } from './compiler/directory.ts';
import { Heap, type Block } from './compiler/heap.ts';
import { Store, countName } from './compiler/lines.ts';
import type { FadeOrder, LineCopy, Plan, Probe } from './compiler/program.ts';
import { CELL } from './compiler/statement.ts';
import type { Span } from './errors.ts';
import { hasIdentity, isGlobal, type Graph, type Node, type Piece } from './graph/graph.ts';
import { DEFAULT_FADE_SECONDS } from './limits.ts';
import { Fades } from './match/fades.ts';
import { assignIdentities, sow } from './match/identity.ts';
import { match, type Restart } from './match/match.ts';
import { transition } from './match/transition.ts';

export interface SwapOptions {
  /** In seconds; overrides the piece's own `fade`. 0 swaps on the very sample. */
  readonly fade?: number;
  readonly restart?: Restart;
  /** Ignores the piece's `sync`. */
  readonly now?: boolean;
}

export interface VoiceInfo {
  readonly span: Span;
  readonly label: string | undefined;
  readonly muted: boolean;
  /** The uids of its speaker probes, one for each output channel. */
  readonly speakers: readonly number[];
}

/** What an editor needs to know about an evaluation. */
export interface Summary {
  /** Calls that carry on from the piece before, and calls that start afresh. One call may be in both. */
  readonly kept: readonly Span[];
  readonly fresh: readonly Span[];
  readonly voices: readonly VoiceInfo[];
  readonly probes: readonly Probe[];
  /** Devices that the piece uses, such as `input`. */
  readonly needs: readonly string[];
  readonly channels: number;
  /** Nodes that play during the fade, and bytes reserved then. */
  readonly nodes: number;
  readonly stateBytes: number;
}

export interface Proposal {
  readonly plan: Plan;
  readonly summary: Summary;
  /** Call when the plan goes to the engine. A proposal that is dropped changes nothing. */
  accept(): void;
}

interface Playing {
  readonly piece: Piece;
  /** The piece, with whatever was still fading out when it came in. */
  readonly graph: Graph;
  /** By the id of each program that the engine may be running. */
  readonly directories: ReadonlyMap<number, Directory>;
  readonly blocks: ReadonlyMap<string, Block>;
}

/** A session as plain data. With its piece evaluated again, another session can take over from it. */
export interface Memo {
  readonly lastUid: number;
  readonly lastId: number;
  /** The uid and stream of each node of the piece. */
  readonly identities: Float64Array;
  readonly programs: readonly { id: number; base: number; tenancies: readonly Tenancy[] }[];
  readonly blocks: ReadonlyMap<string, Block>;
}

function summarise(
  piece: Piece,
  counterparts: ReadonlyMap<Node, Node>,
): Omit<Summary, 'probes' | 'nodes' | 'stateBytes'> {
  const calls = piece.nodes.filter(
    (node) => hasIdentity(node) && !isGlobal(node) && node.origin.unit !== 'voice',
  );
  const spans = (kept: boolean): Span[] => [
    ...new Set(calls.filter((node) => counterparts.has(node) === kept).map((node) => node.origin.site.span)),
  ];
  return {
    kept: spans(true),
    fresh: spans(false),
    voices: piece.voices.map(({ span, label, muted, speakers }) => ({
      span,
      label,
      muted,
      speakers: speakers.map((node) => node.uid),
    })),
    needs: [...new Set(piece.nodes.flatMap((node) => node.kernel.needs ?? []))],
    channels: piece.channels,
  };
}

function lineCopies({ moved }: Store, { directory }: Compiled, old: Playing | undefined): LineCopy[] {
  return moved.map(({ uid, formerUid, name, from, to }) => ({
    from: { address: from.address, length: from.bytes / CELL },
    to: {
      address: to.address,
      length: to.bytes / CELL,
      count: directory.find(uid, countName(name))?.address as number,
    },
    counts: Object.fromEntries(
      [...(old?.directories ?? [])].flatMap(([id, source]) => {
        const count = source.find(formerUid, countName(name));
        return count ? [[id, count.address]] : [];
      }),
    ),
  }));
}

export class Session {
  private playing: Playing | undefined;
  private lastUid = 0;
  /** Numbers plans, programs and fades. */
  private lastId = 0;
  private readonly finished = new Set<number>();

  constructor(readonly sr: number) {}

  /** Tells the session that the engine has played these fades to their end. */
  fadesEnded(fades: readonly number[]): void {
    for (const fade of fades) this.finished.add(fade);
  }

  memo(): Memo | undefined {
    if (!this.playing) return undefined;
    const { piece, directories, blocks } = this.playing;
    const identities = new Float64Array(2 * piece.nodes.length);
    piece.nodes.forEach(({ uid, stream }, i) => identities.set([uid, stream], 2 * i));
    const programs = [...directories].map(([id, { base, tenancies }]) => ({ id, base, tenancies }));
    return { lastUid: this.lastUid, lastId: this.lastId, identities, programs, blocks };
  }

  /** Fades under way end at the next swap. Without the very same piece, that swap starts afresh. */
  resume({ lastUid, lastId, identities, programs, blocks }: Memo, piece: Piece | undefined): void {
    [this.lastUid, this.lastId] = [lastUid, lastId];
    if (!piece || 2 * piece.nodes.length !== identities.length) return;
    piece.nodes.forEach((node, i) => {
      [node.uid, node.stream] = identities.subarray(2 * i, 2 * i + 2);
      sow(node, piece.settings.seed);
    });
    const directories = new Map(
      programs.map(({ id, base, tenancies }) => [id, new Directory(base, tenancies)]),
    );
    this.playing = { piece, graph: piece, directories, blocks };
  }

  private fadeInto(
    old: Graph,
    piece: Piece,
    heirs: Map<number, number>,
    options: SwapOptions,
  ): { graph: Graph; fades: FadeOrder[] } | undefined {
    const asked = options.fade ?? piece.settings.fade;
    if (asked === 0) return undefined;
    const fades = new Fades(old, {
      seconds: asked ?? DEFAULT_FADE_SECONDS,
      onBeat: asked === undefined && Boolean(piece.settings.sync) && !options.now,
      ended: this.finished,
      nextNumber: () => ++this.lastId,
    });
    const graph = transition(old, piece, heirs, fades, (node) => {
      heirs.set(++this.lastUid, node.uid);
      node.uid = this.lastUid;
    });
    const orders = fades.orders(graph, this.sr);
    return orders.length ? { graph, fades: orders } : undefined;
  }

  /** Throws a `PieceError` if the piece is past a limit. */
  propose(piece: Piece, options: SwapOptions = {}): Proposal {
    const old = this.playing;
    const counterparts = old ? match(old.piece, piece, options.restart) : new Map<Node, Node>();
    const { heirs, lastUid } = assignIdentities(piece, counterparts, this.lastUid);
    this.lastUid = lastUid;
    const fading = old && this.fadeInto(old.graph, piece, heirs, options);

    const store = new Store(new Heap(old?.blocks ?? new Map()), heirs);
    const plain = compile(piece, ++this.lastId, this.sr, store);
    store.counting = false;
    const entry = fading ? compile(fading.graph, ++this.lastId, this.sr, store) : plain;
    const graph = fading?.graph ?? piece;
    const plan: Plan = {
      id: ++this.lastId,
      memoryBytes: store.heap.end,
      entry: entry.program,
      moves: Object.fromEntries(
        [...(old?.directories ?? [])].map(([id, directory]) => [
          id,
          entry.directory.movesFrom(directory, heirs, false),
        ]),
      ),
      lineCopies: lineCopies(store, entry, old),
      uploads: store.uploads,
      newLines: Uint32Array.from(store.newLines),
      fades: fading?.fades ?? [],
      settled: fading && {
        program: plain.program,
        moves: plain.directory.movesFrom(entry.directory, new Map(), true),
      },
      sync: options.now ? undefined : piece.settings.sync,
    };
    return {
      plan,
      summary: {
        ...summarise(piece, counterparts),
        probes: plain.program.probes,
        nodes: graph.nodes.length,
        stateBytes: store.heap.usedBytes,
      },
      accept: () => {
        this.playing = {
          piece,
          graph,
          directories: new Map([entry, plain].map(({ program, directory }) => [program.id, directory])),
          blocks: store.heap.blocks,
        };
        for (const fade of this.finished)
          if (!plan.fades.some((order) => order.fade === fade)) this.finished.delete(fade);
      },
    };
  }
}
