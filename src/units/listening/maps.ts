/** From an index between 0 and 1 to a parameter, and back. The bounds may be signals, and may cross. */
import { log, log1p, powPositive } from '../../dsp/maths.ts';
import { abs, clip, max, mix, select, type Val } from '../../dsp/value.ts';
import { param } from '../../graph/params.ts';
import { kernelUnit } from '../../graph/unit.ts';

const index = (x: Val): Val => clip(x, 0, 1);

const ends = {
  x: param.signal('an index, clipped to 0…1'),
  lo: param.signal('the result at 0'),
  hi: param.signal('the result at 1'),
};

export const linmap = kernelUnit({
  name: 'linmap',
  doc: 'Maps 0…1 to lo…hi in a straight line.',
  example: 'sine(phasor(2).linmap(220,sine(.2).range(110,660)))*.2',
  params: ends,
  stateless: 'pure',
  tick: (_, { x, lo, hi }) => mix(lo, hi, index(x)),
});

export const powmap = kernelUnit({
  name: 'powmap',
  doc: 'Maps 0…1 to lo…hi along a power curve, which lingers near lo.',
  example: 'sine(phasor(2).powmap(220,880,4))*.2',
  params: { ...ends, power: param.signal('the exponent; below 1 it lingers near hi', { default: 2 }) },
  stateless: 'pure',
  tick: (_, { x, lo, hi, power }) => mix(lo, hi, index(powPositive(index(x), clip(power, 1e-9, 1e9)))),
});

export const logmap = kernelUnit({
  name: 'logmap',
  doc: 'Maps 0…1 to lo…hi along a logarithmic curve, which magnifies small indices.',
  example: 'sine(phasor(2).logmap(220,880,100))*.2',
  params: { ...ends, tension: param.signal('the base of the logarithm; 1 is straight', { default: 10 }) },
  stateless: 'pure',
  tick(_, { x, lo, hi, tension }) {
    const bend = max(tension, 1e-9).sub(1);
    return mix(lo, hi, select(abs(bend).lt(1e-9), index(x), log1p(index(x).mul(bend)).div(log1p(bend))));
  },
});

export const expmap = kernelUnit({
  name: 'expmap',
  doc: 'Maps 0…1 to lo…hi in equal ratios, as suits frequencies; lo and hi must have the same sign.',
  example: 'saw(55).lpf(phasor(1).expmap(4000,100),3)*.15',
  params: ends,
  stateless: 'pure',
  risky: true,
  tick: (_, { x, lo, hi }) => lo.mul(powPositive(hi.div(lo), index(x))),
});

const span = {
  x: param.signal('the input'),
  lo: param.signal('the value that gives 0'),
  hi: param.signal('the value that gives 1'),
};

const share = (part: Val, whole: Val): Val => select(whole.eq(0), 0.5, index(part.div(whole)));

export const unmap = kernelUnit({
  name: 'unmap',
  doc: 'Where x lies between lo and hi, as an index clipped to 0…1: the inverse of `linmap`.',
  example: 'x=dust(4).ring(600,.5);x*.2+noise()*rms(x).unmap(.2,0)*.03',
  params: span,
  stateless: 'pure',
  tick: (_, { x, lo, hi }) => share(x.sub(lo), hi.sub(lo)),
});

export const unexp = kernelUnit({
  name: 'unexp',
  doc: 'Where x lies between positive lo and hi by ratio, as an index clipped to 0…1: the inverse of `expmap`.',
  example: 'x=saw(55).lpf(sine(.3).exprange(100,3000),6);x.pan(bright(x).unexp(60,600)*2-1)*.15',
  params: span,
  stateless: 'pure',
  tick(_, { x, lo, hi }) {
    const [at, from, to] = [x, lo, hi].map((value) => log(max(value, 1e-300)));
    return share(at.sub(from), to.sub(from));
  },
});
