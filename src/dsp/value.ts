/**
 * Expressions for one sample of DSP. Every value is a vector of two doubles: two channels side by
 * side, or one channel twice. Arithmetic on constants is done here, so it never reaches the sample loop.
 */

export type In = Val | number;

/** Where a load or store points. All but `absolute` are parts of the running program's region. */
export interface Address {
  readonly space: 'state' | 'constants' | 'data' | 'absolute';
  readonly offset: number;
}

let created = 0;

/** A moment in tracing: values with a lower `serial` were made before it. */
export const nextSerial = (): number => ++created;

const NONE: readonly never[] = [];

export class Val {
  readonly serial = nextSerial();
  /** For a comparison, its all-ones or all-zeros form, which `select` uses directly. */
  mask: Val | undefined = undefined;

  // The emitter's notes. They live here because looking them up in maps was a third of compile time.
  /** The program that `uses` and `home` were worked out for. */
  surveyed: unknown = undefined;
  uses = 0;
  /** Where a constant is stored. */
  home: Address | undefined = undefined;
  /** The local that holds it at this point of the code, or −1. */
  local = -1;
  /** What fetches it at this point of the code, if it was computed elsewhere. */
  alias: Val | undefined = undefined;
  /** The last walk that passed it. */
  walked = 0;

  constructor(
    /** A WebAssembly instruction, or `const`, `literal`, `copy`, `rarely`, `seldom` or `local`. */
    readonly op: string,
    readonly args: readonly Val[] = NONE,
    /** For a constant, its value in each channel of the batch, or one value for all. */
    readonly numbers: readonly number[] = NONE,
    readonly address?: Address,
  ) {}

  /** Known before the piece plays. The value may differ by channel, so kernels cannot branch on it. */
  get constant(): boolean {
    return this.op === 'const';
  }

  add(b: In): Val {
    return add(this, b);
  }
  sub(b: In): Val {
    return sub(this, b);
  }
  mul(b: In): Val {
    return mul(this, b);
  }
  div(b: In): Val {
    return div(this, b);
  }
  neg(): Val {
    return neg(this);
  }
  squared(): Val {
    return mul(this, this);
  }
  lt(b: In): Val {
    return lt(this, b);
  }
  le(b: In): Val {
    return le(this, b);
  }
  gt(b: In): Val {
    return lt(b, this);
  }
  ge(b: In): Val {
    return le(b, this);
  }
  eq(b: In): Val {
    return eq(this, b);
  }
  ne(b: In): Val {
    return ne(this, b);
  }
}

export function constant(numbers: readonly number[]): Val {
  const uniform = numbers.every((n) => Object.is(n, numbers[0]));
  return new Val('const', NONE, uniform ? [numbers[0]] : numbers);
}

export const val = (x: In): Val => (typeof x === 'number' ? new Val('const', NONE, [x]) : x);

/** One instruction, never folded. */
export const raw = (op: string, ...args: In[]): Val => new Val(op, args.map(val));

/** An operation that is `exact` on constants and `inlined` on anything else. */
export function operation<A extends number[]>(
  exact: (...args: A) => number,
  inlined: (...args: Val[]) => Val,
): (...args: { [K in keyof A]: In }) => Val {
  return (...inputs) => {
    const args: Val[] = [];
    let known = true;
    let width = 1;
    for (const input of inputs) {
      const arg = val(input);
      args.push(arg);
      known &&= arg.op === 'const';
      width = Math.max(width, arg.numbers.length);
    }
    if (!known) return inlined(...args);
    const numbers: number[] = [];
    for (let i = 0; i < width; i++)
      numbers.push(exact(...(args.map((a) => a.numbers[i] ?? a.numbers[0]) as A)));
    return constant(numbers);
  };
}

type Unary = (x: In) => Val;
type Binary = (a: In, b: In) => Val;

const unary = (op: string, exact: (x: number) => number): Unary => operation(exact, (x) => raw(op, x));
const binary = (op: string, exact: (a: number, b: number) => number): Binary =>
  operation(exact, (a, b) => raw(op, a, b));
const isAlways = (x: Val, n: number): boolean => x.constant && x.numbers.length === 1 && x.numbers[0] === n;

const plus = binary('f64x2.add', (a, b) => a + b);
const times: Binary = operation(
  (a: number, b: number) => a * b,
  (a, b) => (isAlways(a, 1) ? b : isAlways(b, 1) ? a : raw('f64x2.mul', a, b)),
);

export const add = (...terms: In[]): Val => terms.map(val).reduce((a, b) => plus(a, b));
export const mul = (...factors: In[]): Val => factors.map(val).reduce((a, b) => times(a, b));
export const sub = binary('f64x2.sub', (a, b) => a - b);
const isPowerOfTwo = (n: number): boolean => n > 1e-300 && n < 1e300 && 2 ** Math.round(Math.log2(n)) === n;
export const div: Binary = operation(
  (a: number, b: number) => a / b,
  // Only there does multiplying, which is faster, give the same bits.
  (a, b) => (b.constant && b.numbers.every(isPowerOfTwo) ? times(a, div(1, b)) : raw('f64x2.div', a, b)),
);
export const neg = unary('f64x2.neg', (x) => -x);
export const abs = unary('f64x2.abs', Math.abs);
export const sqrt = unary('f64x2.sqrt', Math.sqrt);
export const floor = unary('f64x2.floor', Math.floor);
export const ceil = unary('f64x2.ceil', Math.ceil);
export const trunc = unary('f64x2.trunc', Math.trunc);
/** The nearest integer; halves go to the even one. */
export const nearest = unary('f64x2.nearest', (x) =>
  Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x),
);
/** Single-instruction minimum and maximum: if either side is NaN they give the first. */
export const min = binary('f64x2.pmin', (a, b) => (b < a ? b : a));
export const max = binary('f64x2.pmax', (a, b) => (a < b ? b : a));

export function fromMask(mask: Val): Val {
  const result = raw('v128.and', mask, 1);
  result.mask = mask;
  return result;
}

/** All ones where `x` is true in JavaScript's sense: neither 0 nor NaN. */
export const maskOf = (x: Val): Val => x.mask ?? raw('f64x2.lt', 0, abs(x));

/** An integer that is 0 unless `x` is true in either half: what a branch tests. */
export function anywhere(x: Val): Val {
  const mask = maskOf(x);
  if (mask.op !== 'v128.not') return raw('i64x2.bitmask', mask);
  return raw('i32.xor', raw('i64x2.bitmask', mask.args[0]), new Val('i32.const', [], [3]));
}

/** Where both masks are set. */
function overlap(a: Val, b: Val): Val {
  if (b.op === 'v128.not') return raw('v128.andnot', a, b.args[0]);
  return a.op === 'v128.not' ? raw('v128.andnot', b, a.args[0]) : raw('v128.and', a, b);
}

const comparison = (op: string, holds: (a: number, b: number) => boolean): Binary =>
  operation(
    (a: number, b: number) => Number(holds(a, b)),
    (a, b) => fromMask(raw(op, a, b)),
  );

/** Comparisons and logic give 0 or 1. */
export const lt = comparison('f64x2.lt', (a, b) => a < b);
export const le = comparison('f64x2.le', (a, b) => a <= b);
export const eq = comparison('f64x2.eq', (a, b) => a === b);
export const ne = comparison('f64x2.ne', (a, b) => a !== b);
export const both: Binary = operation(
  (a: number, b: number) => (a && b ? 1 : 0),
  (a, b) => fromMask(overlap(maskOf(a), maskOf(b))),
);
export const either: Binary = operation(
  (a: number, b: number) => (a || b ? 1 : 0),
  (a, b) => fromMask(isAlways(b, 0) ? maskOf(a) : raw('v128.or', maskOf(a), maskOf(b))),
);
export const not: Unary = operation(
  (x: number) => (x ? 0 : 1),
  (x) => fromMask(raw('v128.not', maskOf(x))),
);

const isPositiveZero = (x: Val): boolean => isAlways(x, 0) && Object.is(x.numbers[0], 0);

const sameConstants = (a: Val, b: Val): boolean =>
  a.constant &&
  b.constant &&
  a.numbers.length === b.numbers.length &&
  a.numbers.every((n, i) => Object.is(n, b.numbers[i]));

/** `test ? a : b`, with both sides computed. */
export const select: (test: In, a: In, b: In) => Val = operation(
  (test: number, a: number, b: number) => (test ? a : b),
  (test, a, b) => {
    // The copy keeps the result from turning constant in one batch and not in another, which would
    // round later maths differently and break bit-exact continuation.
    if (test.constant && test.numbers.length === 1) return raw('copy', test.numbers[0] ? a : b);
    if (sameConstants(a, b)) return raw('copy', a);
    if (isPositiveZero(b)) return raw('v128.and', a, maskOf(test));
    if (isPositiveZero(a)) return raw('v128.andnot', b, maskOf(test));
    return raw('v128.bitselect', a, b, maskOf(test));
  },
);

const lazySelect = (op: string): typeof select =>
  operation(
    (test: number, rare: number, usual: number) => (test ? rare : usual),
    (test, rare, usual) => raw(op, usual, anywhere(test), select(test, rare, usual)),
  );

/** `select` for a test that hardly ever holds: the second argument is computed only when it does. */
export const rarely = lazySelect('rarely');
/** The same for a test that holds a few times in a hundred. In a loop over channels a branch would not pay, so there it is `select`. */
export const seldom = lazySelect('seldom');

export const clip = (x: In, lo: In, hi: In): Val => min(max(x, lo), hi);
export const fract = (x: In): Val => sub(x, floor(x));
export const mix = (a: In, b: In, t: In): Val => add(a, mul(sub(b, a), t));
export const isFinite = (x: In): Val => lt(abs(x), Infinity);

/** The size of `a` with the sign of `b`. */
export const copySign: Binary = operation(
  (a: number, b: number) => (b < 0 || Object.is(b, -0) ? -Math.abs(a) : Math.abs(a)),
  (a, b) => raw('v128.or', abs(a), raw('v128.and', b, -0)),
);

/** Two different numbers side by side, for kernels that walk an array in pairs. */
export const pairOf = (first: number, second: number): Val => new Val('literal', [], [first, second]);

/** Half `i` of `a` beside half `j` of `b`. */
export const shuffle = (a: In, i: number, b: In, j: number): Val =>
  new Val('shuffle64', [val(a), val(b)], [i, j + 2]);

/** The sum of a pair's two halves, in both halves. */
export const sumOfPair = (x: Val): Val => add(x, shuffle(x, 1, x, 0));
