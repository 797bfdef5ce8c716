/**
 * Cuts a stage into passes over the block. What a pass only computes from the passes before it needs no
 * state, so it can be done for two samples at once; the cuts go where that saves most.
 */
import type { Kernel, Tick } from '../dsp/kernel.ts';
import { nextSerial } from '../dsp/value.ts';
import type { Batch } from './batch.ts';
import { vectorLocal } from './statement.ts';

// Work is counted in traced values.
/** A guess at what a kernel with state spends on a setting that moves, such as a cutoff. */
const SETTING_WORK = 10;
/** A pass of its own waits for its own recurrences, which this much saved work makes up for. */
const LEAST_SAVED = 60;
/** More channels than this would be costly to hand from one pass or stage to the next. */
export const MOST_HANDED_OVER = 48;

const works = new WeakMap<Kernel, number>();

function workOf({ kernel, jobs }: Batch, sr: number): number {
  if (!works.has(kernel)) {
    const inputs = Object.fromEntries(kernel.inputs.map((name) => [name, vectorLocal()]));
    const start = nextSerial();
    kernel.tick({ sr, seed: vectorLocal() } as Tick, inputs, jobs[0].node.options);
    works.set(kernel, nextSerial() - start - 2);
  }
  return works.get(kernel) as number;
}

/** Arithmetic on one channel, outside any feedback loop. */
const isFree = (knot: readonly Batch[]): boolean =>
  knot.length === 1 && knot[0].kernel.stateless === 'pure' && knot[0].jobs.length === 1;

interface Place {
  /** How many passes before the last one. */
  readonly early: number;
  /** The stateless work that this batch's result still goes through in that pass. */
  readonly work: number;
}

/** Each knot as late as it can be, but a pass before any sizeable work on its results. */
function placeKnots(knots: readonly Batch[][], sr: number): { early: number[]; saved: number[] } {
  const wanted = new Map<Batch, Place>();
  const early = knots.map(() => 0);
  const saved: number[] = [];
  const want = (batch: Batch, place: Place): void => {
    const old = wanted.get(batch);
    if (!old || (place.early - old.early || place.work - old.work) > 0) wanted.set(batch, place);
  };
  for (let i = knots.length - 1; i >= 0; i--) {
    const knot = knots[i];
    const free = isFree(knot);
    for (const batch of knot) {
      const place = wanted.get(batch);
      const cut = place && !free && batch.jobs.length === 1 && place.work >= SETTING_WORK;
      if (cut) saved[place.early] = (saved[place.early] ?? 0) + place.work;
      early[i] = Math.max(early[i], (place?.early ?? 0) + (cut ? 1 : 0));
    }
    for (const batch of knot) {
      const work = free ? workOf(batch, sr) + (wanted.get(batch)?.work ?? 0) : 0;
      for (const need of batch.needs) want(need, { early: early[i], work });
      if (batch.kernel.stateless) continue;
      for (const setting of batch.jobs[0].inputs.slice(1, batch.kernel.inputs.length))
        if (typeof setting === 'object') want(setting.job.batch, { early: early[i], work: SETTING_WORK });
    }
  }
  return { early, saved };
}

/** `knots` are in an order that they can run in, and so is each pass. */
export function cutIntoPasses(knots: readonly Batch[][], sr: number): Batch[][] {
  const { early, saved } = placeKnots(knots, sr);
  const merged = [0];
  for (let i = 0; i < saved.length; i++) merged.push(merged[i] + (saved[i] >= LEAST_SAVED ? 1 : 0));
  const count = merged[saved.length] + 1;
  const passes = Array.from({ length: count }, (): Batch[] => []);
  const passOf = new Map<Batch, number>();
  const handedOver = new Set<Batch>();
  knots.forEach((knot, i) => {
    const pass = count - 1 - merged[early[i]];
    for (const batch of knot) {
      passes[pass].push(batch);
      passOf.set(batch, pass);
      for (const need of batch.needs)
        if (need.jobs.length > 2 && (passOf.get(need) ?? pass) !== pass) handedOver.add(need);
    }
  });
  const channels = [...handedOver].reduce((sum, { jobs }) => sum + jobs.length, 0);
  return channels > MOST_HANDED_OVER ? [knots.flat()] : passes;
}
