/** Transcendental functions as inline vector code, each within 1e-7 of `Math`'s. */
import { INTEGER_BIAS, powerOfTwo, shifted } from './integer.ts';
import {
  abs,
  add,
  both,
  clip,
  copySign,
  div,
  either,
  floor,
  isFinite,
  max,
  min,
  mul,
  nearest,
  not,
  operation,
  rarely,
  raw,
  select,
  sqrt,
  sub,
  trunc,
  val,
  type In,
  type Val,
} from './value.ts';

export const TAU = 2 * Math.PI;

/** Σ cₖ·xᵏ by Estrin's scheme, whose short dependency chains suit a pipelined processor. */
export function polynomial(x: Val, coefficients: readonly In[]): Val {
  if (coefficients.length === 1) return val(coefficients[0]);
  const pairs: In[] = [];
  for (let k = 0; k < coefficients.length; k += 2) {
    pairs.push(
      k + 1 < coefficients.length ? add(coefficients[k], mul(x, coefficients[k + 1])) : coefficients[k],
    );
  }
  return polynomial(x.squared(), pairs);
}

/**
 * sin(2πx) for x already within ±½. A least-squares fit of sin(2πx) / (x·(¼ − x²)) in x², scaled so that the peak
 * stays under 1, and written as its factors, which takes the fewest operations.
 */
export function sinOfHalfCycle(x: Val): Val {
  const square = x.squared();
  const quadratic = (centre: number, least: number): Val => square.sub(centre).squared().add(least);
  return mul(
    mul(x.mul(sub(0.25, square)), sub(3.0274994543530003, square.mul(3.148434233619896))),
    mul(quadratic(1.2248357655035504, 0.3809767550280985), quadratic(0.5242570793512816, 4.138022677109967)),
  );
}

/** sin(2πx) */
export const sinCycles = operation(
  (x: number) => Math.sin(TAU * (x - Math.round(x))),
  (x) => sinOfHalfCycle(x.sub(nearest(x))),
);
/** cos(2πx) */
export const cosCycles = (x: In): Val => sinCycles(add(x, 0.25));

// Overshooting slightly and clipping makes the peaks exactly ±1.
const withExactPeaks = (y: Val): Val => clip(y.mul(1 + 1e-12), -1, 1);
export const sin = operation(Math.sin, (x) => withExactPeaks(sinCycles(x.mul(1 / TAU))));
export const cos = operation(Math.cos, (x) => withExactPeaks(cosCycles(x.mul(1 / TAU))));

/** Numerator and denominator of the [7/6] Padé approximant of tan x, good up to ±π/2. */
export function tanRatio(x: Val): [Val, Val] {
  const square = x.squared();
  return [
    x.mul(polynomial(square, [135135, -17325, 378, -1])),
    polynomial(square, [135135, -62370, 3150, -28]),
  ];
}

// π/2 in two parts, the first short enough that multiples of it are exact.
const HALF_PI_HIGH = 1.5707963267341256;
const HALF_PI_LOW = 6.077100506506192e-11;

export const tan = operation(Math.tan, (x) => {
  const quadrant = nearest(x.mul(2 / Math.PI));
  const [above, below] = tanRatio(x.sub(quadrant.mul(HALF_PI_HIGH)).sub(quadrant.mul(HALF_PI_LOW)));
  const odd = isOdd(quadrant);
  return div(select(odd, below.neg(), above), select(odd, above, below));
});

const isOdd = (whole: Val): Val => floor(whole.mul(0.5)).ne(whole.mul(0.5));

function series(terms: number, term: (k: number) => number): number[] {
  return Array.from({ length: terms }, (_, k) => term(k));
}
const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
const EXP2 = series(8, (k) => Math.LN2 ** k / factorial(k));

export const exp2 = operation(
  (x: number) => 2 ** x,
  (x) => {
    const biased = x.add(INTEGER_BIAS + 1023);
    const usual = mul(
      polynomial(x.sub(biased.sub(INTEGER_BIAS + 1023)), EXP2),
      shifted('i64x2.shl', biased, 52),
    );
    const bounded = clip(x, -1100, 1100);
    const whole = nearest(bounded);
    // Scaling in two halves overflows to infinity and underflows to zero as it should.
    const half = floor(whole.mul(0.5));
    const extreme = mul(polynomial(bounded.sub(whole), EXP2), powerOfTwo(half), powerOfTwo(whole.sub(half)));
    return rarely(abs(x).gt(1000), extreme, usual);
  },
);
export const exp = operation(Math.exp, (x) => exp2(x.mul(Math.LOG2E)));

const LOG2 = series(7, (k) => (2 * Math.LOG2E) / (2 * k + 1));

export const log2 = operation(Math.log2, (x) => {
  const tiny = x.lt(2 ** -1000);
  const normal = x.mul(select(tiny, 2 ** 100, 0.25));
  // The exponent field of √2·x splits x into 2ᵉ·m with m between 1/√2 and √2.
  const field = shifted('i64x2.shr_u', normal.mul(Math.SQRT2), 52);
  const exponent = sub(raw('v128.or', field, INTEGER_BIAS), INTEGER_BIAS + 1023);
  const scale = shifted('i64x2.shl', field, 52);
  const s = div(normal.sub(scale), normal.add(scale));
  const result = add(exponent.add(select(tiny, -100, 2)), s.mul(polynomial(s.squared(), LOG2)));
  const edge = select(x.eq(0), -Infinity, select(x.gt(0), Infinity, NaN));
  return rarely(not(both(x.gt(0), x.lt(Infinity))), edge, result);
});
export const log = operation(Math.log, (x) => log2(x).mul(Math.LN2));
export const log10 = operation(Math.log10, (x) => log2(x).mul(Math.LN2 / Math.LN10));

/** baseᵖ for a positive base: a fraction of the cost of `pow`. */
export const powPositive = operation(Math.pow, (base, power) => exp2(power.mul(log2(base))));

export const pow = operation(Math.pow, (base, power) => {
  const size = powPositive(abs(base), power);
  const whole = floor(power).eq(power);
  const signed = select(both(whole, isOdd(power)), copySign(size, base), size);
  const undefinedRoot = both(both(base.lt(0), isFinite(base)), floor(power).ne(power));
  return select(power.eq(0), 1, select(undefinedRoot, NaN, signed));
});

export const tanh = operation(Math.tanh, (x) => {
  // With 2x = n·ln 2 + r and eʳ ≈ (even + odd)/(even − odd), tiny inputs keep their relative accuracy.
  const octaves = clip(x, -20, 20).mul(2 * Math.LOG2E);
  const biased = octaves.add(INTEGER_BIAS + 1023);
  const r = octaves.sub(biased.sub(INTEGER_BIAS + 1023));
  const square = r.squared();
  const even = square.add(10 / Math.LN2 ** 2);
  const odd = r.mul(polynomial(square, [5 / Math.LN2, Math.LN2 / 12]));
  const scale = shifted('i64x2.shl', biased, 52);
  const [less, more] = [scale.sub(1), scale.add(1)];
  return div(add(less.mul(even), more.mul(odd)), add(more.mul(even), less.mul(odd)));
});

const ATAN = series(11, (k) => (-1) ** k / (2 * k + 1));

/** The angle of (x, y) for x and y of at least 0, not both 0 nor both infinite. */
function firstQuadrantAngle(y: Val, x: Val): Val {
  const steep = y.gt(x);
  const ratio = div(select(steep, x, y), select(steep, y, x));
  const far = ratio.gt(Math.SQRT2 - 1);
  const t = select(far, div(ratio.sub(1), ratio.add(1)), ratio);
  const angle = add(t.mul(polynomial(t.squared(), ATAN)), select(far, Math.PI / 4, 0));
  return select(steep, sub(Math.PI / 2, angle), angle);
}

export const atan = operation(Math.atan, (x) => copySign(firstQuadrantAngle(abs(x), val(1)), x));
export const atan2 = operation(Math.atan2, (y, x) => {
  const diagonal = select(y.eq(0), 0, Math.PI / 4);
  const angle = select(abs(y).eq(abs(x)), diagonal, firstQuadrantAngle(abs(y), abs(x)));
  return copySign(select(copySign(1, x).lt(0), sub(Math.PI, angle), angle), y);
});

const otherSide = (x: Val): Val => sqrt(mul(sub(1, x), add(1, x)));
export const asin = operation(Math.asin, (x) => atan2(x, otherSide(x)));
export const acos = operation(Math.acos, (x) => atan2(otherSide(x), x));

const EXPM1 = series(9, (k) => 1 / factorial(k + 1));
export const expm1 = operation(Math.expm1, (x) =>
  select(abs(x).lt(0.35), x.mul(polynomial(x, EXPM1)), exp(x).sub(1)),
);
export const log1p = operation(Math.log1p, (x) =>
  select(abs(x).lt(1e-5), x.mul(sub(1, x.mul(0.5))), log(x.add(1))),
);
const halfExp = (x: Val): Val => exp(abs(x).sub(Math.LN2));
export const cosh = operation(Math.cosh, (x) => {
  const half = halfExp(x);
  return max(half.add(div(0.25, half)), 1);
});
export const sinh = operation(Math.sinh, (x) => mul(tanh(x), cosh(x)));
export const asinh = operation(Math.asinh, (x) => {
  const size = abs(x);
  const near = log1p(size.add(div(size.squared(), sqrt(size.squared().add(1)).add(1))));
  return copySign(select(size.gt(1e8), log(size).add(Math.LN2), near), x);
});
export const acosh = operation(Math.acosh, (x) => asinh(mul(sqrt(x.sub(1)), sqrt(x.add(1)))));
export const atanh = operation(Math.atanh, (x) => sub(log1p(x), log1p(x.neg())).mul(0.5));
export const cbrt = operation(Math.cbrt, (x) => copySign(powPositive(abs(x), 1 / 3), x));
export const sign = operation(Math.sign, (x) => select(x.gt(0), 1, select(x.lt(0), -1, x)));
export const round = operation(Math.round, (x) => {
  const below = floor(x);
  return below.add(x.sub(below).ge(0.5));
});
export const hypot = operation(
  (a: number, b: number) => Math.hypot(a, b),
  (a, b) => {
    const scale = clip(max(abs(a), abs(b)), 1e-300, 1e300);
    const size = sqrt(add(a.div(scale).squared(), b.div(scale).squared())).mul(scale);
    return select(either(abs(a).eq(Infinity), abs(b).eq(Infinity)), Infinity, size);
  },
);

/** Veltkamp's split into halves whose products are exact. */
function halves(x: Val): [Val, Val] {
  const scaled = x.mul(2 ** 27 + 1);
  const high = scaled.sub(scaled.sub(x));
  return [high, x.sub(high)];
}

/** JavaScript's `%`, exact while the quotient is under 2⁵³: the product's rounding error is put back. */
export const remainder = operation(
  (a: number, b: number) => a % b,
  (a, b) => {
    const [size, step] = [abs(a), abs(b)];
    const quotient = trunc(size.div(step));
    const product = quotient.mul(step);
    const [[qHigh, qLow], [sHigh, sLow]] = [halves(quotient), halves(step)];
    const error = add(qHigh.mul(sHigh).sub(product), qHigh.mul(sLow), qLow.mul(sHigh), qLow.mul(sLow));
    const rest = size.sub(product).sub(error);
    const reduced = min(max(rest.add(select(rest.lt(0), step, 0)), 0), step);
    return select(size.lt(step), a, copySign(reduced, a));
  },
);

/** The per-sample factor that falls by 60 dB in `seconds`; 0 for no time at all. */
export const decayFactor = (seconds: In, sr: number): Val =>
  exp(div(Math.log(0.001) / sr, max(seconds, 1e-30)));

/** Rises from 0 to 1 over 0…1, flat at both ends. */
export const smoothStep = (t: Val): Val => t.squared().mul(sub(3, t.mul(2)));
