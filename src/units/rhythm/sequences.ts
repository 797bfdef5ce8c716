/** Units that do something on each trigger: count, step through a list, or draw lots. */
import { kernel } from '../../dsp/kernel.ts';
import { both, floor, max, select, type Val } from '../../dsp/value.ts';
import { param, toSignal, type Argument } from '../../graph/params.ts';
import { apply, formula, signal, type Signal } from '../../graph/signal.ts';
import { kernelUnit, unit } from '../../graph/unit.ts';
import { pick } from '../structure.ts';
import { onBeat, triggerParam } from './triggers.ts';

const trig = triggerParam('moves on when it rises above 0', onBeat());
const list = param.any('an array, or the channels of a signal');
const parts = { trig: 'the trigger that it was given' };

const counter = kernel({
  name: 'count',
  inputs: ['trig', 'reset', 'clocked', 'index'],
  steps: ['trig', 'reset', 'clocked', 'index'],
  tick(k, { trig, reset, clocked, index }) {
    const state = k.state('count', -1);
    const counted = select(k.rose('reset', reset), -1, state.get()).add(k.rose('high', trig));
    const value = select(clocked, index, counted);
    state.set(value);
    return max(value, 0);
  },
});

/** The number of the latest trigger, from 0. The clock's own triggers are numbered by the clock. */
function indexOf(trig: Signal, reset?: Signal): Signal {
  const index = reset ? undefined : (trig.parts.index as Signal | undefined);
  return apply(counter, { trig, reset: reset ?? 0, clocked: index ? 1 : 0, index: index ?? 0 });
}

function cycled(index: Val, n: Val): Val {
  const length = max(1, floor(n));
  return select(index.lt(length), index, index.sub(floor(index.div(length)).mul(length)));
}
const modulo = formula('count', cycled);

export const count = unit({
  name: 'count',
  doc: 'Counts triggers, from 0 at the first; those of `beat` and `euclid` are counted from the start of the clock.',
  example: 'sine(110*(count(beat(4),7)+2))*perc(beat(4))*.3',
  family: 'seq',
  params: {
    trig,
    n: param.optional(param.signal('it goes back to 0 on reaching this')),
    reset: param.optional(triggerParam('makes the next trigger number 0 again')),
  },
  parts,
  build({ trig, n, reset }) {
    const index = indexOf(trig, reset);
    return (n ? modulo(index, n) : index).with({ trig });
  },
});

function lengthOf(items: Argument, name: string): number {
  const whole = toSignal(items, `\`list\` of \`${name}\``);
  return Array.isArray(items) ? items.length : whole.length;
}

/** Copied, so that the result has no parts but its trigger. */
const item = (items: Argument, index: Signal, trig: Signal): Signal =>
  signal([pick(items, index)]).with({ trig });

export const seq = unit({
  name: 'seq',
  doc: 'Steps through a list, one item to a trigger; on `beat` or `euclid` it keeps its place in the bar.',
  example: 'tri(seq([220,330,262,392],beat(2)))*perc(beat(2),.6)*.3',
  family: 'seq',
  params: { list, trig, reset: param.optional(triggerParam('makes the next trigger play the first item')) },
  parts,
  build: ({ list, trig, reset }) => item(list, modulo(indexOf(trig, reset), lengthOf(list, 'seq')), trig),
});

const lot = kernel({
  name: 'lot',
  inputs: ['trig'],
  steps: ['trig'],
  seeded: true,
  tick(k, { trig }) {
    const drawn = k.state('drawn');
    k.when(k.rose('high', trig).add(k.newborn()), () => drawn.set(k.random()));
    return drawn.get();
  },
});

export const choose = unit({
  name: 'choose',
  doc: 'A random item of a list at each trigger; list an item twice to make it twice as likely.',
  example: 'tri(choose([220,262,330,392,440],beat(4)))*perc(beat(4))*.3',
  params: { list, trig },
  parts,
  build: ({ list, trig }) => item(list, apply(lot, { trig }).mul(lengthOf(list, 'choose')), trig),
});

export const chance = kernelUnit({
  name: 'chance',
  doc: 'Lets each trigger through, whole, with probability p.',
  example: 'beat(4).chance(.6).ring(880,.15)*.3',
  params: { trig: triggerParam('the triggers'), p: param.signal('from 0 to 1', { default: 0.5 }) },
  steps: ['trig'],
  seeded: true,
  tick(k, { trig, p }) {
    const open = k.state('open');
    k.when(k.rose('high', trig), () => open.set(k.random().lt(p)));
    return select(both(open.get(), trig.gt(0)), trig, 0);
  },
});

const divider = kernel({
  name: 'nth',
  inputs: ['trig', 'index', 'n', 'first'],
  steps: ['trig', 'index', 'n', 'first'],
  tick(k, { trig, index, n, first }) {
    const open = k.state('open');
    const length = max(1, floor(n));
    const turns = index.sub(floor(first)).div(length);
    open.set(select(k.rose('high', trig), floor(turns).eq(turns), open.get()));
    return select(both(open.get(), trig.gt(0)), trig, 0);
  },
});

export const nth = unit({
  name: 'nth',
  doc: 'Lets one trigger in every n through.',
  example: 'euclid(5,8).nth([2,3]).ring([330,495],.4)*.3',
  params: {
    trig: triggerParam('the triggers'),
    n: param.signal('the length of the cycle', { default: 2 }),
    first: param.signal('which of the cycle passes, from 0', { default: 0 }),
  },
  build: (values) => apply(divider, { ...values, index: indexOf(values.trig) }),
});
