/** Delays. Writing and reading are separate nodes, so a new delay time crossfades two readers of one line. */
import { kernel, type Cells, type Tick } from '../dsp/kernel.ts';
import { exp } from '../dsp/maths.ts';
import { abs, clip, copySign, div, max, pairOf, shuffle, type Val } from '../dsp/value.ts';
import { PieceError } from '../errors.ts';
import { builder } from '../graph/builder.ts';
import { param } from '../graph/params.ts';
import { Signal, apply, formula, openLoop, signal, widest } from '../graph/signal.ts';
import { argumentSpan, unit } from '../graph/unit.ts';

/** The longest time, where the time is a signal and the piece does not say. */
const DEFAULT_MAX_SECONDS = 2;

const writer = kernel({
  name: 'line',
  inputs: ['x', 'longest'],
  steps: ['longest'],
  fadesIn: 'x',
  tick: (k, { x, longest }) => k.line('line', longest).write(x),
});

const reader = kernel<'line' | 'samples', { whole?: boolean }>({
  name: 'tap',
  inputs: ['line', 'samples'],
  stateless: 'reader',
  tick: (k, { samples }, { whole }) =>
    whole ? k.lineOf('line').read(samples) : k.lineOf('line').tap(samples),
});

const toSamples = formula('samples', (t, sr, sooner, longest) =>
  clip(max(0, t.mul(sr).sub(sooner)), 0, longest),
);

/** 0.1 · 44100 is not quite a whole number in doubles, but means one. */
const snapped = (n: number): number => (Math.abs(n - Math.round(n)) < 1e-6 ? Math.round(n) : n);

/** x delayed by t seconds less `sooner` samples, which makes up for the sample that a loop takes. */
export function delayed(x: Signal, t: Signal, most?: Signal, sooner = 0): Signal {
  const { sr } = builder();
  if (most && !most.numbers)
    throw new PieceError('`max` sizes the delay line, so it must be a plain number.');
  const seconds = most?.numbers ?? t.channels.map((c) => (typeof c === 'number' ? c : DEFAULT_MAX_SECONDS));
  const longest = signal(seconds.map((s) => Math.max(0, snapped(s * sr))));
  const exact = toSamples(t, sr, sooner, longest);
  const samples = new Signal(exact.channels.map((c) => (typeof c === 'number' ? snapped(c) : c)));
  const line = apply(writer, { x: x.resized(widest(x, samples)), longest });
  return apply(reader, { line, samples }, samples.numbers?.every(Number.isInteger) ? { whole: true } : {});
}

const family = 'delay';
const x = param.signal('the input');
const t = param.signal('the delay time', { unit: 's' });
const most = param.optional(
  param.signal('the longest that t may be: by default t itself, or 2 where t is a signal', { unit: 's' }),
);

export const delay = unit({
  name: 'delay',
  doc: 'x as it was t seconds ago, interpolated between samples.',
  example: 'x=impulse(1).ring(660,.3)*.3;[x,x.delay(.375)]',
  family,
  params: { x, t, max: most },
  build: ({ x, t, max }) => delayed(x, t, max),
});

/** The gain per trip of t seconds that loses 60 dB in `decay`; negative if `decay` is. */
export const loopGain = formula('loopGain', (t, decay) =>
  copySign(exp(div(max(t, 1e-6).mul(Math.log(0.001)), abs(decay))), decay),
);

const recirculating = {
  x,
  t,
  decay: param.signal('the time for echoes to fall by 60 dB; if negative, each is inverted', {
    default: 1,
    unit: 's',
  }),
  max: most,
};

/** A line that is fed its own output: what goes into it, and what comes out. */
export function recirculate(
  x: Signal,
  t: Signal,
  gain: Signal,
  most?: Signal,
): { fed: Signal; echo: Signal } {
  const loop = openLoop(widest(x, t, gain, most ?? t));
  const fed = x.add(loop.past.mul(gain));
  loop.close(delayed(fed, t, most, 1));
  return { fed, echo: loop.past };
}

export const comb = unit({
  name: 'comb',
  doc: 'Echoes of x every t seconds, without x itself.',
  example: 'dust(3).lpf(3000).comb([1/220,1/331],3)',
  family,
  params: recirculating,
  build: ({ x, t, decay, max }) => recirculate(x, t, loopGain(t, decay), max).echo,
});

/** Schroeder's all-pass with the given loop gain. */
export function diffuse(x: Signal, t: Signal, gain: Signal, most?: Signal): Signal {
  const { fed, echo } = recirculate(x, t, gain, most);
  return echo.sub(fed.mul(gain));
}

export const allpass = unit({
  name: 'allpass',
  doc: 'Schroeder’s all-pass: it smears x into echoes and changes the level of no frequency.',
  example: 'impulse(1).ring(880,.1).allpass([.13,.17],3).allpass(.047,2)*.4',
  family,
  params: recirculating,
  build: ({ x, t, decay, max }) => diffuse(x, t, loopGain(t, decay), max),
});

/** Butterflies within this many channels stay in registers. */
const IN_REGISTERS = 16;

function butterflies(pairs: Val[]): Val[] {
  if (pairs.length === 1) return [shuffle(pairs[0], 1, pairs[0], 0).add(pairs[0].mul(pairOf(1, -1)))];
  const half = pairs.length / 2;
  const [a, b] = [butterflies(pairs.slice(0, half)), butterflies(pairs.slice(half))];
  return [...a.map((v, i) => v.add(b[i])), ...a.map((v, i) => v.sub(b[i]))];
}

function transform(k: Tick, input: Cells): Cells {
  const n = input.length;
  const result = k.scratch(n);
  const size = Math.min(n, IN_REGISTERS);
  const block = (start: Val): void => {
    const offsets = Array.from({ length: size / 2 }, (_, i) => start.add(2 * i));
    butterflies(offsets.map((i) => input.pair(i))).forEach((v, i) =>
      result.setPair(offsets[i], v.mul(1 / Math.sqrt(n))),
    );
  };
  k.loop(n, block, size);
  for (let stride = size; stride < n; stride *= 2) {
    const join = (i: Val): void => {
      const [a, b] = [result.pair(i), result.pair(i.add(stride))];
      result.setPair(i, a.add(b));
      result.setPair(i.add(stride), a.sub(b));
    };
    k.loop(n, (start) => k.loop(stride, (i) => join(start.add(i)), 2), 2 * stride);
  }
  return result;
}

const mixer = kernel({
  name: 'hadamard',
  inputs: [],
  lists: ['x'],
  stateless: 'reader',
  widths: (_, [n]) => ({ out: n }),
  tick: (k) => transform(k, k.list('x')),
});

export const hadamard = unit({
  name: 'hadamard',
  mixes: true,
  doc: 'Mixes every channel into every other and keeps their total energy; the count must be a power of two.',
  example: 'fb(y=>(hadamard(y)*.97+dust(1)).delay([.011,.017,.023,.031]).lp1(5000))',
  params: { x },
  build({ x }) {
    if (x.length & (x.length - 1)) {
      throw new PieceError(`\`hadamard\` needs 2, 4, 8, 16… channels, not ${x.length}.`, argumentSpan(0));
    }
    return x.length === 1 ? x : apply(mixer, { x });
  },
});
