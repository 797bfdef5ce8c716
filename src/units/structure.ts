/** Feedback, channels, and settings of the piece as a whole. */
import { hashWords } from '../dsp/integer.ts';
import { Table, kernel } from '../dsp/kernel.ts';
import { sinCycles } from '../dsp/maths.ts';
import * as dsp from '../dsp/value.ts';
import { PieceError } from '../errors.ts';
import { builder } from '../graph/builder.ts';
import { hasIdentity, isGlobal, previous, type Node } from '../graph/graph.ts';
import { spread, total } from '../graph/mixing.ts';
import { param, toSignal, type Argument, type Callback } from '../graph/params.ts';
import { Signal, apply, formula, openLoop, repeat, signal, widest } from '../graph/signal.ts';
import { seconds } from '../graph/transport.ts';
import { unit } from '../graph/unit.ts';
import { route, routed } from '../graph/voices.ts';
import { LIMITS } from '../limits.ts';

const x = param.signal('the input');

/** Widths to try when the function asks y for channels that it does not have. */
const WIDER = [2, 3, 4, 8, 16, 64, 256, 1024];
const MOST_TRIES = 12;

function closeLoop(step: Callback, width: number): Signal {
  const loop = openLoop(width);
  const result = toSignal(step(loop.past), 'The result of the function given to `fb`');
  loop.close(result);
  return result;
}

/** Runs the function until y is as wide as its result. */
function inferLoop(step: Callback): Signal {
  const forget = builder().checkpoint();
  const tried = new Set<number>();
  let firstError: PieceError | undefined;
  for (let width: number | undefined = 1; width && !tried.has(width) && tried.size < MOST_TRIES; forget()) {
    tried.add(width);
    try {
      const result = closeLoop(step, width);
      if (result.length === width) return result;
      width = result.length;
    } catch (error) {
      if (!(error instanceof PieceError && error.tooNarrow)) throw error;
      firstError ??= error;
      const failed: number = width;
      width = WIDER.find((wider) => wider > failed);
    }
  }
  throw (
    firstError ??
    new PieceError(
      'The result has a different number of channels each time round. Say how many: `fb(y=>…, n)`.',
    )
  );
}

export const fb = unit({
  name: 'fb',
  doc: 'A feedback loop: the function is given its own result from one sample ago, at first 0.',
  example: 'fb(y=>sine(110,y*sine(.1)*.2))*.2',
  params: {
    step: param.function('from the last result to the next'),
    n: param.optional(param.count('how many channels; inferred if left out')),
  },
  build({ step, n }) {
    if (n === undefined) return inferLoop(step);
    const result = closeLoop(step, n);
    if (result.length > n)
      throw new PieceError(
        `This loop has ${n} channel${n > 1 ? 's' : ''}, but its function gives ${result.length}.`,
      );
    return result.length === n ? result : result.resized(n);
  },
});

export const prev = unit({
  name: 'prev',
  doc: 'x one sample ago, at first 0.',
  example: 'n=noise();(n-prev(n))*.05',
  params: { x },
  build: ({ x }) => apply(previous, { x }),
});

export const dup = unit({
  name: 'dup',
  doc: 'An array of n copies of a value, or of a function’s results for the indices 0 to n − 1.',
  example: 'dup(8,i=>sine(110*(i+1))/(i+1)).sum()*.15',
  params: { n: param.count('how many'), value: param.any('a value, or a function of the index') },
  build: ({ n, value }): Argument =>
    Array.from({ length: n }, (_, i) =>
      typeof value !== 'function' ? value : value.bare ? value() : value(i),
    ),
});

/** The things that x lists: an array's items, which may each have several channels, or a signal's channels. */
function itemsOf(x: Argument, what: string): Signal[] {
  const whole = toSignal(x, what);
  return Array.isArray(x)
    ? x.map((item: Argument) => toSignal(item, what))
    : whole.channels.map((_, i) => whole.at(i));
}

/** Combines a list's items channel by channel. */
function acrossItems(items: Signal[], combine: (column: Signal) => Signal): Signal {
  return signal(repeat(widest(...items), (c) => combine(new Signal(items.map((item) => item.channel(c))))));
}

const mixable = param.any('a signal, or an array of signals');

export const sum = unit({
  name: 'sum',
  doc: 'Adds the channels into one; an array of stereo signals adds into one stereo signal.',
  example: 'sum(saw([110,110.5,165]))*.08',
  params: { x: mixable },
  build: ({ x }) => acrossItems(itemsOf(x, '`x` of `sum`'), total),
});

export const mean = unit({
  name: 'mean',
  doc: 'The sum divided by the number of things summed.',
  example: 'mean(saw([110,110.5,165]))*.2',
  params: { x: mixable },
  build: ({ x }) => acrossItems(itemsOf(x, '`x` of `mean`'), (column) => total(column).div(column.length)),
});

/** Multiplies halves together, so that a wide signal stays a few vector loops. */
function multiplied(x: Signal): Signal {
  if (x.length === 1) return x;
  const half = x.length >> 1;
  const part = (from: number, to?: number): Signal => new Signal(x.channels.slice(from, to));
  return multiplied(
    new Signal([...part(0, half).mul(part(half, 2 * half)).channels, ...part(2 * half).channels]),
  );
}

export const product = unit({
  name: 'product',
  doc: 'Multiplies the channels into one.',
  example: 'product(sine([220,3,.4]))*.3',
  params: { x: mixable },
  build: ({ x }) => acrossItems(itemsOf(x, '`x` of `product`'), multiplied),
});

export const splay = unit({
  name: 'splay',
  mixes: true,
  doc: 'Spreads n channels from left to right, scaled by 1/√n so that adding channels does not add loudness.',
  example: 'sine(dup(9,i=>110*(i+2)+i/3)).splay()*.3',
  params: { x },
  build: ({ x }) => spread(x).mul(1 / Math.sqrt(x.length)),
});

const panGain = formula('pan', (pos) =>
  sinCycles(
    dsp
      .clip(pos, -1, 1)
      .add(1)
      .mul(1 / 8),
  ),
);

export const pan = unit({
  name: 'pan',
  mixes: true,
  doc: 'Places each channel between the speakers at constant power, and gives the stereo mix.',
  example: 'saw(110).lpf(900).pan(sine(.3))*.3',
  params: { x, pos: param.signal('−1 is left, 1 is right') },
  build: ({ x, pos }) => signal([pos.mul(-1), pos].map((side) => total(x.mul(panGain(side))))),
});

const crossfade = formula('xfade', (a, b, t) => {
  const share = dsp.clip(t, 0, 1);
  return dsp.add(a.mul(dsp.sub(1, share)), b.mul(share));
});

export const xfade = unit({
  name: 'xfade',
  doc: 'Goes from a to b in a straight line as t goes from 0 to 1.',
  example: 'xfade(sine(110),saw(110),phasor(.5))*.2',
  params: {
    a: param.signal('heard at t = 0'),
    b: param.signal('heard at t = 1'),
    t: param.signal('from 0 to 1'),
  },
  build: ({ a, b, t }) => crossfade(a, b, t),
});

function cycled(index: dsp.Val, length: number): dsp.Val {
  const whole = dsp.floor(index);
  return whole.sub(dsp.floor(whole.div(length)).mul(length));
}

const pickSignal = kernel({
  name: 'pick',
  inputs: ['i'],
  lists: ['list'],
  stateless: 'reader',
  tick(k, { i }) {
    const list = k.list('list');
    return list.at(cycled(i, list.length));
  },
});

const pickNumber = kernel<'i', { table: Table }>({
  name: 'pick',
  inputs: ['i'],
  stateless: 'reader',
  tick: (k, { i }, { table }) => k.table(table)(cycled(i, table.data.length)),
});

/** A table named by its contents. */
export function tableOf(numbers: readonly number[]): Table {
  const data = Float64Array.from(numbers);
  const hash = (seed: number): number => new Uint32Array(data.buffer).reduce(hashWords, seed);
  return new Table(`numbers ${data.length} ${hash(1)} ${hash(2)}`, data);
}

function pickFrom(list: Signal, i: Signal): Signal {
  const indices = i.numbers;
  if (indices?.every(Number.isFinite))
    return signal(indices.map((n) => list.at(cycled(dsp.val(n), list.length).numbers[0])));
  return list.numbers
    ? apply(pickNumber, { i }, { table: tableOf(list.numbers) })
    : apply(pickSignal, { i, list });
}

export const pick = unit({
  name: 'pick',
  doc: 'Item i of a list, rounding i down and cycling.',
  example: 'sine(pick([220,330,275,440],time*4))*.2',
  params: { list: param.any('an array, or the channels of a signal'), i: param.signal('the index, from 0') },
  build: ({ list, i }) => acrossItems(itemsOf(list, '`list` of `pick`'), (column) => pickFrom(column, i)),
});

export const id = unit({
  name: 'id',
  doc: 'Names x, so that after any edit the signal of the same name takes over its state.',
  example: "saw(55).lpf(500).id('bass')*.2",
  params: { x, name: param.text('any name') },
  build({ x, name }) {
    // Breadth first, counting the units with state that lie between a node and x.
    const pending = x.channels.map((channel) => ({
      channel,
      distance: -1,
      after: undefined as Node | undefined,
    }));
    const seen = new Set<Node>();
    for (const { channel, distance, after } of pending) {
      if (typeof channel === 'number' || seen.has(channel.node) || isGlobal(channel.node)) continue;
      const { node } = channel;
      seen.add(node);
      const counts = hasIdentity(node);
      const own = counts && node.origin.site !== after?.origin.site ? distance + 1 : distance;
      if (counts && node.id && node.id.distance <= own) continue;
      if (counts) node.id = { name, distance: own };
      for (const input of node.inputs)
        pending.push({ channel: input, distance: own, after: counts ? node : after });
    }
    return x;
  },
});

export const out = unit({
  name: 'out',
  doc: 'Plays x channel for channel on the hardware outputs from ch up, with no spreading.',
  example: '(sine(220)*.2).out(1)',
  params: {
    x,
    ch: param.count('the first output, counted from 0', {
      default: 0,
      min: 0,
      max: LIMITS.hardwareChannels - 1,
    }),
  },
  build({ x, ch }) {
    if (ch + x.length > LIMITS.hardwareChannels) {
      throw new PieceError(
        `There are at most ${LIMITS.hardwareChannels} outputs; this would need ${ch + x.length}.`,
      );
    }
    route(x, ch);
    const sent = new Signal(x.channels, x.parts);
    routed.add(sent);
    return sent;
  },
});

export const fade = unit({
  name: 'fade',
  doc: 'Sets how long this evaluation takes to morph from what is playing; without it, 20 ms.',
  example: 'fade(4);saw(110).lpf(800)*.2',
  params: { s: param.number('the length of the morph', { unit: 's', min: 0, max: 3600 }) },
  build: ({ s }) => void (builder().settings.fade = s),
});

export const seed = unit({
  name: 'seed',
  doc: 'Chooses the piece’s random numbers; the same text and seed give the same samples.',
  example: 'seed(7);sine(rand(200,[400,600,800]))*.1',
  params: { n: param.number('any number') },
  build: ({ n }) => void (builder().settings.seed = n),
});

export const time = unit({
  name: 'time',
  doc: 'Seconds since the piece began; edits do not reset it.',
  example: 't=time*8e3;((t*5&t>>7|t*3&t>>10)&255)/800',
  value: true,
  params: {},
  build: seconds,
});

export const sr = unit({
  name: 'sr',
  doc: 'The sample rate in Hz, as a plain number.',
  example: 'sine(sr/200)*.2',
  value: true,
  params: {},
  build: () => builder().sr,
});
