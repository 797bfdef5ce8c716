/** Oscillators coupled through their mean field. */
import { kernel } from '../../dsp/kernel.ts';
import { TAU, atan2, sinOfHalfCycle } from '../../dsp/maths.ts';
import { abs, fract, nearest, sqrt, sub } from '../../dsp/value.ts';
import { average } from '../../graph/mixing.ts';
import { param } from '../../graph/params.ts';
import { apply, formula, openLoop, widest } from '../../graph/signal.ts';
import { unit } from '../../graph/unit.ts';
import { cycleStarts } from '../oscillators.ts';
import { draws } from '../random.ts';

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
  name: 'kuramoto',
  inputs: ['turned', 'f', 'k', 'sin', 'cos', 'meanSin', 'meanCos'],
  stateless: 'pure',
  tick({ sr }, { turned, f, k, sin, cos, meanSin, meanCos }) {
    const pull = meanSin.mul(cos).sub(meanCos.mul(sin));
    return turned.add(f.mul(1 / sr)).add(k.mul(1 / sr).mul(pull));
  },
});

const order = formula('order', (s, c) => sqrt(s.squared().add(c.squared())));
const meanPhase = formula('meanPhase', (s, c) => fract(atan2(s, c).mul(1 / TAU)));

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
  parts: {
    phase: 'each phase, from 0 to 1',
    trig: '1 as each completes a cycle',
    r: 'how much they agree, from 0 to 1',
    psi: 'their mean phase, from 0 to 1',
  },
  build({ f, k }) {
    const n = widest(f, k);
    const loop = openLoop(n);
    const phase = angle(loop.past, draws(n));
    const [sin, cos] = [sinOf(phase), cosOf(phase)];
    const [meanSin, meanCos] = [average(sin), average(cos)];
    loop.close(apply(advance, { turned: wrapped(loop.past), f, k, sin, cos, meanSin, meanCos }));
    const unsigned = cycles(phase);
    return sin.with({
      phase: unsigned,
      trig: cycleStarts(unsigned),
      r: order(meanSin, meanCos),
      psi: meanPhase(meanSin, meanCos),
    });
  },
});
