/** Oscillators coupled only at the moments when they flash. */
import { kernel } from '../../dsp/kernel.ts';
import { cosCycles, exp, sinCycles } from '../../dsp/maths.ts';
import { both, clip, max, select, shuffle, sumOfPair, type Val } from '../../dsp/value.ts';
import { average } from '../../graph/mixing.ts';
import { param } from '../../graph/params.ts';
import { Signal, apply, formula, widest } from '../../graph/signal.ts';
import { unit } from '../../graph/unit.ts';
import { PHASE_PARTS, orderOf } from './order.ts';

/** b in Mirollo and Strogatz's charging curve, x = ln(1 + (eᵇ − 1)·φ) / b. */
const CONCAVITY = 3;

/** The phase at which the charge is higher by `lift` than at `phase`. */
function lifted(phase: Val, lift: Val): Val {
  const gain = exp(clip(lift, -2, 2).mul(CONCAVITY));
  return gain.mul(phase).add(gain.sub(1).div(Math.expm1(CONCAVITY)));
}

const flashing = kernel<never, { n: number }>({
  name: 'fireflies',
  inputs: [],
  lists: ['f', 'k'],
  outputs: ['trig', 'phase'],
  widths: ({ n }) => ({ trig: n, phase: n }),
  seeded: true,
  exposed: true,
  tick(k, _, { n }) {
    const [f, coupling] = [k.list('f'), k.list('k')];
    const phases = k.array('phase', n, (i, random) => random(i));
    const [trig, phase] = [k.scratch(n), k.scratch(n)];
    // At most every other sample, so that each flash is a trigger.
    const stepOf = (hz: Val): Val => clip(hz.mul(1 / k.sr), 0, 0.5);

    const ripe = k.variable(0);
    const charge = (i: Val): void => {
      const next = phases.pair(i).add(stepOf(f.pair(i)));
      phases.setPair(i, next);
      phase.setPair(i, next);
      trig.setPair(i, 0);
      ripe.set(ripe.get().add(next.ge(1)));
    };
    k.loop(n, charge, 2);
    // The spare cell after an odd count must never ripen.
    if (n % 2) phases.setPair(n - 1, shuffle(phases.at(n - 1), 0, 0, 0));

    const flashes = sumOfPair(ripe.get());
    k.when(flashes.gt(0), () => {
      // Tells the picture whether the phases turn slowly enough to watch.
      k.state('hz').set(stepOf(f.at(0)).mul(k.sr));
      const samplesLate = (i: Val): Val =>
        phases
          .at(i)
          .sub(1)
          .div(max(stepOf(f.at(i)), 1e-30));
      const earliest = k.variable(0);
      k.loop(n, (i) => earliest.set(max(earliest.get(), samplesLate(i))));
      k.loop(n, (i) => {
        const [now, strength] = [phases.at(i), coupling.at(i)];
        const next = select(now.ge(1), now, max(lifted(now, strength.mul(flashes).div(n)), 0));
        // Those that flash together start again together, from the moment between samples when the first did.
        const late = select(both(now.ge(1), strength.le(0)), samplesLate(i), earliest.get());
        const kept = select(next.ge(1), clip(late, 0, 1).mul(stepOf(f.at(i))), next);
        phases.set(i, kept);
        phase.set(i, kept);
        trig.set(i, next.ge(1));
      });
    });
    return { trig, phase };
  },
});

const sinOf = formula('sin', (phase) => sinCycles(phase));
const cosOf = formula('cos', (phase) => cosCycles(phase));

export const fireflies = unit({
  name: 'fireflies',
  mixes: true,
  doc: 'Triggers from oscillators that start at random phases and, with each flash, hurry the others towards their own.',
  example: 'fireflies(dup(12,i=>2+i/99),.05).ring(dup(12,i=>110*(i+3)),.4).splay()*.2',
  credit: 'Mirollo and Strogatz 1990',
  params: {
    f: param.signal('each one’s own rate', { unit: 'Hz' }),
    k: param.signal('the share of a full charge that each gains if all flash; negative holds it back', {
      default: 0.1,
    }),
  },
  parts: PHASE_PARTS,
  build({ f, k }) {
    const n = widest(f, k);
    const { trig, phase } = apply(flashing, { f: f.resized(n), k: k.resized(n) }, { n }).parts;
    const order = orderOf(average(sinOf(phase)), average(cosOf(phase)));
    return new Signal(trig.channels, { trig, phase, ...order });
  },
});
