/** Every oscillator is the same phase accumulator with a different shape, so changing the waveform keeps the phase. */
import { kernel } from '../dsp/kernel.ts';
import { sinCycles, sinOfHalfCycle } from '../dsp/maths.ts';
import {
  abs,
  add,
  clip,
  copySign,
  div,
  floor,
  fract,
  max,
  min,
  mul,
  nearest,
  seldom,
  select,
  sub,
  type Val,
} from '../dsp/value.ts';
import { param } from '../graph/params.ts';
import { apply, formula, type Signal } from '../graph/signal.ts';
import { unit } from '../graph/unit.ts';

const accumulator = kernel({
  name: 'phase',
  inputs: ['f'],
  tick(k, { f }) {
    const state = k.state('phase');
    const phase = state.get();
    state.set(fract(phase.add(f.mul(1 / k.sr))));
    return phase;
  },
});

/** A phase from 0 to 1 that starts at 0. */
export const phaseOf = (f: Signal): Signal => apply(accumulator, { f });

const stepped = kernel({
  name: 'step',
  inputs: ['f'],
  stateless: 'pure',
  tick: (k, { f }) => clip(abs(f).mul(1 / k.sr), 1e-12, 0.5),
});
/** Cycles per sample, kept to what the band-limiting can handle. */
const stepOf = (f: Signal): Signal => apply(stepped, { f });

const family = 'oscillator';
const f = param.signal('the frequency', { unit: 'Hz' });
const phase = param.signal('added to the phase', { default: 0, unit: 'cycles' });

const plainSine = formula('sine', (p) => sinOfHalfCycle(sub(0.5, p)));
const shiftedSine = formula('sine', (p, shift) => sinOfHalfCycle(sub(0.5, fract(p.add(shift)))));

export const sine = unit({
  name: 'sine',
  doc: 'A sine wave that starts at 0, rising.',
  example: 'sine([220,221])*.2',
  family,
  params: { f, phase },
  build: ({ f, phase }) =>
    phase.length === 1 && phase.channel(0) === 0 ? plainSine(phaseOf(f)) : shiftedSine(phaseOf(f), phase),
});

const centred = (p: Val): Val => p.sub(nearest(p));
/** 1 on a corner of the wave, falling to 0 one sample away. */
const closeness = (distance: Val, step: Val): Val => max(sub(1, abs(distance).mul(div(1, step))), 0);
/** A ramp of ±1 that drops where `u` passes 0, its edge rounded over two samples (polyBLEP). */
function ramp(u: Val, step: Val): Val {
  const side = copySign(1, u);
  const plain = u.add(u).sub(side);
  return seldom(abs(u).lt(step), plain.add(side.mul(closeness(u, step).squared())), plain);
}

const sawShape = formula('saw', (p, step) => ramp(p.sub(0.5), step));

export const saw = unit({
  name: 'saw',
  doc: 'A band-limited sawtooth that starts at 0, rising.',
  example: 'saw([55,55.3]).lpf(900)*.2',
  credit: 'polyBLEP: Välimäki and Huovilainen',
  family,
  params: { f },
  build: ({ f }) => sawShape(phaseOf(f), stepOf(f)),
});

const pulseShape = formula('pulse', (p, step, width) => {
  const high = clip(width, 0, 1);
  return add(ramp(centred(p.sub(high)), step).sub(ramp(centred(p), step)), high.mul(2).sub(1));
});

export const pulse = unit({
  name: 'pulse',
  doc: 'A band-limited pulse wave: 1 for the first part of each cycle, then −1.',
  example: 'pulse(110,sine(.2).range(.1,.5)).lpf(2000)*.15',
  family,
  params: { f, width: param.signal('the share of the cycle spent at 1', { default: 0.5 }) },
  build: ({ f, width }) => pulseShape(phaseOf(f), stepOf(f), width),
});

const triShape = formula('tri', (p, step) => {
  const fromPeak = abs(centred(p.sub(0.25)));
  const rounding = (distance: Val): Val =>
    mul(closeness(distance, step).squared(), closeness(distance, step));
  // At each corner the slope changes by 8 per cycle; polyBLAMP spreads that over two samples.
  return sub(1, fromPeak.mul(4)).add(mul(rounding(sub(0.5, fromPeak)).sub(rounding(fromPeak)), step, 8 / 6));
});

export const tri = unit({
  name: 'tri',
  doc: 'A band-limited triangle wave that starts at 0, rising.',
  example: 'tri([220,330])*.2',
  family,
  params: { f },
  build: ({ f }) => triShape(phaseOf(f), stepOf(f)),
});

const blipShape = formula('blip', (p, step, n) => {
  const count = max(min(floor(n), floor(div(0.5, step))), 1);
  const half = centred(p).mul(0.5);
  // Σ cos(2πkp) for k from 1 to n, in closed form.
  const series = div(sinCycles(half.mul(count.mul(2).add(1))), sinOfHalfCycle(half)).sub(1);
  return select(abs(half).lt(1e-12), 1, series.div(count.mul(2)));
});

export const blip = unit({
  name: 'blip',
  doc: 'The first n harmonics at equal strength, peaking at 1; those past half the sample rate are left out.',
  example: 'blip(55,sine(.2).range(2,30))*.4',
  family,
  params: { f, n: param.signal('how many harmonics', { default: 8 }) },
  build: ({ f, n }) => blipShape(phaseOf(f), stepOf(f), n),
});

const shiftedPhase = formula('phasor', (p, shift) => fract(p.add(shift)));

export const phasor = unit({
  name: 'phasor',
  doc: 'A plain ramp from 0 to 1.',
  example: 'sine(330)*(1-phasor(3))**4*.3',
  family,
  params: { f, phase },
  build: ({ f, phase }) => shiftedPhase(phaseOf(f), phase),
});

const wraps = kernel({
  name: 'wraps',
  inputs: ['phase'],
  steps: ['phase'],
  tick(k, { phase }) {
    const last = k.state('last', -1);
    // The nudge keeps rounding from putting a cycle that ends on a sample one sample late.
    const [before, now] = [last.get(), fract(phase.add(1e-9))];
    last.set(now);
    return select(before.lt(0), phase.eq(0), abs(now.sub(before)).gt(0.5));
  },
});

/** 1 on each sample where a phase completes a cycle, and at birth if it starts at 0. */
export const cycleStarts = (phase: Signal): Signal => apply(wraps, { phase });

export const impulse = unit({
  name: 'impulse',
  doc: 'One sample of 1 in each cycle, the first at birth.',
  example: 'impulse(4).ring(660,.3)*.3',
  family,
  params: { f },
  build: ({ f }) => cycleStarts(phaseOf(f)),
});

// Added by an edit, it waits for the short fade, which would otherwise swallow it.
const strike = kernel({
  name: 'dirac',
  inputs: ['armed'],
  fadesIn: 'armed',
  tick: (k, { armed }) => k.rose('struck', armed.ge(1)),
});

export const dirac = unit({
  name: 'dirac',
  doc: 'One sample of 1 at birth, then 0 for ever.',
  example: 'dirac().ring([220,331,553],6).sum()*.15',
  params: {},
  build: () => apply(strike, { armed: 1 }),
});
