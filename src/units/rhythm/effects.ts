/** Echo, chorus and distortion. */
import { kernel } from '../../dsp/kernel.ts';
import { cosCycles, decayFactor, exp2, round, sinCycles } from '../../dsp/maths.ts';
import { abs, clip, div, fract, max, min, mix as between, select, sqrt } from '../../dsp/value.ts';
import { spread } from '../../graph/mixing.ts';
import { param } from '../../graph/params.ts';
import { apply, formula, openLoop, signal, widest, type Signal } from '../../graph/signal.ts';
import { beats } from '../../graph/transport.ts';
import { kernelUnit, unit } from '../../graph/unit.ts';
import { delayed, loopGain } from '../delays.ts';
import { lp1 } from '../filters.ts';
import { sine } from '../oscillators.ts';

const x = param.signal('the input');

const LONGEST_MOVING_ECHO = 4;
const TAPE_SECONDS = 0.5;
const MOST_FEEDBACK = 0.9999;

/** A time that jumps would click, so it slides, as on a tape machine. */
const tape = kernel({
  name: 'tape',
  inputs: ['t'],
  tick(k, { t }) {
    const state = k.state('value');
    const wanted = min(max(0, t), LONGEST_MOVING_ECHO);
    const y = select(k.newborn(), wanted, between(wanted, state.get(), decayFactor(TAPE_SECONDS, k.sr)));
    state.set(y);
    return y;
  },
});
const dottedEighth = formula('dottedEighth', (bpm) => div(45, max(bpm, 1)));
const stable = formula('stable', (gain) => clip(gain, -MOST_FEEDBACK, MOST_FEEDBACK));

export const echo = unit({
  name: 'echo',
  doc: 'x with repeats that grow darker; give two times for stereo.',
  example: 'pluck(seq([330,440,392]),beat(.5),.5).echo()*.6',
  params: {
    x,
    t: param.signal(`the time between repeats, up to ${LONGEST_MOVING_ECHO} if it is a signal`, {
      default: { shown: '45/tempo', value: () => dottedEighth(beats().parts.bpm) },
      unit: 's',
    }),
    decay: param.signal('the time for the repeats to fall by 60 dB', { default: 3, unit: 's' }),
    level: param.signal('the gain of the first repeat', { default: 0.5 }),
    damp: param.signal('each repeat loses what is above this', { default: 4000, unit: 'Hz' }),
  },
  build({ x, t, decay, level, damp }) {
    const [time, longest] = t.numbers ? [t] : [apply(tape, { t }), signal(LONGEST_MOVING_ECHO)];
    const loop = openLoop(widest(x, t, decay, damp));
    const fed = x.add(loop.past.mul(stable(loopGain(time, decay))));
    loop.close(lp1(delayed(fed, time, longest, 1), damp));
    return x.add(loop.past.mul(level));
  },
});

/** Left and right centres, in seconds, of two delayed copies. */
const CHORUS_TIMES = [
  [0.011, 0.013],
  [0.019, 0.017],
];
const CHORUS_SWEEP_SECONDS = 0.005;
const sweep = formula('chorusTime', (wave, depth, centre) =>
  centre.add(wave.mul(clip(depth, 0, 2)).mul(CHORUS_SWEEP_SECONDS)),
);
const equalPower = formula('equalPower', (dry, wet, mix) => {
  const angle = clip(mix, 0, 1).mul(0.25);
  return dry.mul(cosCycles(angle)).add(wet.mul(sinCycles(angle)));
});

export const chorus = unit({
  name: 'chorus',
  mixes: true,
  doc: 'Thickens x into stereo with copies that drift in pitch; more than two channels are first spread.',
  example: "saw(hz('a2 e3 c4')).mean().lpf(1800).chorus()*.4",
  params: {
    x,
    rate: param.signal('how fast the copies drift', { default: 0.5, unit: 'Hz' }),
    depth: param.signal('how far: 1 is ±5 ms', { default: 0.5 }),
    mix: param.signal('0 is dry, 1 is the copies alone', { default: 0.5 }),
  },
  build({ x, rate, depth, mix }) {
    const dry = x.length > 2 ? spread(x) : x.resized(2);
    const copy = (centres: number[], speed: number, phases: number[]): Signal =>
      delayed(dry, sweep(sine(rate.resized(2).mul(speed), phases), depth.resized(2), centres), signal(0.03));
    const copies = copy(CHORUS_TIMES[0], 1, [0, 0.5]).add(copy(CHORUS_TIMES[1], 0.73, [0.25, 0.75]));
    return equalPower(dry, copies.mul(Math.SQRT1_2), mix.resized(2));
  },
});

/** Past this the curve is flat, and its integral would lose precision. */
const HOTTEST = 1e6;

export const drive = kernelUnit({
  name: 'drive',
  doc: 'Soft saturation with little aliasing; a peak of ½ stays ½ whatever the amount.',
  example: 'sine([55,82.7]).sum().drive(sine(.2).exprange(1,20))*.4',
  credit: 'antiderivative anti-aliasing: Parker, Zavalishin and Le Bivic',
  params: { x, amount: param.signal('the gain into the curve: 1 is warm, 30 is fuzz', { default: 6 }) },
  tick(k, { x, amount }) {
    const gain = clip(abs(amount), 1e-6, HOTTEST);
    const last = k.state('last');
    const [a, b] = [clip(x.mul(gain), -HOTTEST, HOTTEST), last.get()];
    last.set(a);
    // The mean of u/√(1 + u²) from b to a, which needs no special case for a = b.
    const mean = a.add(b).div(sqrt(a.squared().add(1)).add(sqrt(b.squared().add(1))));
    return mean.mul(sqrt(gain.squared().mul(0.25).add(1)).div(gain));
  },
});

export const crush = kernelUnit({
  name: 'crush',
  doc: 'Makes x coarse, as an old sampler would: fewer bits, and fewer samples a second.',
  example: 'tri(220).crush(sine(.3).range(2,6),4000)*.2',
  params: {
    x,
    bits: param.signal('±1 is cut into 2 to this power of steps', { default: 6 }),
    rate: param.signal('new samples per second', { default: 8000, unit: 'Hz' }),
  },
  tick(k, { x, bits, rate }) {
    const [clock, held] = [k.state('clock', 1), k.state('held')];
    const levels = exp2(clip(bits, 1, 32).sub(1));
    const due = clock.get().add(1e-9);
    const y = select(due.ge(1), round(x.mul(levels)).div(levels), held.get());
    clock.set(
      fract(due)
        .sub(1e-9)
        .add(clip(rate.mul(1 / k.sr), 0, 1)),
    );
    held.set(y);
    return y;
  },
});
