/** 32-bit integer work on doubles: JavaScript's bit operators, and the hash behind all randomness. */
import { Val, add, floor, mul, operation, raw, sub, trunc, type In } from './value.ts';

/** Adding this to a whole number leaves it, in two's complement, in the double's low 32 bits. */
export const INTEGER_BIAS = 1.5 * 2 ** 52;

/** The double whose bit pattern is the whole number `n`. */
export const bitPattern = (n: number): number => n * Number.MIN_VALUE;

export const shifted = (op: string, x: In, count: number): Val =>
  raw(op, x, new Val('i32.const', [], [count]));

/** 2ⁿ for whole n from −1022 to 1023. */
export const powerOfTwo = operation(
  (n: number) => 2 ** n,
  (n) => shifted('i64x2.shl', add(n, INTEGER_BIAS + 1023), 52),
);

function toBits(x: Val): Val {
  const whole = trunc(x);
  return add(sub(whole, mul(floor(mul(whole, 2 ** -32)), 2 ** 32)), INTEGER_BIAS);
}

const lowWords = (bits: Val): Val => new Val('shuffle32', [bits, bits], [0, 2, 0, 2]);
const signed = (bits: Val): Val => raw('f64x2.convert_low_i32x4_s', lowWords(bits));
const unsigned = (bits: Val): Val =>
  sub(raw('v128.or', raw('v128.and', bits, bitPattern(0xffffffff)), 2 ** 52), 2 ** 52);

const bitwise = (op: string, exact: (a: number, b: number) => number): ((a: In, b: In) => Val) =>
  operation(exact, (a, b) => signed(raw(op, toBits(a), toBits(b))));

export const bitAnd = bitwise('v128.and', (a, b) => a & b);
export const bitOr = bitwise('v128.or', (a, b) => a | b);
export const bitXor = bitwise('v128.xor', (a, b) => a ^ b);
export const imul = bitwise('i32x4.mul', Math.imul);

// SIMD has no shift by a different count in each lane, so shifts scale by a power of two.
export const shiftLeft = operation(
  (a: number, n: number) => a << n,
  (a, n) => signed(toBits(mul(signed(toBits(a)), powerOfTwo(bitAnd(n, 31))))),
);
export const shiftRight = operation(
  (a: number, n: number) => a >> n,
  (a, n) => floor(mul(bitOr(a, 0), powerOfTwo(bitAnd(n, 31).neg()))),
);
export const shiftRightUnsigned = operation(
  (a: number, n: number) => a >>> n,
  (a, n) => floor(mul(unsigned(toBits(a)), powerOfTwo(bitAnd(n, 31).neg()))),
);

// Multipliers of Chris Wellons's public-domain "lowbias32" integer hash.
const FIRST_MULTIPLIER = 0x7feb352d;
const SECOND_MULTIPLIER = 0x846ca68b;

function scramble(word: number): number {
  const a = Math.imul(word ^ (word >>> 16), FIRST_MULTIPLIER);
  const b = Math.imul(a ^ (a >>> 15), SECOND_MULTIPLIER);
  return (b ^ (b >>> 16)) >>> 0;
}

function scrambleBits(word: Val): Val {
  const folded = (x: Val, count: number): Val => raw('v128.xor', x, shifted('i32x4.shr_u', x, count));
  const a = raw('i32x4.mul', folded(word, 16), bitPattern(FIRST_MULTIPLIER));
  return folded(raw('i32x4.mul', folded(a, 15), bitPattern(SECOND_MULTIPLIER)), 16);
}

/** Mixes two 32-bit words. Pieces depend on its exact output for ever. */
export const hashWords = (seed: number, index: number): number => scramble(scramble(index) ^ seed);

export const hashText = (text: string): number => {
  let hash = text.length;
  for (let i = 0; i < text.length; i++) hash = hashWords(hash, text.charCodeAt(i));
  return hash;
};

const bits = new Float64Array(1);
const words = new Uint32Array(bits.buffer);

export function hashNumber(n: number): number {
  bits[0] = n;
  return hashWords(words[0], words[1]);
}

/** Item `index` of the random stream `seed`, uniform in (0, 1). Both are whole numbers. */
export const randomNumber = (seed: number, index: number): number =>
  (hashWords(seed, index) + 0.5) * 2 ** -32;

export const randomAt = operation(randomNumber, (seed, index) => {
  const word = raw('v128.xor', scrambleBits(add(index, INTEGER_BIAS)), add(seed, INTEGER_BIAS));
  return mul(add(unsigned(scrambleBits(word)), 0.5), 2 ** -32);
});
