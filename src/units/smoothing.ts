/** Units that follow, hold or accumulate a signal. */
import { kernel } from '../dsp/kernel.ts';
import { decayFactor } from '../dsp/maths.ts';
import { abs, clip, max, mix, select } from '../dsp/value.ts';
import { param } from '../graph/params.ts';
import { apply } from '../graph/signal.ts';
import { kernelUnit, unit } from '../graph/unit.ts';

const x = param.signal('the input');

const lagging = kernel({
  name: 'lag',
  inputs: ['x', 't', 'engaged'],
  // Added by an edit, it takes up its input where it stands instead of sweeping up from 0.
  fadesIn: 'engaged',
  tick(k, { x, t, engaged }) {
    const state = k.state('value');
    const y = mix(x, state.get(), decayFactor(t, k.sr).mul(engaged));
    state.set(y);
    return y;
  },
});

export const lag = unit({
  name: 'lag',
  doc: 'Follows x smoothly, from 0 at the start of a piece.',
  example: 'saw(jump(4).exprange(80,300).lag(.2)).lpf(1200)*.2',
  params: { x, t: param.signal('the time to come within 60 dB of a step', { default: 0.1, unit: 's' }) },
  build: (values) => apply(lagging, { ...values, engaged: 1 }),
});

export const slew = kernelUnit({
  name: 'slew',
  doc: 'Follows x, but no faster than the given rates.',
  example: 'sine(jump(3).range(200,600).slew(2000))*.2',
  params: {
    x,
    up: param.signal('the fastest rise', { default: 1, unit: 'per s' }),
    down: param.signal('the fastest fall', {
      default: { shown: 'up', value: ({ up }) => up },
      unit: 'per s',
    }),
  },
  tick(k, { x, up, down }) {
    const state = k.state('value');
    const last = state.get();
    const y = clip(x, last.sub(max(down, 0).mul(1 / k.sr)), last.add(max(up, 0).mul(1 / k.sr)));
    state.set(y);
    return y;
  },
});

export const decay = kernelUnit({
  name: 'decay',
  doc: 'Turns each impulse into an exponential fall from its height.',
  example: 'sine(440)*impulse(3).decay(.5)*.3',
  params: { x, t: param.signal('the time to fall by 60 dB', { default: 0.5, unit: 's' }) },
  tick(k, { x, t }) {
    const state = k.state('value');
    const y = x.add(state.get().mul(decayFactor(t, k.sr)));
    state.set(y);
    return y;
  },
});

export const integ = kernelUnit({
  name: 'integ',
  doc: 'The integral of x over time: a steady 1 rises by 1 each second.',
  example: 'sin(2*PI*integ(220+sine(5)*8))*.2',
  params: {
    x,
    t: param.signal('the time in which it leaks away by 60 dB', { default: Infinity, unit: 's' }),
  },
  tick(k, { x, t }) {
    const state = k.state('value');
    const y = x.mul(1 / k.sr).add(state.get().mul(decayFactor(t, k.sr)));
    state.set(y);
    return y;
  },
});

export const hold = kernelUnit({
  name: 'hold',
  doc: 'The value that x had at the last trigger; 0 before the first.',
  example: 'tri(noise().hold(impulse(6)).exprange(150,900))*.2',
  params: { x, trig: param.signal('takes a new value when it rises above 0') },
  tick(k, { x, trig }) {
    const state = k.state('value');
    const y = select(k.rose('high', trig), x, state.get());
    state.set(y);
    return y;
  },
});

export const amp = kernelUnit({
  name: 'amp',
  doc: 'Follows the absolute value of x.',
  example: 'sine(200+amp(dust(4).ring(900,.4))*2000)*.2',
  params: {
    x,
    attack: param.signal('the time to rise within 60 dB', { default: 0.05, unit: 's' }),
    release: param.signal('the time to fall by 60 dB', {
      default: { shown: 'attack', value: ({ attack }) => attack },
      unit: 's',
    }),
  },
  tick(k, { x, attack, release }) {
    const state = k.state('value');
    const [size, last] = [abs(x), state.get()];
    const y = mix(size, last, select(size.gt(last), decayFactor(attack, k.sr), decayFactor(release, k.sr)));
    state.set(y);
    return y;
  },
});
