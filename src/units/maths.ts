/** The functions and constants of `Math`, bare, and able to take signals. */
import * as integer from '../dsp/integer.ts';
import * as inlined from '../dsp/maths.ts';
import * as dsp from '../dsp/value.ts';
import { param, toSignal } from '../graph/params.ts';
import { formula, type Signal } from '../graph/signal.ts';
import { unit, type Unit } from '../graph/unit.ts';
import { power } from './operators.ts';

const x = param.operand('any number or signal');
const RISKY = new Set('sqrt log log2 log10 log1p exp expm1 asin acos acosh atanh sinh cosh'.split(' '));

function ofOne(name: string, compute: (x: dsp.Val) => dsp.In, doc: string, example: string): Unit {
  const node = formula(name, compute, { risky: RISKY.has(name), arity: 1 });
  return unit({ name, doc, example, params: { x }, build: (values) => node(values.x) });
}

/** Keeps 24 significant bits, by Veltkamp's split; single precision's limits of range are kept only at the top. */
const toSingle = dsp.operation(Math.fround, (v) => {
  const scaled = v.mul(2 ** 29 + 1);
  return dsp.select(dsp.abs(v).lt(2 ** 128 - 2 ** 103), scaled.sub(scaled.sub(v)), v.mul(Infinity));
});
const leadingZeros = dsp.operation(Math.clz32, (v) =>
  dsp.sub(31, dsp.floor(inlined.log2(integer.shiftRightUnsigned(v, 0).add(0.5)))),
);

export const ofOneNumber = [
  ofOne('abs', dsp.abs, 'The size of x without its sign.', 'abs(sine(110))*.3'),
  ofOne('sign', inlined.sign, '−1, 0 or 1, by the sign of x.', 'sign(sine(110)).lpf(900)*.2'),
  ofOne('floor', dsp.floor, 'The whole number at or below x.', 'sine(110*floor(phasor(1)*4+1))*.2'),
  ofOne('ceil', dsp.ceil, 'The whole number at or above x.', 'sine(110*ceil(phasor(1)*4))*.2'),
  ofOne('trunc', dsp.trunc, 'The whole part of x.', 'trunc(sine(110)*4)*.05'),
  ofOne('sqrt', dsp.sqrt, 'The square root.', 'sine(220)*sqrt(phasor(2))*.2'),
  ofOne('cbrt', inlined.cbrt, 'The cube root.', 'cbrt(sine(110))*.2'),
  ofOne('exp', inlined.exp, 'e to the power x.', 'sine(330)*exp(-6*phasor(2))*.3'),
  ofOne('expm1', inlined.expm1, 'exp(x) − 1, accurate for small x.', 'expm1(sine(110))*.15'),
  ofOne('log', inlined.log, 'The natural logarithm.', 'log(sine(110)+1.1)*.1'),
  ofOne('log2', inlined.log2, 'The logarithm to base 2: octaves.', 'log2(sine(110)+1.1)*.1'),
  ofOne('log10', inlined.log10, 'The logarithm to base 10.', 'log10(sine(110)+1.1)*.3'),
  ofOne('log1p', inlined.log1p, 'log(1 + x), accurate for small x.', 'log1p(sine(110)*.9)*.1'),
  ofOne('sin', inlined.sin, 'The sine of x radians.', 'sin(sine(110)*(4+3*sine(.3)))*.2'),
  ofOne('cos', inlined.cos, 'The cosine of x radians.', 'cos(sine(55)*(4+3*sine(.3)))*.2'),
  ofOne('tan', inlined.tan, 'The tangent of x radians.', 'tan(sine(110)*1.3)*.08'),
  ofOne('asin', inlined.asin, 'The angle in radians whose sine is x.', 'asin(sine(220))*.15'),
  ofOne('acos', inlined.acos, 'The angle in radians whose cosine is x.', '(acos(sine(220))-PI/2)*.15'),
  ofOne('atan', inlined.atan, 'The angle in radians whose tangent is x.', 'atan(sine(110)*8)*.15'),
  ofOne('sinh', inlined.sinh, 'The hyperbolic sine.', 'sinh(sine(110)*3)*.03'),
  ofOne('cosh', inlined.cosh, 'The hyperbolic cosine.', 'sine(220)/cosh(sine(1)*4)*.3'),
  ofOne(
    'tanh',
    inlined.tanh,
    'The hyperbolic tangent: a soft limit at ±1.',
    'tanh(sine([55,83]).sum()*4)*.2',
  ),
  ofOne('asinh', inlined.asinh, 'The inverse hyperbolic sine.', 'asinh(sine(110)*20)*.06'),
  ofOne('acosh', inlined.acosh, 'The inverse hyperbolic cosine.', 'acosh(sine(110)+2)*.2'),
  ofOne('atanh', inlined.atanh, 'The inverse hyperbolic tangent.', 'atanh(sine(110)*.95)*.15'),
  ofOne('fround', toSingle, 'x rounded to single precision.', 'fround(sine(220))*.2'),
  ofOne(
    'clz32',
    leadingZeros,
    'The count of leading zero bits in x as a 32-bit integer.',
    'sine(40*clz32(time*64&63))*.2',
  ),
];

function ofTwo(
  name: string,
  build: (a: Signal, b: Signal) => Signal,
  [first, second]: string[],
  doc: string,
  example: string,
): Unit {
  return unit({
    name,
    doc,
    example,
    params: { [first]: x, [second]: x },
    build: (values) => build(values[first], values[second]),
  });
}

export const ofTwoNumbers = [
  ofTwo('pow', power, ['x', 'y'], 'x to the power y, as `x**y`.', 'sine(220*pow(2,sine(.2)))*.2'),
  ofTwo(
    'atan2',
    formula('atan2', (a, b) => inlined.atan2(a, b)),
    ['y', 'x'],
    'The angle in radians of the point (x, y).',
    'atan2(sine(110),sine(165)+1.2)*.15',
  ),
  ofTwo(
    'imul',
    formula('imul', (a, b) => integer.imul(a, b)),
    ['x', 'y'],
    'The product as 32-bit integers.',
    '(imul(time*8e3,time*4&7)&255)/800',
  ),
];

function ofMany(
  name: string,
  combine: (a: dsp.Val, b: dsp.Val) => dsp.Val,
  alone: number,
  doc: string,
  example: string,
): Unit {
  const node = formula(name, combine, { arity: 2 });
  return unit({
    name,
    doc,
    example,
    variadic: true,
    params: { x, y: param.optional(x) },
    build: (values, more) =>
      [values.y ?? alone, ...more].reduce<Signal>(
        (a, b) => node(a, toSignal(b, `Each argument of \`${name}\``)),
        values.x,
      ),
  });
}

// Unlike the single instructions, these give NaN if either side is NaN.
const orNaN = (pick: typeof dsp.min) => (a: dsp.Val, b: dsp.Val) => dsp.select(b.eq(b), pick(a, b), b);

export const ofManyNumbers = [
  ofMany(
    'min',
    orNaN(dsp.min),
    Infinity,
    'The least of its arguments, channel by channel.',
    'min(sine(110),sine(165))*.2',
  ),
  ofMany(
    'max',
    orNaN(dsp.max),
    -Infinity,
    'The greatest of its arguments, channel by channel.',
    'sine(220)*max(sine(2),0)*.3',
  ),
  ofMany(
    'hypot',
    inlined.hypot,
    0,
    'The square root of the sum of its arguments’ squares.',
    'sine(220)*hypot(sine(1),sine(1.3))*.2',
  ),
];

const toStep = formula('round', (v, step) => dsp.select(step.eq(0), v, inlined.round(v.div(step)).mul(step)));

export const round = unit({
  name: 'round',
  doc: 'The nearest multiple of step.',
  example: 'sine(round(drift(1).range(200,800),55))*.2',
  params: { x, step: param.operand('the spacing; 0 leaves x as it is', { default: 1 }) },
  build: (values) => toStep(values.x, values.step),
});

const CONSTANTS = {
  PI: 'π.',
  E: 'The base of natural logarithms.',
  LN2: 'log(2).',
  LN10: 'log(10).',
  LOG2E: 'log2(E).',
  LOG10E: 'log10(E).',
  SQRT2: 'The square root of 2.',
  SQRT1_2: 'The square root of ½.',
};

export const constants = Object.entries(CONSTANTS).map(([name, doc]) =>
  unit({
    name,
    doc,
    example: `sine(220*${name})*.2`,
    value: true,
    params: {},
    build: () => Math[name as keyof typeof CONSTANTS],
  }),
);
