/** How large a signal is. */
import { abs, max, select } from '../../dsp/value.ts';
import { decayFactor } from '../../dsp/maths.ts';
import { param } from '../../graph/params.ts';
import { kernelUnit } from '../../graph/unit.ts';
import { heard, heldPeak, responsiveness, rootMeanSquare, stride } from './followers.ts';

export const rms = kernelUnit({
  name: 'rms',
  doc: 'The root mean square of x: its level, .707 for a full sine.',
  example: 'x=dust(3).ring(700,.6);x*.3+sine(110)*rms(x)*.4',
  params: { x: heard, rate: responsiveness(10) },
  tick: (k, { x, rate }) => rootMeanSquare(k, 'power', x, stride(k, rate)),
});

export const peak = kernelUnit({
  name: 'peak',
  doc: 'Rises at once to the size of x, holds it, then falls.',
  example: 'saw(55).lpf(100+peak(dust(3),1,.1)*3000,3)*.15',
  params: {
    x: heard,
    release: param.signal('the time to fall by 60 dB; 0 drops at once', { default: 1, unit: 's' }),
    hold: param.signal('how long each peak is held first', { default: 0, unit: 's' }),
  },
  tick(k, { x, release, hold }) {
    const [value, age] = [k.state('value'), k.state('age')];
    const [size, last, samples] = [abs(x), value.get(), age.get()];
    const kept = select(samples.lt(hold.mul(k.sr)), last, last.mul(decayFactor(release, k.sr)));
    const y = max(size, kept);
    value.set(y);
    age.set(select(size.ge(last), 0, samples.add(1)));
    return y;
  },
});

const extreme = {
  x: heard,
  t: param.signal('how long an extreme is held unless it is matched', { default: 1, unit: 's' }),
};

export const top = kernelUnit({
  name: 'top',
  doc: 'Holds the greatest value of x, with its sign, for t seconds.',
  example: 'sine(wander(5).top(.4).exprange(150,600))*.2',
  params: extreme,
  tick: (k, { x, t }) => heldPeak(k, 'top', x, t),
});

export const bottom = kernelUnit({
  name: 'bottom',
  doc: 'Holds the least value of x, with its sign, for t seconds.',
  example: 'sine(wander(5).bottom(.4).exprange(200,800))*.2',
  params: extreme,
  tick: (k, { x, t }) => heldPeak(k, 'bottom', x.neg(), t).neg(),
});
