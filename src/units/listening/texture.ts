/** The grain of a signal: how irregular, rough, steep or lopsided its waveform is. */
import { kernel } from '../../dsp/kernel.ts';
import { log10 } from '../../dsp/maths.ts';
import { abs, clip, div, max, min, sqrt, type In, type Val } from '../../dsp/value.ts';
import { apply, type Signal, type Source } from '../../graph/signal.ts';
import { kernelUnit, unit } from '../../graph/unit.ts';
import { instantAmplitude } from './analytic.ts';
import {
  CREDIT,
  REFERENCE_RATE,
  averaged,
  changeOver,
  crossing,
  heard,
  peakEnvelope,
  previousSample,
  relativeTo,
  responsiveness,
  rootMeanSquare,
  stride,
  wellAveraged,
} from './followers.ts';
import { bright } from './spectrum.ts';

export const zcr = kernelUnit({
  name: 'zcr',
  doc: 'The zero-crossing rate of x, per second: twice the frequency of a sine.',
  example: 'x=noise().lpf(sine(.2).exprange(200,1500));x*.2+sine(zcr(x))*.1',
  params: { x: heard, rate: responsiveness(10) },
  tick: (k, { x, rate }) => averaged(k, 'crossings', crossing(k, x), stride(k, rate)).mul(k.sr),
});

/** The mean change in the crossing rate of white noise. */
const WHITE_NOISE = 0.266;
const SLOWEST_PERIOD = 0.1;

const irregularity = kernel({
  name: 'noisiness',
  inputs: ['x', 'centre', 'rate'],
  tick(k, { x, centre, rate }) {
    const f = max(centre, 1 / SLOWEST_PERIOD);
    const crossings = wellAveraged(k, 'crossings', crossing(k, x), stride(k, f)).mul(k.sr / REFERENCE_RATE);
    const change = changeOver(k, 'past', log10(crossings.mul(9).add(1)), div(1, f), SLOWEST_PERIOD);
    return min(averaged(k, 'change', abs(change), stride(k, rate)).div(WHITE_NOISE).squared(), 1);
  },
});

/** Noisiness, for a caller that already has the spectral tendency. */
export const noisinessAround = (x: Signal, centre: Signal, rate: Source): Signal =>
  apply(irregularity, { x, centre, rate });

export const noisiness = unit({
  name: 'noisiness',
  doc: 'How irregular the zero crossings of x are: 0 for a tone, 1 for white noise.',
  example: 'x=xfade(sine(900),noise(),sine(.3));x*.1+sine(220+noisiness(x,4)*220)*.1',
  credit: CREDIT,
  params: { x: heard, rate: responsiveness(1) },
  build: ({ x, rate }) => noisinessAround(x, bright(x, rate), rate),
});

/** The reading for pulses of 1% duty at 45 Hz. */
const ROUGHEST = 0.807242;

export const roughness = kernelUnit({
  name: 'roughness',
  doc: 'How sharply the level of x flutters at about 15 to 75 Hz: 0 for a steady tone, 1 for a rattle.',
  example: 'x=impulse(sine(.2).exprange(5,200)).ring(1500,.01);x*.2+sine(220+roughness(x)*220)*.1',
  credit: CREDIT,
  params: { x: heard, rate: responsiveness(1) },
  tick(k, { x, rate }) {
    const smoothRms = (name: string, y: Val, hz: In): Val =>
      sqrt(wellAveraged(k, name, y.squared(), stride(k, hz)));
    const envelope = instantAmplitude(k, x);
    const level = rootMeanSquare(k, 'power', envelope, stride(k, 1));
    const edges = smoothRms(
      'edges',
      relativeTo(changeOver(k, 'envelope', envelope, 0.001, 0.001), level),
      75,
    );
    const flutter = changeOver(k, 'past edges', edges, 1 / 150, 1 / 150);
    return min(smoothRms('flutter', flutter, rate).div(ROUGHEST), 1);
  },
});

export const steepness = kernelUnit({
  name: 'steepness',
  doc: 'The mean slope of x relative to its level, from 0 to 1: a cheap stand-in for brightness.',
  example: 'x=noise().lpf(sine(.3).exprange(200,9000));x*.1+sine(200+steepness(x)*2000)*.1',
  credit: CREDIT,
  params: { x: heard, rate: responsiveness(10) },
  tick(k, { x, rate }) {
    const step = stride(k, rate);
    const slope = abs(x.sub(previousSample(k, 'last', x))).mul(k.sr / REFERENCE_RATE / 2);
    return min(relativeTo(averaged(k, 'slope', slope, step), rootMeanSquare(k, 'power', x, step)), 1);
  },
});

/** The memory of the mean's own size, in periods of the average. */
const POLARITY_MEMORY = 60;

export const polarity = kernelUnit({
  name: 'polarity',
  doc: 'Which way the slow mean of x leans, from 0 (negative) to 1 (positive); it turns any noise into a slow control.',
  example: 'x=noise();x.bpf(polarity(x,2).expmap(300,3000),8)',
  credit: CREDIT,
  params: { x: heard, rate: responsiveness(0.1) },
  tick(k, { x, rate }) {
    const step = stride(k, rate);
    const mean = wellAveraged(k, 'mean', x, step);
    const size = peakEnvelope(k, 'size', mean, div(POLARITY_MEMORY, max(rate, 1e-30)));
    // What is left of a tone at 20 Hz. Without this floor, a pure tone's ripple would be blown up to full scale.
    const leak = clip(rate.div(20).squared().squared(), 1e-13, 1e-3);
    const ripple = rootMeanSquare(k, 'power', x, step).mul(leak);
    return relativeTo(mean, max(size, ripple)).mul(0.5).add(0.5);
  },
});
