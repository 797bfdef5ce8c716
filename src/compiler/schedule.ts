/**
 * Orders batches into stages. A stage is one function of one or more passes, kept small so that the
 * browser optimises it quickly; a feedback loop always stays inside one stage.
 */
import { isSerial } from '../dsp/kernel.ts';
import type { Batch } from './batch.ts';
import { MOST_HANDED_OVER, cutIntoPasses } from './cuts.ts';

/** Batches that run back to back: in one loop over their channels, or a single narrow one with no loop. */
export interface Step {
  readonly batches: Batch[];
  readonly looped: boolean;
}

/** The optimiser's time grows faster than a function's length, and it competes with the sound while it runs. */
const STAGE_BATCHES = 32;
/** A stage ends only where few channels must be handed to the next, unless it has grown this long. */
const LONGEST_STAGE = 600;

/** Strongly connected components, each after those it needs (Tarjan's algorithm, without recursion). */
function knots(batches: readonly Batch[]): Batch[][] {
  const rank = new Map(batches.map((batch, i) => [batch, i]));
  const visits = new Map<Batch, { index: number; low: number; open: boolean }>();
  const stack: Batch[] = [];
  const result: Batch[][] = [];
  const needed = new Set(batches.flatMap((batch) => [...batch.needs]));
  const enter = (batch: Batch): { batch: Batch; edges: Batch[] } => {
    visits.set(batch, { index: visits.size, low: visits.size, open: true });
    stack.push(batch);
    return { batch, edges: batch.writer ? [batch.writer] : [...batch.needs].reverse() };
  };
  const ends = batches
    .filter((batch) => !needed.has(batch) && !batch.reader)
    .sort((a, b) => a.jobs[0].order - b.jobs[0].order);
  for (const root of [...ends, ...batches]) {
    const path = visits.has(root) ? [] : [enter(root)];
    while (path.length) {
      const { batch, edges } = path[path.length - 1];
      const visit = visits.get(batch)!;
      const next = edges[edges.length - 1] as Batch | undefined;
      if (next) {
        const seen = visits.get(next);
        if (!seen) path.push(enter(next));
        else if (edges.pop() && seen.open) visit.low = Math.min(visit.low, seen.low);
        continue;
      }
      path.pop();
      if (visit.low < visit.index) continue;
      const knot = stack.splice(stack.lastIndexOf(batch));
      for (const member of knot) visits.get(member)!.open = false;
      result.push(knot.sort((a, b) => rank.get(a)! - rank.get(b)!));
    }
  }
  return result;
}

function cutIntoStages(ordered: readonly Batch[][]): Batch[][][] {
  const users = new Map<Batch, number>();
  for (const batch of ordered.flat())
    for (const need of batch.needs) users.set(need, (users.get(need) ?? 0) + 1);
  const stages: Batch[][][] = [[]];
  let length = 0;
  let open = new Set<Batch>();
  let handover = 0;
  for (const knot of ordered) {
    if (
      length &&
      ((length + knot.length > STAGE_BATCHES && handover <= MOST_HANDED_OVER) || length > LONGEST_STAGE)
    ) {
      stages.push([]);
      [open, handover, length] = [new Set(), 0, 0];
    }
    stages[stages.length - 1].push(knot);
    length += knot.length;
    for (const batch of knot) {
      if (users.has(batch)) {
        open.add(batch);
        handover += batch.jobs.length;
      }
      for (const need of batch.needs) {
        users.set(need, users.get(need)! - 1);
        if (!users.get(need) && open.delete(need)) handover -= need.jobs.length;
      }
    }
  }
  return stages;
}

/** Whether each channel of `batch` takes from the step's batches only its own channel. */
function aligned(batch: Batch, step: Step): boolean {
  const inside = new Set(step.batches);
  const [first] = batch.jobs;
  return first.inputs.every((lead, i) =>
    batch.jobs.every((job) => {
      const input = job.inputs[i];
      if (typeof input === 'number' || typeof lead === 'number') return true;
      if (!inside.has(input.job.batch) && !inside.has(lead.job.batch)) return true;
      return input.job.batch === lead.job.batch && input.index === lead.index && input.job.lane === job.lane;
    }),
  );
}

/** Joins batches of one width into shared loops, so that values pass between them in registers. */
function fuse(stage: readonly Batch[]): Step[] {
  const steps: Step[] = [];
  for (const batch of stage) {
    const serial = isSerial(batch.kernel);
    const looped = batch.jobs.length > (serial ? 1 : 2);
    let last = steps.length - 1;
    while (last >= 0 && !steps[last].batches.some((other) => batch.needs.has(other))) last--;
    const fits = (step: Step): boolean =>
      step.looped &&
      step.batches[0].jobs.length === batch.jobs.length &&
      isSerial(step.batches[0].kernel) === serial;
    const later = steps.slice(last + 1);
    const joined = !looped
      ? undefined
      : last >= 0 && fits(steps[last]) && aligned(batch, steps[last])
        ? steps[last]
        : later.find(fits);
    if (joined) {
      joined.batches.push(batch);
      continue;
    }
    // Going in before the next loop lets that loop still take whatever needs this batch.
    const nextLoop = later.findIndex((step) => step.looped);
    steps.splice(nextLoop < 0 ? steps.length : last + 1 + nextLoop, 0, { batches: [batch], looped });
  }
  return steps;
}

/** Stages, each a list of passes, each a list of steps. */
export const schedule = (batches: readonly Batch[], sr: number): Step[][][] =>
  cutIntoStages(knots(batches)).map((stage) => cutIntoPasses(stage, sr).map(fuse));
