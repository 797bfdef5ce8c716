/**
 * Plays a plan on a memory of its own, away from the audio thread. That measures its load, and makes the
 * browser compile and optimise the code, which it then shares with the worklet's copy of the same bytes.
 */
import type { Plan } from '../src/compiler/program.ts';
import { BLOCK } from '../src/dsp/memory-map.ts';
import type { Loaded, Memory } from './memory.ts';

/** The share of real time above which a piece would drop out. */
export const MOST_LOAD = 0.8;
/** A piece this light is safe before the optimiser has even seen it. */
const SURELY_LIGHT = 0.35;
/** Enough blocks to span a coarse timer and work done at control rate. */
const WINDOW_BLOCKS = 6;
const PATIENCE_MS = 1200;

/** Its instances must stay referenced while the plan plays, or the optimised code could be collected. */
export class Rehearsal {
  readonly entry: Loaded;
  readonly settled: Loaded;

  constructor(
    plan: Plan,
    private readonly sr: number,
    memory: Memory,
  ) {
    memory.reserve(plan.memoryBytes);
    this.entry = memory.load(plan.entry);
    this.settled = plan.settled ? memory.load(plan.settled.program) : this.entry;
    memory.install(this.entry.program);
    memory.install(this.settled.program);
  }

  private window({ render, sweep }: Loaded): number {
    const start = performance.now();
    const budget = (WINDOW_BLOCKS * BLOCK * 1000) / this.sr;
    let blocks = 0;
    do {
      render(BLOCK);
      sweep();
    } while (++blocks < WINDOW_BLOCKS && performance.now() - start < 4 * budget);
    return ((performance.now() - start) / budget) * (WINDOW_BLOCKS / blocks);
  }

  /** The program's share of real time, waiting for the optimiser only if that could change the verdict. */
  load(program: Loaded): number {
    const start = performance.now();
    let best = this.window(program);
    for (let spent = 0; best > SURELY_LIGHT && spent < PATIENCE_MS; spent = performance.now() - start) {
      best = Math.min(best, this.window(program));
      if (best < MOST_LOAD && spent > PATIENCE_MS / 6) break;
    }
    return best;
  }
}
