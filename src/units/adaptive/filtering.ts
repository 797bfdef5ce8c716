/** Filters that split a sound, or change their kind as they play. */
import { add } from '../../dsp/value.ts';
import { PieceError } from '../../errors.ts';
import { param } from '../../graph/params.ts';
import type { Signal } from '../../graph/signal.ts';
import { argumentSpan, kernelUnit, unit } from '../../graph/unit.ts';
import { apf, lp1, lpf, stateVariable } from '../filters.ts';
import { shares } from './morph.ts';

const x = param.signal('the input');

export const svf = kernelUnit({
  name: 'svf',
  doc: 'A filter that morphs from low-pass through band-pass, high-pass, notch and all-pass, and round again.',
  example: 'saw(55).svf(700,3,time*.7)*.15',
  credit: 'Zavalishin’s state-variable filter',
  params: {
    x,
    f: param.signal('the cutoff or centre', { unit: 'Hz' }),
    q: param.signal('the resonance', { default: 0.707 }),
    kind: param.signal('0 low, 1 band, 2 high, 3 notch, 4 all-pass, 5 low again', { default: 0 }),
  },
  tick(k, { x, f, q, kind }) {
    const { low, band, high } = stateVariable(k, x, f, q);
    const responses = [low, band, high, x.sub(band), x.sub(band.mul(2))];
    return add(...shares(kind, responses.length).map((share, i) => share.mul(responses[i])));
  },
});

type Split = (x: Signal, f: Signal) => { low: Signal; whole: Signal };

/** Each order's low band, and the all-pass that its two bands add up to. */
const SPLITS: Readonly<Record<number, Split | undefined>> = {
  1: (x, f) => ({ low: lp1(x, f), whole: x }),
  2(x, f) {
    const once = lp1(x, f);
    return { low: lp1(once, f), whole: once.mul(2).sub(x) };
  },
  4: (x, f) => ({ low: lpf(lpf(x, f, Math.SQRT1_2), f, Math.SQRT1_2), whole: apf(x, f, Math.SQRT1_2) }),
};

export const crossover = unit({
  name: 'crossover',
  doc: 'Splits x at f into an array of two, low and high, whose sum has the level of x at every frequency.',
  example: '[lo,hi]=saw(55).crossover(400);(lo+hi.pwm([6,9]))*.2',
  credit: 'Linkwitz and Riley',
  params: {
    x,
    f: param.signal('where the bands meet', { unit: 'Hz' }),
    order: param.count('1, 2 or 4, for 6, 12 or 24 dB per octave; at 1 the sum is x itself', { default: 4 }),
  },
  build({ x, f, order }) {
    const split = SPLITS[order];
    if (!split)
      throw new PieceError(`\`order\` of \`crossover\` must be 1, 2 or 4, not ${order}.`, argumentSpan(2));
    const { low, whole } = split(x, f);
    return [low, whole.sub(low)];
  },
});
