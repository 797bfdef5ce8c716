/** Inlined maths against `Math`, in double precision. */
import { describe, expect, test } from 'vitest';
import { randomNumber } from '../../src/dsp/integer.ts';
import { CELL } from '../../src/compiler/statement.ts';
import { Engine } from '../../runtime/engine.ts';
import { Session } from '../../src/session.ts';
import { BLOCK } from '../../src/dsp/memory-map.ts';
import { SR, evaluate } from '../support/render.js';

const literal = (n) => (Object.is(n, -0) ? '-0' : String(n));

/** `expression` of signals a and b, for each pair of numbers. It reads the program's own output, before it is rounded to floats. */
async function onSignals(expression, pairs) {
  const list = (i) => `pick([${pairs.map((pair) => literal(pair[i] ?? 0))}],n)`;
  const text = `n=round(time*sr);a=${list(0)};b=${list(1)};y=${expression};[y,y!=y,y==1/0,y==-1/0]`;
  const { plan } = new Session(SR).propose(await evaluate(text));
  const engine = new Engine({ sr: SR, channels: 0, raw: true });
  engine.submit(plan);
  return pairs.map(() => {
    engine.render([], 1);
    const [y, nan, plus, minus] = [0, 1, 2, 3].map(
      (c) => engine.memory.cells[plan.entry.output / CELL + c * BLOCK],
    );
    return nan ? NaN : plus ? Infinity : minus ? -Infinity : y;
  });
}

async function check(expression, exact, pairs, tolerance = 1e-7, nearZero = 1e-300) {
  const results = await onSignals(expression, pairs);
  const wrong = pairs.flatMap((pair, i) => {
    const [got, wanted] = [results[i], Number(exact(...pair))];
    const close = Number.isFinite(wanted)
      ? Math.abs(got - wanted) <= tolerance * Math.abs(wanted) + nearZero
      : Object.is(got, wanted);
    return close ? [] : [{ pair, got, wanted }];
  });
  expect(wrong.slice(0, 5)).toEqual([]);
}

const EDGES = [
  0,
  -0,
  1,
  -1,
  0.5,
  -0.5,
  2,
  -2,
  2.5,
  -2.5,
  3,
  -3,
  1e-5,
  1e-20,
  -1e-20,
  1e-310,
  1e20,
  -1e20,
  1e300,
  709,
  710,
  -745,
  -800,
  Infinity,
  -Infinity,
  NaN,
];
const uniform = (seed, count, lo, hi) =>
  Array.from({ length: count }, (_, i) => lo + (hi - lo) * randomNumber(seed, i));
const ORDINARY = [
  ...uniform(1, 400, -1, 1),
  ...uniform(2, 400, -30, 30),
  ...uniform(3, 200, -300, 300).map((e) => 10 ** e),
  ...uniform(4, 200, -9, 0).map((e) => 1 + 10 ** e),
];
const singles = (numbers) => numbers.map((n) => [n]);
const EDGE_PAIRS = EDGES.flatMap((a) => EDGES.map((b) => [a, b]));
const zip = (a, b) => a.map((x, i) => [x, b[i]]);

describe('functions', () => {
  const names =
    'abs sign floor ceil trunc round sqrt cbrt exp expm1 log log2 log10 log1p asin acos atan sinh cosh tanh asinh acosh atanh clz32';
  test.each(names.split(' '))('%s', (name) =>
    check(`${name}(a)`, Math[name], singles([...EDGES, ...ORDINARY])),
  );

  test.each(['sin', 'cos', 'tan'])('%s, for angles up to 1e6', (name) => {
    const quarters = Array.from({ length: 40 }, (_, i) => ((i - 20) * Math.PI) / 2 + 1e-4);
    const angles = [
      0,
      1e-20,
      Infinity,
      -Infinity,
      NaN,
      ...quarters,
      ...uniform(5, 500, -7, 7),
      ...uniform(6, 1000, -1e6, 1e6),
    ];
    return check(`${name}(a)`, Math[name], singles(angles), 1e-7, 1e-9);
  });

  test('sines and cosines reach ±1 exactly and never pass it', async () => {
    expect(await onSignals('cos(a)', singles([0, Math.PI]))).toEqual([1, -1]);
  });

  test('fround', () =>
    check('fround(a)', Math.fround, singles([0, 1e300, -Infinity, NaN, ...uniform(7, 300, -1e6, 1e6)]), 0));

  const twos = [...EDGE_PAIRS, ...zip(uniform(8, 500, -10, 10), uniform(9, 500, -20, 20))];
  test.each(['atan2', 'hypot', 'min', 'max'])('%s', (name) => check(`${name}(a,b)`, Math[name], twos));
  test('pow', () =>
    check('pow(a,b)', Math.pow, [...twos, ...zip(uniform(10, 500, 0.5, 2), uniform(11, 500, -900, 900))]));
  test.each(['2', '0.3', '1', '0', '(-2)'])('%s**b', (base) =>
    check(`${base}**b`, (_, b) => Number(base.replace(/[()]/g, '')) ** b, EDGE_PAIRS.slice(0, EDGES.length)),
  );
  test.each([0, 1, 2, 3, 8, -1, 0.5])('a**%s', (power) =>
    check(`a**(${power})`, (a) => a ** power, singles(EDGES)),
  );
});

describe('operators give on signals exactly what they give on numbers', () => {
  const integers = zip(uniform(12, 300, -1e10, 1e10), uniform(13, 300, -70, 70));
  const pairs = [...EDGE_PAIRS, ...integers, [1, 0.1], [0.3, 0.1], [-7, 2], [5.5, -2]];
  const binary = '+ - * / < <= > >= == != === !== & | ^ << >> >>> && ||'.split(' ');
  test.each([...binary.map((op) => `a${op}b`), '-a', '+a', '~a', '!a', 'a?b:3'])('%s', (expression) =>
    check(expression, new Function('a', 'b', `return ${expression}`), pairs, 0, 0),
  );
  test('a%b', () =>
    check(
      'a%b',
      (a, b) => a % b,
      pairs.filter(
        ([a, b]) => !(Math.abs(a / b) > 2 ** 53 && b !== 0 && Number.isFinite(a)) && Math.abs(b) !== 1e-310,
      ),
      0,
      0,
    ));
  test('imul', () => check('imul(a,b)', Math.imul, pairs, 0, 0));
});

describe('mappings', () => {
  const xs = singles(uniform(14, 200, -5, 5));
  const modulo = (x, m) => ((x % m) + m) % m;
  test.each([
    ['clip(a)', (x) => Math.min(1, Math.max(-1, x))],
    ['clip(a,0,2)', (x) => Math.min(2, Math.max(0, x))],
    ['wrap(a)', (x) => modulo(x + 1, 2) - 1],
    ['wrap(a,1,1)', () => 1],
    ['fold(a)', (x) => (2 / Math.PI) * Math.asin(Math.sin((Math.PI * x) / 2))],
    ['range(a,100,300)', (x) => 200 + 100 * x],
    ['exprange(a,100,400)', (x) => 200 * 2 ** x],
    ['round(a,.25)', (x) => Math.round(x * 4) / 4],
    ['mtof(a*20+69)', (x) => 440 * 2 ** ((x * 20) / 12)],
    ['ftom(a+6)', (x) => 69 + 12 * Math.log2((x + 6) / 440)],
    ['db(a*10)', (x) => 10 ** (x / 2)],
    ['xfade(2,4,a)', (x) => 2 + 2 * Math.min(1, Math.max(0, x))],
    ['pick([3,4,5],a)', (x) => 3 + modulo(Math.floor(x), 3)],
    ['pick([3,a,5],a)', (x) => [3, x, 5][modulo(Math.floor(x), 3)]],
  ])('%s', (expression, exact) => check(expression, exact, xs, 1e-7, 1e-9));
});
