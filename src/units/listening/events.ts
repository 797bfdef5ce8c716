/** Hearing where sounds begin, and how often. */
import { kernel } from '../../dsp/kernel.ts';
import { powPositive } from '../../dsp/maths.ts';
import { add, both, clip, either, max, select } from '../../dsp/value.ts';
import { param } from '../../graph/params.ts';
import { apply } from '../../graph/signal.ts';
import { kernelUnit, unit } from '../../graph/unit.ts';
import { stateVariable } from '../filters.ts';
import { averaged, heard, peakEnvelope, responsiveness, stride } from './followers.ts';

/** Long enough to bridge the cycles of a bass note, short enough to fall between semiquavers. */
const RELEASE_SECONDS = 0.5;
const BACKGROUND_HZ = 8;
/** A band must rise by this share of the whole sound, so that a flicker in a faint one is ignored. */
const LEAST_SHARE = 0.1;

export const onset = kernelUnit({
  name: 'onset',
  doc: 'A trigger, one sample of 1, wherever a sound begins in the bass, middle or treble of x.',
  example: 'x=dust(3).ring(500,.3);x*.3+onset(x).delay(.15).ring(1500,.2)*.15',
  params: {
    x: heard,
    rise: param.signal('how far the level must jump', { default: 6, unit: 'dB' }),
    gap: param.signal('the least time between onsets', { default: 0.05, unit: 's' }),
    floor: param.signal('quieter sounds are ignored', { default: -60, unit: 'dB' }),
  },
  tick(k, { x, rise, gap, floor }) {
    const [ratio, quietest] = [rise, floor].map((level) => powPositive(10, clip(level, -400, 400).div(20)));
    const bands = [
      stateVariable(k, x, 250, 0.707, 'bass ').low,
      stateVariable(k, x, 800, 0.707, 'middle ').band,
      stateVariable(k, x, 2500, 0.707, 'treble ').high,
    ];
    const levels = bands.map((band, i) => peakEnvelope(k, `level ${i}`, band, RELEASE_SECONDS));
    const backgrounds = levels.map((level, i) =>
      averaged(k, `background ${i}`, level, stride(k, BACKGROUND_HZ)),
    );
    const least = max(quietest, add(...backgrounds).mul(LEAST_SHARE));
    const jumping = levels.map((level, i) =>
      level.gt(max(backgrounds[i].mul(ratio), backgrounds[i].add(least))),
    );
    const age = k.state('age', 1e15);
    const samples = age.get().add(1);
    const fires = both(
      k.rose(
        'jumping',
        jumping.reduce((a, b) => either(a, b)),
      ),
      samples.ge(gap.mul(k.sr)),
    );
    age.set(select(fires, 0, samples));
    return fires;
  },
});

const counter = kernel({
  name: 'density',
  inputs: ['onsets', 'rate'],
  steps: ['onsets'],
  tick(k, { onsets, rate }) {
    const step = stride(k, rate);
    return averaged(k, 'smooth', averaged(k, 'count', onsets.mul(k.sr), step), step);
  },
});

export const density = unit({
  name: 'density',
  doc: 'How many sounds begin in x each second.',
  example: 'x=dust(sine(.1).range(2,12)).ring(1200,.1);x*.3+sine(150+density(x)*30)*.1',
  params: { x: heard, rate: responsiveness(0.2) },
  build: ({ x, rate }) => apply(counter, { onsets: onset(x), rate }),
});
