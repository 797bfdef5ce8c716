/** Windowed granulation of a live signal, and the pitch shifter and time stretcher that are cases of it. */
import { kernel } from '../../dsp/kernel.ts';
import { sinCycles } from '../../dsp/maths.ts';
import { abs, clip, div, either, fract, max, select, sqrt, sub, type Val } from '../../dsp/value.ts';
import { param } from '../../graph/params.ts';
import { apply, formula } from '../../graph/signal.ts';
import { unit } from '../../graph/unit.ts';
import { phaseOf } from '../oscillators.ts';
import { boundedPitch, memory, position, record, speed, startOf } from './tape.ts';

const SLOWEST_RATE = 0.01;
const MOST_SKEW = 0.9;

/** Two heads half a cycle apart, under Hann windows that add up to 1. */
const granulator = kernel({
  name: 'grain',
  inputs: ['x', 'rate', 'pos', 'pitch', 'skew', 'max'],
  steps: ['max', 'pos', 'pitch'],
  fadesIn: 'x',
  tick(k, { x, rate, pos, pitch, skew, max: seconds }) {
    const { line, onTape } = record(k, x, seconds);
    const [clock, newborn] = [k.state('clock'), k.newborn()];
    const step = clip(abs(rate).mul(0.5 / k.sr), (0.5 * SLOWEST_RATE) / k.sr, 0.1);
    const before = clock.get();
    // The clock runs fast for half a cycle and slow for the rest; the root keeps the cycle's length.
    const lean = clip(skew, -MOST_SKEW, MOST_SKEW);
    const hurry = lean
      .mul(sinCycles(before))
      .add(1)
      .div(sqrt(sub(1, lean.squared())));
    const now = fract(before.add(step.mul(hurry)));
    clock.set(now);

    const head = (name: string, offset: number): Val => {
      const [place, held] = [k.state(`${name} place`), k.state(`${name} pitch`)];
      const starts = either(newborn, fract(now.add(offset)).lt(fract(before.add(offset))));
      const ratio = select(starts, boundedPitch(pitch), held.get());
      const moved = place.get().add(sub(1, ratio).mul(hurry));
      const samplesAgo = onTape(select(starts, startOf(k, pos, ratio, div(1, step)), moved));
      held.set(ratio);
      place.set(samplesAgo);
      return line.tap(samplesAgo);
    };
    const window = sinCycles(now.mul(0.5)).squared();
    return head('first', 0)
      .mul(window)
      .add(head('second', 0.5).mul(sub(1, window)));
  },
});

const x = param.signal('the input');
const size = param.signal('the length of each grain', { default: 0.1, unit: 's' });
const rateFor = formula('grainRate', (seconds) => div(2, max(abs(seconds), 1e-4)));

export const grain = unit({
  name: 'grain',
  doc: 'Plays the recent past of x as overlapping grains, each with the position and pitch that it began with.',
  example: 'dust(6).ring(jump(6).exprange(300,900),.6).grain([17,23],noise()*.5+.5,jump(3)>0?2:1)*.5',
  credit: 'Gabor; skewed windows after Sanfilippo',
  params: {
    x,
    rate: param.signal('grains per second; each lasts 2/rate', { default: 20, unit: 'Hz' }),
    pos: position,
    pitch: speed,
    skew: param.signal('within ±.9: away from 0, windows lean and transposed grains glide', { default: 0 }),
    max: memory(4),
  },
  build: (values) => apply(granulator, values),
});

export const pitchshift = unit({
  name: 'pitchshift',
  doc: 'Multiplies every frequency in x by `pitch` and keeps its timing.',
  example: 'x=impulse(2).ring(330,1);(x+x.pitchshift([1.5,2]))*.15',
  params: { x, pitch: param.signal('the ratio: 2 is an octave up', { default: 2 }), size, max: memory(2) },
  build: ({ size, ...rest }) => apply(granulator, { ...rest, rate: rateFor(size), pos: 0, skew: 0 }),
});

const slipRate = formula('slip', (speed, seconds) => sub(1, speed).div(seconds));

export const stretch = unit({
  name: 'stretch',
  doc: 'Plays x slower or faster at its own pitch; on falling `max` behind it jumps to the present.',
  example: 'impulse(6).ring(jump(6).exprange(300,900),.3).stretch([.25,.5])*.4',
  params: {
    x,
    speed: param.signal('½ is half speed, 0 freezes, negative runs backwards', { default: 0.5 }),
    size,
    max: memory(10),
  },
  build({ x, speed, size, max }) {
    const pos = phaseOf(slipRate(speed, max)).mul(max);
    return apply(granulator, { x, rate: rateFor(size), pos, pitch: 1, skew: 0, max });
  },
});
