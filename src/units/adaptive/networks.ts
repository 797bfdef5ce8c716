/** Ways to wire channels to each other, and a builder for feedback networks. */
import { add } from '../../dsp/value.ts';
import { PieceError } from '../../errors.ts';
import { total } from '../../graph/mixing.ts';
import { describeValue, param, toSignal, type Argument } from '../../graph/params.ts';
import { Signal, feedback, formula, repeat, signal } from '../../graph/signal.ts';
import { argumentSpan, unit } from '../../graph/unit.ts';
import { hadamard } from '../delays.ts';
import { shares } from './morph.ts';

const x = param.signal('the channels to mix');
const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function multiply(x: Signal, rows: Argument, what: string, argument: number): Signal {
  const refuse = (problem: string): PieceError => new PieceError(problem, argumentSpan(argument));
  if (!Array.isArray(rows) || !rows.length) {
    const given = Array.isArray(rows) ? 'an empty array' : describeValue(rows);
    throw refuse(`${what} must be an array of rows, such as [[0,1],[1,0]], not ${given}.`);
  }
  const gains = rows.map((row: Argument, i) => {
    const weights = toSignal(row, `Each gain in ${what}`);
    if (weights.length === x.length) return weights;
    throw refuse(
      `Row ${i} of ${what} has ${plural(weights.length, 'gain')}, but must have one for each of ${plural(x.length, 'channel')}.`,
    );
  });
  return signal(repeat(gains.length, (i) => total(x.mul(gains[i]))));
}

export const matrix = unit({
  name: 'matrix',
  mixes: true,
  doc: 'One channel for each row: the sum of the channels of x, each times its gain in that row.',
  example: 's=sine(.3);saw([110,165,275]).lpf(900).matrix([[1,s,0],[0,-s,1]])*.1',
  params: { x, rows: param.any('an array of rows, each an array of numbers or signals') },
  build: ({ x, rows }) => multiply(x, rows, '`rows` of `matrix`', 1),
});

const TOPOLOGIES = ['full', 'others', 'ring', 'self'];

const blend = formula('topology', (own, before, sum, count, shape) => {
  const others = sum.sub(own).div(count.sub(count.gt(1)));
  const heard = [sum.div(count), others, before, own];
  return add(...shares(shape, heard.length).map((share, i) => share.mul(heard[i])));
});

function connect(x: Signal, shape: Argument, what: string, argument: number): Signal {
  const position = typeof shape === 'string' ? TOPOLOGIES.indexOf(shape) : toSignal(shape, what);
  if (position === -1) {
    const names = TOPOLOGIES.map((name) => `'${name}'`).join(', ');
    throw new PieceError(
      `${what} must be one of ${names}, not ${describeValue(shape)}.`,
      argumentSpan(argument),
    );
  }
  const before = new Signal(x.channels.map((_, i) => x.channel(i + x.length - 1)));
  return blend(x, before, total(x), x.length, signal(position).resized(x.length));
}

export const topology = unit({
  name: 'topology',
  mixes: true,
  doc: 'Gives each channel the mean of all (0), the mean of the others (1), the one before (2) or itself (3), and morphs between these.',
  example: 'fb(y=>(y.topology(time/2)*.98+dust([1,1,1])).delay([.005,.0075,.012]).lp1(4000))',
  credit: 'Sanfilippo’s full, anti-identity, circular and identity topologies',
  params: {
    x,
    shape: param.any("a number or signal, 4 being 0 again; or 'full', 'others', 'ring' or 'self'"),
  },
  build: ({ x, shape }) => connect(x, shape, '`shape` of `topology`', 1),
});

/** Mixes every channel into every other and keeps their energy: Hadamard's matrix if it fits, or Householder's. */
export const scatter = (x: Signal): Signal =>
  x.length & (x.length - 1) ? x.sub(total(x).mul(2 / x.length)) : hadamard(x);

function wired(outputs: Signal, wiring: Argument): Signal {
  const what = '`wiring` of `net`';
  if (wiring === undefined) return scatter(outputs);
  if (typeof wiring === 'function') return toSignal(wiring(outputs), `The result of ${what}`);
  const isMatrix = Array.isArray(wiring) && wiring.some(Array.isArray);
  return isMatrix ? multiply(outputs, wiring, what, 2) : connect(outputs, wiring, what, 2);
}

export const net = unit({
  name: 'net',
  mixes: true,
  doc: 'A feedback network of n lines: each is given its share of what all gave one sample ago.',
  example: 'net(8,(x,i)=>(x*1.05+dirac()).delay(.01+i*i/900).lp1(3e3).fshift(i-3.5).limit()).splay()*.3',
  credit: 'feedback delay network: Stautner and Puckette',
  params: {
    n: param.count('how many lines', { max: 1024 }),
    line: param.function('one line: `(x, i, y) => …` from its input, its index and all the last outputs'),
    wiring: param.optional(
      param.any(
        'a shape as for `topology`, rows as for `matrix`, or a function from outputs to inputs; left out, all feed all and no energy is lost',
      ),
    ),
  },
  build: ({ n, line, wiring }) =>
    feedback(n, (outputs) => {
      const inputs = wired(outputs, wiring);
      if (inputs.length !== n && inputs.length !== 1) {
        throw new PieceError(
          `\`wiring\` of \`net\` gives ${plural(inputs.length, 'channel')} for ${plural(n, 'line')}.`,
          argumentSpan(2),
        );
      }
      return Array.from({ length: n }, (_, i) => {
        const output = toSignal(line(inputs.at(i), i, outputs), 'The result of `line` of `net`');
        if (output.length === 1) return output;
        throw new PieceError(
          `Each line of \`net\` must give one channel, but line ${i} gives ${output.length}. Choose by the index, as in \`[.01,.02][i%2]\`.`,
          argumentSpan(1),
        );
      });
    }),
});
