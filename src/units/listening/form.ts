/** Measures of form: how a sound's level, brightness and noisiness behave over seconds. */
import { kernel, type Tick } from '../../dsp/kernel.ts';
import { log10, tanh } from '../../dsp/maths.ts';
import { abs, add, clip, div, floor, max, min, mul, select, sub, type Val } from '../../dsp/value.ts';
import { total } from '../../graph/mixing.ts';
import { param } from '../../graph/params.ts';
import { apply, formula, repeat, signal, type Signal } from '../../graph/signal.ts';
import { kernelUnit, unit } from '../../graph/unit.ts';
import {
  CREDIT,
  REFERENCE_RATE,
  averaged,
  changeOver,
  heard,
  heldPeak,
  relativeTo,
  responsiveness,
  stride,
} from './followers.ts';
import { rms } from './level.ts';
import { recalled } from './memory.ts';
import { bright } from './spectrum.ts';
import { noisinessAround } from './texture.ts';

const REGIONS = 10;

/** 1 if x has kept to one tenth of lo…hi for the last t seconds, 0 if it has visited all alike. */
function unevenness(k: Tick, x: Val, lo: Val, hi: Val, t: Val): Val {
  const step = stride(k, div(1, max(t, 1e-9)));
  const width = hi.sub(lo);
  const region = clip(floor(select(width.eq(0), 0, x.sub(lo).div(width)).mul(REGIONS)), 0, REGIONS - 1);
  const recurrences = Array.from({ length: REGIONS }, (_, i) => {
    const visits = averaged(k, `visits ${i}`, region.eq(i), step);
    return averaged(k, `recurrence ${i}`, heldPeak(k, `most ${i}`, visits, t), step);
  });
  const mean = add(...recurrences).div(REGIONS);
  const deviation = add(...recurrences.map((recurrence) => abs(recurrence.sub(mean))));
  return min(relativeTo(deviation, mean.mul(2 * (REGIONS - 1))), 1);
}

export const heterogeneity = kernelUnit({
  name: 'heterogeneity',
  doc: 'How unevenly x visits its range: 1 if it stays in one place, 0 if it goes everywhere alike.',
  example: 'x=wander(9)*sine(.1)/2+.5;saw(x.expmap(110,440)).lpf(heterogeneity(x,1).expmap(4000,300))*.15',
  credit: CREDIT,
  params: {
    x: heard,
    t: param.signal('how long a visit is remembered', { default: 8, unit: 's' }),
    lo: param.signal('the bottom of the range', { default: 0 }),
    hi: param.signal('the top of the range', { default: 1 }),
  },
  tick: (k, { x, t, lo, hi }) => unevenness(k, x, lo, hi, t),
});

/** Faster changes than this are heard as timbre, not as form. */
const FUSION_HZ = 15;

const logarithmic = formula('logarithmic', (x) => log10(clip(x, 0, 1).mul(9).add(1)));

/** Level, brightness and noisiness of one channel, each from 0 to 1. */
function features(x: Signal): Signal {
  const centre = bright(x, FUSION_HZ);
  return signal([
    logarithmic([rms(x, FUSION_HZ), centre.div(REFERENCE_RATE / 2)]),
    noisinessAround(x, centre, FUSION_HZ),
  ]);
}

const movement = kernel({
  name: 'movement',
  inputs: ['x'],
  tick: (k, { x }) => abs(changeOver(k, 'past', x, 1 / FUSION_HZ, 1 / FUSION_HZ)),
});

/** One feature moving alone can bring the index near 1, so the sum is saturated instead of divided. */
const combined = kernel({
  name: 'combined',
  inputs: ['sum', 'rate'],
  tick: (k, { sum, rate }) => averaged(k, 'index', tanh(sum), stride(k, rate)),
});

const dynamicityOf = (featured: Signal, rate: Signal | number): Signal =>
  apply(combined, { sum: total(apply(movement, { x: featured })), rate });

/** Runs `measure` on each channel, since the features of one fill three. */
function eachChannel(x: Signal, setting: Signal, measure: (x: Signal, setting: Signal) => Signal): Signal {
  return signal(repeat(Math.max(x.length, setting.length), (i) => measure(x.at(i), setting.at(i))));
}

export const dynamicity = unit({
  name: 'dynamicity',
  doc: 'How much the level, brightness and noisiness of x are changing, from 0 for a steady tone towards 1.',
  example: 'x=dust(sine(.1).range(1,12)).ring(900,.2);x*.3+sine(150+dynamicity(x,1)*900)*.1',
  credit: CREDIT,
  params: { x: heard, rate: responsiveness(0.125) },
  build: ({ x, rate }) => eachChannel(x, rate, (one, hz) => dynamicityOf(features(one), hz)),
});

/** The features take this long to rise from 0, which is no change in the sound. */
const SETTLING_SECONDS = 0.5;

/** Two frames in seconds. A sound that is very still or very busy shows its pattern sooner, in down to half the time. */
const windowLength = kernel({
  name: 'window',
  inputs: ['t', 'busy'],
  tick(k, { t, busy }) {
    const age = k.state('age');
    const seconds = age.get().add(1 / k.sr);
    age.set(seconds);
    const wanted = mul(t, add(1, mul(4, busy, sub(1, busy))));
    return max(min(wanted, seconds.sub(SETTLING_SECONDS).div(2)), 1e-3);
  },
});

const stateSpace = kernel({
  name: 'stateSpace',
  inputs: ['x', 'window'],
  outputs: ['order', 'size'],
  tick(k, { x, window }) {
    const [lo, hi] = [heldPeak(k, 'least', x.neg(), window).neg(), heldPeak(k, 'most', x, window)];
    const step = stride(k, div(1, window));
    return {
      order: averaged(k, 'order', unevenness(k, x, lo, hi, window), step),
      size: averaged(k, 'size', hi.sub(lo), step),
    };
  },
});

/** A shift of order counts by the size of the space in which it happens, so a tone's ripple counts for nothing. */
const shift = formula('shift', (order, orderBefore, size, sizeBefore) =>
  add(abs(order.sub(orderBefore)).mul(max(size, sizeBefore)), abs(size.sub(sizeBefore))),
);

function complexityOf(x: Signal, t: Signal): Signal {
  const featured = features(x);
  const window = apply(windowLength, { t, busy: dynamicityOf(featured, signal(1).div(t)) });
  const { order, size } = apply(stateSpace, { x: featured, window }).parts;
  const before = (now: Signal): Signal => recalled(now, window, t.mul(2));
  const sum = total(shift(order, before(order), size, before(size)));
  return apply(combined, { sum, rate: signal(1).div(window) });
}

const positive = formula('positive', (t) => max(t, 1e-3));

export const complexity = unit({
  name: 'complexity',
  doc: 'How much x moves between order and disorder, from 0 to 1: low for a steady tone and for steady noise.',
  example: 'x=xfade(sine(330),noise(),wander(.5)*2);x*.1+sine(110+complexity(x,1)*440)*.1',
  credit: CREDIT,
  params: { x: heard, t: param.signal('the length of a frame of memory', { default: 8, unit: 's' }) },
  build: ({ x, t }) => eachChannel(x, positive(t), complexityOf),
});
