/** Numbers the fades of one edit and sets their lengths, and those of earlier fades still under way. */
import type { FadeOrder } from '../compiler/program.ts';
import { FADE_SLOTS } from '../dsp/memory-map.ts';
import type { Graph } from '../graph/graph.ts';
import { DEFAULT_FADE_SECONDS } from '../limits.ts';
import { ramp } from './glide.ts';

/** With more fades than this under way, the oldest are hurried, which keeps the graph bounded. */
const MOST_FADES = 6;
const HURRIED_SECONDS = 0.06;
const DOWNBEAT_SECONDS = 0.001;

/** A fade by its number, and the cell of the engine that times it. */
export interface FadeRef {
  readonly fade: number;
  readonly slot: number;
}

/** The fades that a graph still depends on, oldest first. */
function fadesOf(graph: Graph): FadeRef[] {
  const refs = graph.nodes
    .filter((node) => node.kernel === ramp)
    .map((node) => node.options as unknown as FadeRef);
  return refs.sort((a, b) => a.fade - b.fade);
}

export interface FadeRequest {
  readonly seconds: number;
  /** The edit lands on a beat and asks for no fade of its own. */
  readonly onBeat: boolean;
  /** Fades that the engine has played to their end. */
  readonly ended: ReadonlySet<number>;
  nextNumber(): number;
}

export class Fades {
  /** Paces the edit. */
  readonly main: FadeRef;
  /** A short one, for what must merely not click. */
  readonly quick: FadeRef;
  /** For a rhythmic voice that enters on a beat, whose first attack must be heard. */
  readonly downbeat: FadeRef | undefined;
  private readonly lengths = new Map<number, number>();
  private readonly dropped: ReadonlySet<number>;

  constructor(playing: Graph, { seconds, onBeat, ended, nextNumber }: FadeRequest) {
    const running = fadesOf(playing);
    // Fades pile up only while the engine is not advancing, and then nobody hears one cut short.
    const excess = running.slice(0, Math.max(0, running.length - FADE_SLOTS / 2));
    this.dropped = new Set([...ended, ...excess.map((ref) => ref.fade)]);
    const taken = new Set(running.map((ref) => ref.slot));
    const free = Array.from({ length: FADE_SLOTS }, (_, slot) => slot).filter((slot) => !taken.has(slot));
    const begin = (length: number): FadeRef => {
      const fade = nextNumber();
      this.lengths.set(fade, Math.min(length, seconds));
      return { fade, slot: free.shift() as number };
    };
    this.main = begin(seconds);
    this.quick = seconds > DEFAULT_FADE_SECONDS ? begin(DEFAULT_FADE_SECONDS) : this.main;
    this.downbeat = onBeat ? begin(DOWNBEAT_SECONDS) : undefined;
  }

  /** Whether an earlier fade is over, so that its old side can go. */
  finished(fade: number): boolean {
    return this.dropped.has(fade);
  }

  /** What the engine must time for the merged graph. */
  orders(merged: Graph, sr: number): FadeOrder[] {
    return fadesOf(merged).map((ref, i, all) => {
      const seconds =
        this.lengths.get(ref.fade) ?? (i < all.length - MOST_FADES ? HURRIED_SECONDS : Infinity);
      return { ...ref, frames: Math.max(1, Math.round(seconds * sr)) };
    });
  }
}
