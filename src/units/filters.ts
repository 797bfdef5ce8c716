/**
 * Filters built from trapezoidal integrators (Zavalishin's topology-preserving transform), which match
 * their analogue prototypes at the cutoff and stay stable however fast they are modulated.
 */
import { kernel, type Tick } from '../dsp/kernel.ts';
import { cosCycles, decayFactor, sinCycles, tanRatio, tanh } from '../dsp/maths.ts';
import { add, clip, div, max, mul, sub, val, type In, type Val } from '../dsp/value.ts';
import { param } from '../graph/params.ts';
import { apply, formula, type Signal } from '../graph/signal.ts';
import { kernelUnit, unit, type Unit } from '../graph/unit.ts';

const HIGHEST_CUTOFF = 0.499;

/** tan(πf/sr) as a numerator and a denominator, so that a filter needs only one division. */
const warp = (k: Tick, f: In): [Val, Val] =>
  tanRatio(clip(mul(f, Math.PI / k.sr), 0, Math.PI * HIGHEST_CUTOFF));

/** One step of a state-variable filter. `band` peaks at 1, and low + band + high = x. */
export function stateVariable(k: Tick, x: Val, f: In, q: In, name = ''): { low: Val; band: Val; high: Val } {
  const [n, d] = warp(k, f);
  const damping = div(1, max(q, 1e-3));
  const scale = div(1, add(d.squared(), n.mul(n.add(damping.mul(d)))));
  const [a1, a2, a3] = [d.squared().mul(scale), n.mul(d).mul(scale), n.squared().mul(scale)];
  const [bandState, lowState] = [k.state(`${name}band`), k.state(`${name}low`)];
  const [s1, s2] = [bandState.get(), lowState.get()];
  const drive = x.sub(s2);
  const v1 = add(a1.mul(s1), a2.mul(drive));
  const low = add(s2, a2.mul(s1), a3.mul(drive));
  bandState.set(v1.add(v1).sub(s1));
  lowState.set(low.add(low).sub(s2));
  const band = damping.mul(v1);
  return { low, band, high: x.sub(band).sub(low) };
}

/** The gain of a one-pole stage: g/(1 + g) for g = tan(πf/sr). */
export function onePoleGain(k: Tick, f: In): Val {
  const [n, d] = warp(k, f);
  return n.div(n.add(d));
}

export function onePoleStage(state: ReturnType<Tick['state']>, s: Val, x: Val, gain: Val): Val {
  const v = x.sub(s).mul(gain);
  const low = s.add(v);
  state.set(low.add(v));
  return low;
}

/** One step of a one-pole low-pass that is 3 dB down at f. */
export function onePole(k: Tick, x: In, f: In, name = 'low'): Val {
  const state = k.state(name);
  return onePoleStage(state, state.get(), val(x), onePoleGain(k, f));
}

const family = 'filter';
const x = param.signal('the input');
const f = param.signal('the cutoff or centre', { unit: 'Hz' });

const twoPoles = kernel({
  name: 'svf',
  family,
  inputs: ['x', 'f', 'q'],
  outputs: ['low', 'band', 'high'],
  tick: (k, { x, f, q }) => stateVariable(k, x, f, q),
});

function secondOrder(
  name: string,
  doc: string,
  example: string,
  mix: (parts: Signal['parts'], x: Signal) => Signal,
): Unit<Signal> {
  return unit({
    name,
    doc,
    example,
    family,
    params: { x, f, q: param.signal('the resonance', { default: 0.707 }) },
    build: (values) => mix(apply(twoPoles, values).parts, values.x),
  });
}

const allPass = formula('apf', (input, band) => input.sub(band.mul(2)));

export const lpf = secondOrder(
  'lpf',
  'A low-pass filter of 12 dB per octave.',
  'saw(55).lpf(sine(.25).exprange(150,3000),4)*.15',
  ({ low }) => low,
);
export const hpf = secondOrder(
  'hpf',
  'A high-pass filter of 12 dB per octave.',
  'noise().hpf(6000)*impulse(8).decay(.1)*.3',
  ({ high }) => high,
);
export const bpf = secondOrder(
  'bpf',
  'A band-pass filter that peaks at 1.',
  'saw(110).bpf(wander(2).exprange(400,2500),6)*.6',
  ({ band }) => band,
);
export const notch = secondOrder(
  'notch',
  'Removes one frequency.',
  'saw(55).notch(sine(.2).exprange(200,4000))*.15',
  ({ band }, x) => x.sub(band),
);
export const apf = secondOrder(
  'apf',
  'An all-pass filter: it turns the phase by half a cycle at f and changes no level.',
  'x=saw(55);(x+x.apf(sine(.2).exprange(200,3000)))*.1',
  ({ band }, x) => allPass(x, band),
);

const singlePole = kernel({
  name: 'onePole',
  family,
  inputs: ['x', 'f'],
  tick: (k, { x, f }) => onePole(k, x, f),
});

export const lp1 = unit({
  name: 'lp1',
  doc: 'A low-pass filter of 6 dB per octave.',
  example: 'saw(110).lp1(400)*.3',
  family,
  params: { x, f },
  build: (values) => apply(singlePole, values),
});

export const hp1 = unit({
  name: 'hp1',
  doc: 'A high-pass filter of 6 dB per octave.',
  example: 'saw(110).hp1(2000)*.3',
  family,
  params: { x, f },
  build: (values) => values.x.sub(apply(singlePole, values)),
});

export const dc = kernelUnit({
  name: 'dc',
  doc: 'Removes any constant offset, with a high-pass at 10 Hz.',
  example: 'abs(sine(110)).dc()*.4',
  params: { x },
  tick: (k, { x }) => x.sub(onePole(k, x, 10)),
});

export const ladder = kernelUnit({
  name: 'ladder',
  doc: 'A saturating low-pass filter of 24 dB per octave, after Moog’s.',
  example: 'saw(55).ladder(impulse(4).decay(.6)*3000+150,.8)*.4',
  family,
  params: { x, f, res: param.signal('the resonance; above 1 it sings by itself', { default: 0.3 }) },
  tick(k, { x, f, res }) {
    const gain = onePoleGain(k, f);
    const states = ['first', 'second', 'third', 'low'].map((name) => k.state(name));
    const held = states.map((state) => state.get());
    // The output is gain⁴·input + carried, which lets the loop be solved with no delay.
    const carried = held.reduce((sum, s) => sum.mul(gain).add(s)).mul(sub(1, gain));
    const feedback = clip(res, 0, 2).mul(4);
    const input = tanh(x.sub(feedback.mul(carried)).div(feedback.mul(gain.squared().squared()).add(1)));
    return states.reduce((y, state, i) => onePoleStage(state, held[i], y, gain), input);
  },
});

export const ring = kernelUnit({
  name: 'ring',
  doc: 'A resonator: an impulse of 1 rings as a sine of amplitude 1.',
  example: 'dust(5).ring([440,661,1107],2).splay()*.3',
  params: {
    x,
    f: param.signal('the pitch', { unit: 'Hz' }),
    t: param.signal('the time to fall by 60 dB', { default: 1, unit: 's' }),
  },
  tick(k, { x, f, t }) {
    // A decaying rotation, whose level does not change when its pitch does.
    const [turn, radius] = [f.mul(1 / k.sr), decayFactor(t, k.sr)];
    const [c, s] = [cosCycles(turn).mul(radius), sinCycles(turn).mul(radius)];
    const [real, imaginary] = [k.state('real'), k.state('imaginary')];
    const [re, im] = [real.get(), imaginary.get()];
    const y = add(s.mul(re), c.mul(im));
    real.set(c.mul(re).sub(s.mul(im)).add(x));
    imaginary.set(y);
    return y;
  },
});
