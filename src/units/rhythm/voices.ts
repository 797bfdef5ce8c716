/** Pitched voices. */
import { kernel } from '../../dsp/kernel.ts';
import { TAU, atan2, cosCycles, exp, sinCycles } from '../../dsp/maths.ts';
import {
  abs,
  add,
  clip,
  div,
  floor,
  fract,
  max,
  min,
  mix,
  mul,
  select,
  sqrt,
  sub,
  type Val,
} from '../../dsp/value.ts';
import { param } from '../../graph/params.ts';
import { apply, formula } from '../../graph/signal.ts';
import { unit } from '../../graph/unit.ts';
import { onePole } from '../filters.ts';
import { phaseOf } from '../oscillators.ts';
import { dampingPole } from './damping.ts';
import { beat } from './pulses.ts';
import { strike, triggerParam } from './triggers.ts';

const f = param.signal('the pitch', { unit: 'Hz' });

const LOWEST_STRING_HZ = 20;
/** Where along the string it is plucked. */
const PLUCK_POINT = 0.19;

/**
 * The loop of a string: whole samples of delay, an all-pass for the fraction, and a one-pole low-pass.
 * Each is solved at the fundamental, so that pitch and decay are exact there.
 */
function tuneString(sr: number, hz: Val, decay: Val, bright: Val): Record<string, Val> {
  const turn = hz.mul(1 / sr);
  const [cos, sin] = [cosCycles(turn), sinCycles(turn)];
  const lossPerTrip = div(-Math.log(0.001), hz.mul(clip(decay, 1e-3, 1e6)));
  // The low-pass takes a share of the fundamental's loss, so the loop's gain stays under 1 everywhere.
  const wanted = exp(mix(Math.log(0.3), Math.log(0.002), bright)).mul(max(hz.mul(1 / 220), 0.1));
  const share = min(wanted, 0.9);
  const excess = exp(min(mul(lossPerTrip, share, 2), 2)).sub(1);
  const pole = dampingPole(excess, turn);
  const lag = atan2(pole.mul(sin), sub(1, pole.mul(cos))).div(turn.mul(TAU));
  const length = div(1, turn).sub(lag);
  const whole = max(floor(length.sub(0.5)), 1);
  const fraction = max(length.sub(whole), 0.1);
  const half = turn.mul(0.5);
  return {
    whole,
    pole,
    tuner: sinCycles(sub(1, fraction).mul(half)).div(sinCycles(fraction.add(1).mul(half))),
    gain: exp(lossPerTrip.neg()).mul(sqrt(excess.add(1))),
  };
}

const string = kernel({
  name: 'pluck',
  inputs: ['f', 'trig', 'decay', 'bright'],
  steps: ['trig'],
  seeded: true,
  tick(k, inputs) {
    const { struck, strength } = strike(k, inputs.trig);
    const hz = min(max(LOWEST_STRING_HZ, abs(inputs.f)), k.sr / 6);
    const bright = min(max(0, inputs.bright), 1);
    const settings = Object.entries({ hz, decay: inputs.decay, bright }).map(([name, x]) => {
      const state = k.state(`last ${name}`, -1);
      const changed = state.get().ne(x);
      state.set(x);
      return changed;
    });
    const [whole, pole, tuner, gain] = ['whole', 'pole', 'tuner', 'gain'].map((name) => k.state(name));
    k.when(add(...settings), () => {
      const tuning = tuneString(k.sr, hz, inputs.decay, bright);
      for (const [name, cell] of Object.entries({ whole, pole, tuner, gain })) cell.set(tuning[name]);
    });

    const [line, low, passed] = [
      k.line('string', k.sr / LOWEST_STRING_HZ),
      k.state('low'),
      k.state('passed'),
    ];
    const [returning, eta, memory] = [line.read(whole.get().sub(1)), tuner.get(), passed.get()];
    const tuned = eta.mul(returning).add(memory);
    passed.set(returning.sub(eta.mul(tuned)));
    const damped = mix(tuned, low.get(), pole.get());
    low.set(damped);

    // For one period the finger replaces what is on the string with a rough pulse that has no offset.
    const state = k.state('along', 1);
    const along = select(struck, 0, state.get());
    state.set(min(along.add(hz.mul(1 / k.sr)), 1));
    const pulse = select(along.lt(PLUCK_POINT), 1 - PLUCK_POINT, -PLUCK_POINT);
    const rough = pulse.add(k.random().sub(0.5).mul(bright.mul(0.8)));
    const plucking = along.lt(1);
    const shape = select(plucking, rough.mul(strength), 0);
    const finger = onePole(k, shape, hz.mul(exp(bright.mul(3)).mul(3)), 'finger');
    const free = onePole(k, sub(1, plucking), min(hz.mul(16), k.sr / 4), 'free');
    const y = mul(damped, gain.get(), free).add(finger);
    line.write(y);
    return y.sub(onePole(k, y, 10, 'offset'));
  },
});

export const pluck = unit({
  name: 'pluck',
  doc: 'A plucked string; given a pattern or a `seq`, it is plucked at each of its notes.',
  example: "pluck(pat('e2 b2 [e3 g3] <b3 a3>'))*.6",
  credit: 'Karplus and Strong; Jaffe and Smith',
  params: {
    f,
    trig: triggerParam('plucks it, as hard as its height up to 1', {
      shown: 'f.trig ?? beat()',
      value: ({ f }) => f.parts.trig ?? beat(),
    }),
    decay: param.signal('the time for the fundamental to fall by 60 dB', { default: 3, unit: 's' }),
    bright: param.signal('0 is nylon and a thumb, 1 is steel and a pick', { default: 0.5 }),
  },
  build: (values) => apply(string, values),
});

const modulated = formula('fm', (carrier, modulator, index) =>
  sinCycles(carrier.add(mul(sinCycles(modulator), index, 1 / TAU))),
);

export const fm = unit({
  name: 'fm',
  doc: 'A sine whose phase is moved by another: whole ratios sound like reeds and keys, others like bells.',
  example: 'e=perc(beat(),2);fm(seq([220,330,294]),3.5,e*4)*e*.3',
  credit: 'Chowning',
  family: 'oscillator',
  params: {
    f,
    ratio: param.signal('the modulator’s frequency over f', { default: 2 }),
    index: param.signal('the depth; about this many sidebands are heard on each side', {
      default: 1.5,
      unit: 'radians',
    }),
  },
  build: ({ f, ratio, index }) => modulated(phaseOf(f), phaseOf(f.mul(ratio)), index),
});

const selfModulated = kernel({
  name: 'growl',
  inputs: ['f', 'amount'],
  family: 'phase',
  tick(k, { f, amount }) {
    const [phase, last, older] = ['phase', 'last', 'older'].map((name) => k.state(name));
    const [now, before] = [phase.get(), last.get()];
    // Feeding back the mean of two samples stops it from ringing at half the sample rate.
    const y = sinCycles(now.add(mul(before.add(older.get()), clip(amount, -100, 100), 0.5 / TAU)));
    phase.set(fract(now.add(f.mul(1 / k.sr))));
    older.set(before);
    last.set(y);
    return y;
  },
});

export const growl = unit({
  name: 'growl',
  doc: 'A feedback sine, which moves its own phase: pure at 0, like a sawtooth near 1, and noise past 3.',
  example: 'growl([55,55.2],sine(.2).range(.3,1.6))*.3',
  credit: 'Tomisawa',
  family: 'oscillator',
  params: { f, amount: param.signal('the depth of the feedback', { default: 1, unit: 'radians' }) },
  build: (values) => apply(selfModulated, values),
});
