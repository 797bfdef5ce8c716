/**
 * Plays a plan on a memory of its own, away from the audio thread. That measures its load, and makes the
 * browser compile and optimise the code, which the worklet then shares.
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
/** How long to wait for faster code: for a piece that would play without it, and for one that would not. */
const [COURTESY_MS, PATIENCE_MS] = [100, 1200];

/** Its instances must stay referenced while the plan plays, or the optimised code could be collected. */
export class Rehearsal {
  private readonly entry: Loaded;
  private readonly settled: Loaded;

  constructor(
    private readonly plan: Plan,
    private readonly sr: number,
    memory: Memory,
  ) {
    memory.reserve(plan.memoryBytes);
    this.entry = memory.load(plan.entry);
    this.settled = plan.settled ? memory.load(plan.settled.program) : this.entry;
    memory.install(this.entry.program);
    memory.install(this.settled.program);
  }

  /** The plan with modules in place of bytes, which spares an engine that can be sent them from checking the code again. */
  get compiled(): Plan {
    const { plan } = this;
    const [entry, program] = [this.entry, this.settled].map(({ program, module }) => ({
      ...program,
      wasm: module,
    }));
    return { ...plan, entry, settled: plan.settled && { ...plan.settled, program } };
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

  /** Each program's share of real time. The optimiser is waited for only while that could matter. */
  async loads(): Promise<{ settled: number; entry: number }> {
    const programs = [...new Set([this.settled, this.entry])];
    // A function is compiled at its first call, which must not count.
    for (const { render } of programs) render(1);
    const start = performance.now();
    const best = programs.map((program) => this.window(program));
    for (let round = 0; ; round++) {
      const [worst, spent] = [Math.max(...best), performance.now() - start];
      if (worst <= SURELY_LIGHT || spent > (worst < MOST_LOAD ? COURTESY_MS : PATIENCE_MS)) break;
      // The first rounds make the code hot; after that the optimiser needs the processor more than we do.
      if (round > 2) await new Promise((resolve) => setTimeout(resolve, 5));
      programs.forEach((program, i) => {
        if (best[i] > SURELY_LIGHT) best[i] = Math.min(best[i], this.window(program));
      });
    }
    return { settled: best[0], entry: best[best.length - 1] };
  }
}
