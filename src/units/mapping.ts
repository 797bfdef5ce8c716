/** Moving numbers from one range or scale to another. */
import { kernel } from '../dsp/kernel.ts';
import { exp2, log2, powPositive } from '../dsp/maths.ts';
import * as dsp from '../dsp/value.ts';
import { param } from '../graph/params.ts';
import { apply, formula, type Signal } from '../graph/signal.ts';
import { kernelUnit, unit } from '../graph/unit.ts';

const x = param.operand('the input');
const bounds = {
  x,
  lo: param.signal('the lower bound', { default: -1 }),
  hi: param.signal('the upper bound', { default: 1 }),
};

export const clip = kernelUnit({
  name: 'clip',
  doc: 'Holds x between lo and hi.',
  example: 'clip(sine(110)*4)*.15',
  params: bounds,
  stateless: 'pure',
  tick: (_, { x, lo, hi }) => dsp.clip(x, lo, hi),
});

/** x modulo size, from 0 up to size; 0 if there is no room. */
const modulo = (x: dsp.Val, size: dsp.Val): dsp.Val =>
  dsp.select(size.eq(0), 0, x.sub(size.mul(dsp.floor(x.div(size)))));

export const wrap = kernelUnit({
  name: 'wrap',
  doc: 'Brings x between lo and hi by coming in again at the other end.',
  example: 'wrap(sine(55)*(2+sine(.2))).lpf(2000)*.15',
  params: bounds,
  stateless: 'pure',
  tick: (_, { x, lo, hi }) => lo.add(modulo(x.sub(lo), hi.sub(lo))),
});

export const fold = kernelUnit({
  name: 'fold',
  doc: 'Brings x between lo and hi by reflecting it at both.',
  example: 'fold(sine(55)*(4+3*sine(.2)))*.2',
  params: bounds,
  stateless: 'pure',
  tick(_, { x, lo, hi }) {
    const size = hi.sub(lo);
    return hi.sub(dsp.copySign(modulo(x.sub(lo), size.mul(2)).sub(size), size));
  },
});

const linear = formula('linear', (t, from, to) => dsp.mix(from, to, t));
const exponential = formula('exponential', (t, from, to) => from.mul(powPositive(to.div(from), t)), {
  risky: true,
});
const unipolar = formula('unipolar', (v) => v.mul(0.5).add(0.5));

const ends = { x, lo: param.signal('the result when x is −1'), hi: param.signal('the result when x is 1') };

export const range = unit({
  name: 'range',
  doc: 'Maps ±1 to lo…hi in a straight line.',
  example: 'sine(sine(.5).range(220,330))*.2',
  params: ends,
  build: ({ x, lo, hi }) => linear(unipolar(x), lo, hi),
});

export const exprange = unit({
  name: 'exprange',
  doc: 'Maps ±1 to lo…hi in equal ratios, as suits frequencies; lo and hi must have the same sign.',
  example: 'saw(55).lpf(sine(.3).exprange(100,5000),3)*.15',
  params: ends,
  build: ({ x, lo, hi }) => exponential(unipolar(x), lo, hi),
});

export const mtof = kernelUnit({
  name: 'mtof',
  doc: 'The frequency in Hz of a MIDI note number; 69 is 440 Hz.',
  example: 'sine(mtof([57,60,64]))*.1',
  params: { note: param.operand('the note number') },
  stateless: 'pure',
  risky: true,
  tick: (_, { note }) => exp2(note.sub(69).div(12)).mul(440),
});

export const ftom = kernelUnit({
  name: 'ftom',
  doc: 'The MIDI note number of a frequency.',
  example: 'sine(drift(1).range(200,600).ftom().round().mtof())*.2',
  params: { f: param.operand('the frequency', { unit: 'Hz' }) },
  stateless: 'pure',
  risky: true,
  tick: (_, { f }) => log2(f.div(440)).mul(12).add(69),
});

export const db = kernelUnit({
  name: 'db',
  doc: 'The gain for a level in decibels: db(−6) is about ½.',
  example: 'sine(220)*db(-14)',
  params: { level: param.operand('the level', { unit: 'dB' }) },
  stateless: 'pure',
  risky: true,
  tick: (_, { level }) => powPositive(10, level.div(20)),
});

const progress = kernel({
  name: 'progress',
  inputs: ['t'],
  tick(k, { t }) {
    const done = k.state('done');
    const now = done.get();
    done.set(dsp.min(now.add(dsp.div(1 / k.sr, dsp.max(t, 1e-9))), 1));
    return dsp.select(t.gt(0), now, 1);
  },
});

const journey = {
  from: param.signal('the first value'),
  to: param.signal('the last value, where it stays'),
  t: param.signal('how long it takes', { unit: 's' }),
};
const travel =
  (curve: typeof linear) =>
  ({ from, to, t }: Record<keyof typeof journey, Signal>) =>
    curve(apply(progress, { t }), from, to);

export const line = unit({
  name: 'line',
  doc: 'Goes from one value to another in a straight line, starting at its birth.',
  example: 'sine(line(220,440,4))*.2',
  family: 'line',
  params: journey,
  build: travel(linear),
});

export const xline = unit({
  name: 'xline',
  doc: 'Goes from one value to another in equal ratios; both must have the same sign.',
  example: 'saw(55).lpf(xline(8000,100,4))*.2',
  family: 'line',
  params: journey,
  build: travel(exponential),
});
