/** JavaScript's operators, on signals. */
import * as integer from '../dsp/integer.ts';
import { pow, powPositive, remainder } from '../dsp/maths.ts';
import * as dsp from '../dsp/value.ts';
import { toSignal, type Argument } from '../graph/params.ts';
import { Signal, formula, signal, widest } from '../graph/signal.ts';

type Operator = (...operands: Signal[]) => Signal;

const anyPower = formula('**', (a, b) => pow(a, b), { risky: true });
const positivePower = formula('**', (a, b) => powPositive(a, b), { risky: true });
const SMALL_POWERS = [0, 1, 2, 3, 4, 5, 6, 7, 8].map((n) =>
  formula(`**${n}`, (a) => (n ? dsp.mul(...Array<dsp.Val>(n).fill(a)) : dsp.raw('copy', 1))),
);

/** Each channel takes the cheapest method that suits it, whatever its neighbours need. */
export function power(base: Signal, exponent: Signal): Signal {
  const methods = Array.from({ length: widest(base, exponent) }, (_, i) => {
    const [a, b] = [base.channel(i), exponent.channel(i)];
    if (typeof a === 'number') return a > 0 && a !== 1 && a < Infinity ? positivePower : anyPower;
    return (typeof b === 'number' && SMALL_POWERS[b]) || anyPower;
  });
  if (methods.every((method) => method === methods[0]))
    return methods[0](base.resized(methods.length), exponent);
  const channels = methods.map(() => base.channel(0));
  for (const method of new Set(methods)) {
    const lanes = methods.flatMap((m, i) => (m === method ? [i] : []));
    const result = method(...[base, exponent].map((x) => signal(lanes.map((i) => x.at(i)))));
    lanes.forEach((lane, i) => (channels[lane] = result.channel(i)));
  }
  return new Signal(channels);
}

const binary = (name: string, compute: (a: dsp.Val, b: dsp.Val) => dsp.Val): [string, Operator] => [
  name,
  formula(name, compute, { arity: 2 }),
];

export const OPERATORS: ReadonlyMap<string, Operator> = new Map<string, Operator>([
  ['+', (a, b) => a.add(b)],
  ['-', (a, b) => a.sub(b)],
  ['*', (a, b) => a.mul(b)],
  ['/', (a, b) => a.div(b)],
  ['%', formula('%', (a, b) => remainder(a, b), { risky: true })],
  ['**', power],
  binary('<', dsp.lt),
  binary('<=', dsp.le),
  binary('>', (a, b) => a.gt(b)),
  binary('>=', (a, b) => a.ge(b)),
  binary('==', dsp.eq),
  binary('===', dsp.eq),
  binary('!=', dsp.ne),
  binary('!==', dsp.ne),
  binary('&', integer.bitAnd),
  binary('|', integer.bitOr),
  binary('^', integer.bitXor),
  binary('<<', integer.shiftLeft),
  binary('>>', integer.shiftRight),
  binary('>>>', integer.shiftRightUnsigned),
  ['u-', formula('negate', (a) => a.neg())],
  ['u+', (a) => a],
  ['u~', formula('~', (a) => integer.bitXor(a, -1))],
  ['u!', formula('!', (a) => dsp.not(a))],
  ['?:', formula('?:', (test, a, b) => dsp.select(test, a, b))],
]);

export function operate(name: string, operands: readonly Argument[]): Signal {
  const what = `Each side of \`${name.replace(/^u/, '')}\``;
  return (OPERATORS.get(name) as Operator)(...operands.map((operand) => toSignal(operand, what)));
}
