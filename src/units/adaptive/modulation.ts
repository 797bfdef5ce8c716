/** Frequency shifting, pole modulation and pulse-width modulation (Sanfilippo, section 4.1.4). */
import { powPositive, sinOfHalfCycle, smoothStep } from '../../dsp/maths.ts';
import { abs, clip, copySign, max, min, nearest, select, sub } from '../../dsp/value.ts';
import { param } from '../../graph/params.ts';
import { formula } from '../../graph/signal.ts';
import { kernelUnit, unit } from '../../graph/unit.ts';
import { analytic } from '../listening/analytic.ts';
import { phaseOf } from '../oscillators.ts';

const x = param.signal('the input');

export const fshift = kernelUnit({
  name: 'fshift',
  doc: 'Adds f Hz to every frequency in x: harmonics turn into bells, and a loop into an endless glide.',
  example: 'saw(110).lpf(1200).fshift([37,-23])*.2',
  credit: 'single-sideband modulation, with Olli Niemitalo’s Hilbert filter',
  params: { x, f: param.signal('the shift; negative is down', { default: 1, unit: 'Hz' }) },
  tick(k, { x, f }) {
    const { re, im } = analytic(k, x);
    const turned = k.state('phase');
    const phase = turned.get();
    const next = phase.add(f.mul(1 / k.sr));
    turned.set(next.sub(nearest(next)));
    const [cos, sin] = [sinOfHalfCycle(sub(0.25, abs(phase))), sinOfHalfCycle(phase)];
    return re.mul(cos).sub(im.mul(sin));
  },
});

export const pole = kernelUnit({
  name: 'pole',
  doc: 'A one-pole filter made to be modulated: low-pass towards p = 1, open at 0, high-pass towards −1.',
  example: 'saw(55).pole(sine([3,4.1]),-.5)*.2',
  credit: 'Sanfilippo’s pole modulation',
  params: {
    x,
    p: param.signal('the pole, from −1 to 1; its cutoffs scale with the sample rate'),
    shape: param.signal('bends p: towards −1 a sine becomes a square, towards 1 spikes', { default: 0 }),
  },
  tick(k, { x, p, shape }) {
    const state = k.state('value');
    const size = powPositive(min(abs(p), 1), powPositive(1000, clip(shape, -1, 1)));
    const y = x.mul(sub(1, size)).add(copySign(size, p).mul(state.get()));
    state.set(y);
    return y;
  },
});

const chop = formula('pwm', (input, phase, f, width, edge) => {
  const open = clip(width, 0, 1);
  // The edges are centred on those of the ideal pulse, and shrink to fit, so the mean gain is `width`.
  const ramp = max(min(edge.mul(abs(f)), min(open, sub(1, open))), 1e-12);
  const fromCentre = phase.sub(open.mul(0.5));
  const inside = open.mul(0.5).sub(abs(fromCentre.sub(nearest(fromCentre))));
  return input.mul(select(open.ge(1), 1, smoothStep(clip(inside.div(ramp).add(0.5), 0, 1))));
});

export const pwm = unit({
  name: 'pwm',
  doc: 'Multiplies x by a pulse wave of 0 and 1: slow, it chops; fast, it adds sidebands.',
  example: 'saw([110,165]).lpf(1500).pwm(sine(.1).exprange(3,300),sine(.37).range(.1,.9))*.2',
  params: {
    x,
    f: param.signal('pulses per second', { default: 8, unit: 'Hz' }),
    width: param.signal('the share of each cycle that x is heard', { default: 0.5 }),
    edge: param.signal('the time to open or shut', { default: 0.002, unit: 's' }),
  },
  build: ({ x, f, width, edge }) => chop(x, phaseOf(f), f, width, edge),
});
