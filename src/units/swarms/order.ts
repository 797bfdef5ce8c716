/** The order parameter R·e^{iψ} of a population of phases, and the snapshot that the editor draws. */
import { kernel } from '../../dsp/kernel.ts';
import { TAU, atan2 } from '../../dsp/maths.ts';
import { fract, sqrt } from '../../dsp/value.ts';
import { formula, type Signal } from '../../graph/signal.ts';

const size = formula('order', (s, c) => sqrt(s.squared().add(c.squared())));
const meanPhase = formula('meanPhase', (s, c) => fract(atan2(s, c).mul(1 / TAU)));

export const orderOf = (meanSin: Signal, meanCos: Signal): { r: Signal; psi: Signal } => ({
  r: size(meanSin, meanCos),
  psi: meanPhase(meanSin, meanCos),
});

export const PHASE_PARTS = {
  phase: 'each phase, from 0 to 1',
  trig: '1 as each completes a cycle',
  r: 'how much they agree, from 0 to 1',
  psi: 'their mean phase, from 0 to 1',
};

const SNAPSHOTS_PER_SECOND = 120;

/**
 * Copies sines and cosines that are in memory anyway, now and then. It passes `through` on, so that
 * it lives inside the oscillators' loop and runs only as long as they do.
 */
export const snapshot = kernel({
  name: 'kuramoto',
  inputs: ['through', 'f'],
  lists: ['sin', 'cos'],
  exposed: true,
  tick(k, { through, f }) {
    const [wait, hz] = [k.state('wait'), k.state('hz')];
    k.when(wait.get().le(0), () => {
      for (const name of ['sin', 'cos']) {
        const live = k.list(name);
        const kept = k.array(name, live.length);
        k.loop(live.length, (i) => kept.set(i, live.at(i)));
      }
      hz.set(f);
      wait.set(Math.round(k.sr / SNAPSHOTS_PER_SECOND));
    });
    wait.set(wait.get().sub(1));
    return through;
  },
});
