/**
 * Triggers that are functions of the transport alone, so they are in step whenever they are added.
 * The kernels are not declared stateless: an edit then shares the node instead of crossfading two rhythms.
 */
import { kernel } from '../../dsp/kernel.ts';
import { round } from '../../dsp/maths.ts';
import { both, clip, floor, max, min, type Val } from '../../dsp/value.ts';
import { param } from '../../graph/params.ts';
import { apply, signal, type Signal } from '../../graph/signal.ts';
import { unit } from '../../graph/unit.ts';
import { MOST_STEPS, euclideanCounter } from './bjorklund.ts';
import { playhead } from './playhead.ts';

const FASTEST = 1e6;
const rateOf = (perBeat: Val): Val => min(max(0, perBeat), FASTEST);

/** The triggers, with the count of each as the part `index`. */
const numbered = (made: Signal): Signal => signal([made]).with({ index: made.parts.index });
const parts = { index: 'the number of the latest trigger, from 0 at the start of the clock' };

const grid = kernel({
  name: 'beat',
  inputs: ['now', 'before', 'perBeat', 'late'],
  outputs: ['trig', 'index'],
  steps: ['now', 'before', 'perBeat', 'late'],
  tick(_, { now, before, perBeat, late }) {
    const step = (position: Val): Val => floor(position.mul(rateOf(perBeat)).sub(late));
    return { trig: step(now).gt(step(before)), index: max(0, step(now)) };
  },
});

export const beat = unit({
  name: 'beat',
  doc: 'One sample of 1 on each beat of the clock, or on each of its divisions.',
  example: 'beat([1,3]).ring([220,660],.3)*.3',
  params: {
    perBeat: param.signal('triggers in a beat: 4 is sixteenths, 1/4 is bars', { default: 1 }),
    late: param.signal('how late, as a share of a step: .5 is the off-beat', { default: 0 }),
  },
  parts,
  build: (values) => numbered(apply(grid, { ...playhead(), ...values })),
});

const euclidean = kernel({
  name: 'euclid',
  inputs: ['now', 'before', 'hits', 'steps', 'perBeat', 'rotate'],
  outputs: ['trig', 'index'],
  steps: ['now', 'before', 'hits', 'steps', 'perBeat', 'rotate'],
  serial: true,
  tick(k, { now, before, hits, steps, perBeat, rotate }) {
    const step = floor(now.mul(rateOf(perBeat)));
    const arrived = step.gt(floor(before.mul(rateOf(perBeat))));
    const [trig, index] = [k.variable(0), k.state('index')];
    k.when(arrived.add(k.newborn()), () => {
      const hitsBefore = euclideanCounter(k, hits, steps);
      const start = round(clip(rotate, -FASTEST, FASTEST));
      const through = hitsBefore(step.add(start).add(1));
      trig.set(both(arrived, through.gt(hitsBefore(step.add(start)))));
      index.set(max(0, through.sub(hitsBefore(start)).sub(1)));
    });
    return { trig: trig.get(), index: index.get() };
  },
});

export const euclid = unit({
  name: 'euclid',
  doc: 'Triggers spread as evenly as they can be over a cycle of steps: (3,8) is x..x..x.',
  example: 'euclid([3,5],8).ring([220,587],.25)*.3',
  credit: 'Bjorklund; Toussaint',
  params: {
    hits: param.signal('triggers in a cycle'),
    steps: param.signal(`steps in a cycle, up to ${MOST_STEPS}`),
    perBeat: param.signal('steps in a beat', { default: 4 }),
    rotate: param.signal('the step that the cycle starts from', { default: 0 }),
  },
  parts,
  build: (values) => numbered(apply(euclidean, { ...playhead(), ...values })),
});
