/** Simple rules with chaotic results. */
import { powerOfTwo } from '../../dsp/integer.ts';
import { kernel, type Tick } from '../../dsp/kernel.ts';
import { add, both, clip, floor, fract, mul, select, sub, type Val } from '../../dsp/value.ts';
import { param } from '../../graph/params.ts';
import { apply, signal } from '../../graph/signal.ts';
import { unit } from '../../graph/unit.ts';
import { impulse } from '../oscillators.ts';

const SIGMA = 10;
const BETA = 8 / 3;
/** `dt` is the step at this sample rate; at others it is scaled, which keeps the pitch. */
const REFERENCE_RATE = 48_000;
/** Keeps a system off a fixed point that is unstable but, once reached exactly, could never be left. */
const NUDGE = 1e-30;

const convection = kernel({
  name: 'lorenz',
  inputs: ['rho', 'dt'],
  outputs: ['x', 'y', 'z'],
  tick(k, { rho, dt }) {
    const cells = [k.state('x', 1.2), k.state('y', 1.3), k.state('z', 1.6)];
    const [x, y, z] = cells.map((cell) => cell.get());
    const step = dt.mul(REFERENCE_RATE / k.sr);
    // Keep the order of these terms: after a chaotic start, rounding decides which wing it rests on.
    cells[0].set(add(x, mul(SIGMA, y.sub(x), step), NUDGE));
    cells[1].set(y.add(rho.mul(x).sub(x.mul(z)).sub(y).mul(step)));
    cells[2].set(z.add(x.mul(y).sub(z.mul(BETA)).mul(step)));
    return { x, y, z };
  },
});

export const lorenz = unit({
  name: 'lorenz',
  doc: 'The Lorenz system as three channels, x, y and z, unscaled: x spans about ±20.',
  example: '[x,y]=lorenz(28+sine(.1)*4);[x/90,y/120]',
  credit: 'Lorenz 1963',
  params: {
    rho: param.signal('the heating: below about 24 it comes to rest', { default: 28 }),
    dt: param.signal('the step for each 48,000th of a second; above about .02 it blows up', {
      default: 0.005,
    }),
  },
  parts: { x: 'x of each system', y: 'y of each system', z: 'z of each system' },
  build(values) {
    const { x, y, z } = apply(convection, values).parts;
    return signal(x.channels.map((_, i) => [x.at(i), y.at(i), z.at(i)])).with({ x, y, z });
  },
});

const trig = param.signal('takes a step when it rises above 0; the first shows the start', {
  default: { shown: 'impulse(8)', value: () => impulse(8) },
});

/** Whether there is a trigger on this sample, and whether it is one after the first. */
function stepping(k: Tick, trig: Val): { rose: Val; steps: Val } {
  const [begun, rose] = [k.state('begun'), k.rose('high', trig)];
  const steps = both(rose, begun.get());
  begun.set(select(rose, 1, begun.get()));
  return { rose, steps };
}

const population = kernel({
  name: 'logistic',
  inputs: ['r', 'trig', 'start'],
  steps: ['trig'],
  tick(k, { r, trig, start }) {
    const state = k.state('value');
    const last = select(k.newborn(), clip(start, 0, 1), state.get());
    const next = clip(mul(clip(r, 0, 4), last, sub(1, last)), NUDGE, 1);
    const value = select(stepping(k, trig).steps, next, last);
    state.set(value);
    return value;
  },
});

export const logistic = unit({
  name: 'logistic',
  doc: 'The logistic map, x → r·x·(1 − x), from 0 to 1.',
  example: 'tri(110*8**logistic(3.7+sine(.05)*.29))*.2',
  credit: 'May 1976',
  params: {
    r: param.signal('from 0 to 4: steady below 3, then cycles, and mostly chaos past 3.57', { default: 3.8 }),
    trig,
    start: param.signal('the first value', { default: 0.4 }),
  },
  build: (values) => apply(population, values),
});

const automaton = kernel<'rule' | 'trig', { start: readonly number[] }>({
  name: 'cells',
  inputs: ['rule', 'trig'],
  outputs: ['row', 'rose'],
  steps: ['rule', 'trig'],
  widths: ({ start }) => ({ row: start.length }),
  tick(k, { rule, trig }, { start }) {
    const n = start.length;
    const row = k.array('row', n, (i) => start[i]);
    const { rose, steps } = stepping(k, trig);
    k.when(steps, () => {
      const [first, left] = [row.at(0), k.variable(row.at(n - 1))];
      k.loop(n, (i) => {
        const [own, right] = [row.at(i), select(i.lt(n - 1), row.at(i.add(1)), first)];
        const pattern = add(left.get().mul(4), own.mul(2), right);
        row.set(i, fract(floor(rule.mul(powerOfTwo(pattern.neg()))).mul(0.5)).gt(0));
        left.set(own);
      });
    });
    return { row, rose };
  },
});

const startingRow = param.any('how many cells, with the middle one alive; or an array of 0 and 1', {
  default: 16,
});

export const cells = unit({
  name: 'cells',
  mixes: true,
  doc: 'An elementary cellular automaton on a ring, with one channel of 0 or 1 for each cell.',
  example: 'cells(30,impulse(6),9).trig.ring(dup(9,i=>110*(i+2)),.5).splay()*.3',
  credit: 'Wolfram 1983',
  params: {
    rule: param.signal('Wolfram’s number, from 0 to 255', { default: 30 }),
    trig,
    start: startingRow,
  },
  parts: { trig: '1 at each step, for the cells that are alive' },
  build({ rule, trig, start }) {
    const what = '`start` of `cells`';
    const count = Array.isArray(start) ? 0 : param.count('').read(start, what);
    const row = Array.isArray(start)
      ? start.map((cell) => Number(param.number('').read(cell as number, `Each cell in ${what}`) > 0))
      : Array.from({ length: count }, (_, i) => Number(i === count >> 1));
    const width = signal(row).length;
    const { parts } = apply(automaton, { rule, trig }, { start: row });
    const struck = parts.row.channels.map((_, i) => parts.rose.at(Math.floor(i / width)));
    return signal([parts.row]).with({ trig: parts.row.mul(struck) });
  },
});
