/** Oscillators coupled through their mean field. */
import { kernel } from '../../dsp/kernel.ts';
import { sinOfHalfCycle } from '../../dsp/maths.ts';
import { abs, fract, nearest, sub } from '../../dsp/value.ts';
import { average } from '../../graph/mixing.ts';
import { param } from '../../graph/params.ts';
import { apply, formula, openLoop, widest } from '../../graph/signal.ts';
import { unit } from '../../graph/unit.ts';
import { cycleStarts } from '../oscillators.ts';
import { draws } from '../random.ts';
import { PHASE_PARTS, orderOf, snapshot } from './order.ts';

// The loop carries how far each phase has turned. It is wrapped on the way out, never on the way in,
// so that an edit can glide between two versions of the next step.
const wrapped = formula('turned', (turned) => turned.sub(nearest(turned)));
const angle = formula('angle', (turned, start) => {
  const phase = turned.add(start);
  return phase.sub(nearest(phase));
});
const sinOf = formula('sin', (phase) => sinOfHalfCycle(phase));
const cosOf = formula('cos', (phase) => sinOfHalfCycle(sub(0.25, abs(phase))));
const cycles = formula('cycles', (phase) => fract(phase));

/** dφ/dt = f + k·R·sin(ψ − φ) in cycles, where R·sin(ψ − φ) = meanSin·cos φ − meanCos·sin φ. */
const advance = kernel({
  name: 'coupled',
  inputs: ['turned', 'f', 'k', 'sin', 'cos', 'meanSin', 'meanCos'],
  stateless: 'pure',
  tick({ sr }, { turned, f, k, sin, cos, meanSin, meanCos }) {
    const pull = meanSin.mul(cos).sub(meanCos.mul(sin));
    return turned.add(f.mul(1 / sr)).add(k.mul(1 / sr).mul(pull));
  },
});

export const kuramoto = unit({
  name: 'kuramoto',
  mixes: true,
  doc: 'Sines that start at random phases and pull each other into step.',
  example: 'kuramoto(dup(12,i=>220+i*1.3),sine(.1).range(0,14)).splay()*.2',
  credit: 'Kuramoto 1975; for music, Nolan Lem’s Kuroscillator',
  params: {
    f: param.signal('each oscillator’s own frequency', { unit: 'Hz' }),
    k: param.signal('how hard each is pulled towards the mean phase', { unit: 'Hz' }),
  },
  parts: PHASE_PARTS,
  build({ f, k }) {
    const n = widest(f, k);
    const loop = openLoop(n);
    const phase = angle(loop.past, draws(n));
    const [sin, cos] = [sinOf(phase), cosOf(phase)];
    const meanSin = apply(snapshot, { through: average(sin), f: f.at(0), sin, cos });
    const meanCos = average(cos);
    loop.close(apply(advance, { turned: wrapped(loop.past), f, k, sin, cos, meanSin, meanCos }));
    const unsigned = cycles(phase);
    return sin.with({
      phase: unsigned,
      trig: cycleStarts(unsigned),
      ...orderOf(meanSin, meanCos),
    });
  },
});
