/** Euclidean rhythms in the rotation that Bjorklund's algorithm gives, for counts that may change as they play. */
import type { Tick } from '../../dsp/kernel.ts';
import { round } from '../../dsp/maths.ts';
import { add, clip, floor, max, min, select, type In, type Val } from '../../dsp/value.ts';

export const MOST_STEPS = 1024;

/**
 * How far the rhythm ever runs ahead of an even spread, in units of 1/steps of a hit. Bjorklund's
 * algorithm joins two kinds of group; of each kind only its count, its net lead and its greatest lead matter.
 */
function greatestLead(k: Tick, hits: Val, steps: Val): Val {
  const rests = steps.sub(hits);
  const first = [hits, rests, rests].map((x) => k.variable(x));
  const second = [rests, hits.neg(), 0].map((x) => k.variable(x));
  k.loop(MOST_STEPS, () => {
    const [[a, aNet, aLead], [b, bNet, bLead]] = [first, second].map((kind) => kind.map((x) => x.get()));
    k.exit(min(a, b).le(1));
    const joined = [min(a, b), aNet.add(bNet), max(aLead, aNet.add(bLead))];
    const leftOver = [max(a, b).sub(min(a, b)), select(a.gt(b), aNet, bNet), select(a.gt(b), aLead, bLead)];
    first.forEach((cell, i) => cell.set(joined[i]));
    second.forEach((cell, i) => cell.set(leftOver[i]));
  });
  const [[a, aNet, aLead], [b, bNet, bLead]] = [first, second].map((kind) => kind.map((x) => x.get()));
  const withinRun = (count: Val, net: Val, lead: Val): Val => lead.add(max(0, count.sub(1).mul(net)));
  return max(
    select(a.gt(0), withinRun(a, aNet, aLead), 0),
    select(b.gt(0), add(a.mul(aNet), withinRun(b, bNet, bLead)), 0),
  );
}

export const wholeSteps = (steps: In): Val => min(max(1, round(steps)), MOST_STEPS);

/** Gives a function for the number of hits before a step, counting on through every repeat. Needs `serial`. */
export function euclideanCounter(k: Tick, hits: In, steps: In): (step: Val) => Val {
  const n = wholeSteps(steps);
  const count = clip(max(0, round(hits)), 0, n);
  const lead = greatestLead(k, count, n);
  return (step) => floor(step.mul(count).add(lead).div(n));
}
