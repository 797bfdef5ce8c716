/** Signals as units see them: lists of channels, and the ways to make nodes from them. */
import { kernel, type Kernel, type Options } from '../dsp/kernel.ts';
import * as dsp from '../dsp/value.ts';
import { PieceError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { builder } from './builder.ts';
import { fold, previous, type Channel } from './graph.ts';

/** Anything that makes channels. Nested arrays are flattened. */
export type Source = Signal | number | readonly Source[];

export class Signal {
  constructor(
    readonly channels: readonly Channel[],
    /** Companion signals, such as `.trig`. */
    readonly parts: Readonly<Record<string, Signal>> = {},
  ) {
    if (channels.length > LIMITS.channels) throw tooManyChannels(channels.length);
  }

  get length(): number {
    return this.channels.length;
  }

  /** The channels' values, if all are constant. */
  get numbers(): readonly number[] | undefined {
    return this.channels.every((c) => typeof c === 'number') ? this.channels : undefined;
  }

  /** Channel `index`, cycling. */
  channel(index: number): Channel {
    return this.channels[index % this.channels.length];
  }

  at(index: number): Signal {
    return new Signal([this.channel(index)]);
  }

  /** Cycled or cut to `width` channels. */
  resized(width: number): Signal {
    return new Signal(Array.from({ length: width }, (_, i) => this.channel(i)));
  }

  with(parts: Readonly<Record<string, Signal>>): Signal {
    return new Signal(this.channels, { ...this.parts, ...parts });
  }

  add(b: Source): Signal {
    return plus(this, b);
  }
  sub(b: Source): Signal {
    return minus(this, b);
  }
  mul(b: Source): Signal {
    return times(this, b);
  }
  div(b: Source): Signal {
    const safe = signal(b).numbers?.every((n) => n !== 0);
    return (safe ? over : riskyOver)(this, b);
  }
}

export const tooManyChannels = (count: number): PieceError =>
  new PieceError(`A signal can have at most ${LIMITS.channels} channels; this one would have ${count}.`);

export function signal(source: Source): Signal {
  if (source instanceof Signal) return source;
  if (typeof source === 'number') return new Signal([source]);
  const channels: Channel[] = [];
  for (const item of source) {
    if (typeof item === 'number') channels.push(item);
    else channels.push(...signal(item).channels);
    if (channels.length > LIMITS.channels) throw tooManyChannels(Math.max(channels.length, source.length));
  }
  if (!channels.length) throw new PieceError('An empty array has no channels.');
  return new Signal(channels);
}

export const widest = (...signals: Signal[]): number =>
  signals.reduce((most, s) => Math.max(most, s.length), 1);

/**
 * Makes one node of `k` for each channel of the widest input. The result is the first output, with
 * every named output among its `parts`.
 */
export function apply<I extends string, O extends Options>(
  k: Kernel<I, O>,
  sources: Readonly<Record<NoInfer<I>, Source>> & Readonly<Record<string, Source>>,
  options: O = {} as O,
): Signal {
  const graph = builder();
  const general = k as Kernel;
  const inputs = k.inputs.map((name) => signal(sources[name]));
  const lists = (k.lists ?? []).map((name) => signal(sources[name]));
  const listLengths = lists.map((list) => list.length);
  const names = k.outputs ?? ['out'];
  const widths = k.widths?.(options, listLengths);
  const plain = !lists.length && !Object.keys(options).length;
  const variant = plain ? '' : JSON.stringify([options, listLengths]);
  const origin = graph.originFor(general);
  const results: Channel[][] = names.map(() => []);

  for (let lane = 0, width = widest(...inputs); lane < width; lane++) {
    const channels = inputs.map((input) => input.channel(lane));
    for (const list of lists) channels.push(...list.channels);
    const folded = k.seeded ? undefined : fold(general, channels, options, graph.sr);
    if (folded) {
      folded.forEach((value, i) => results[i].push(value));
      continue;
    }
    // The seed is filled in once the node is matched against the playing graph.
    if (k.seeded) channels.push(0);
    const node = graph.add(general, channels, origin, options, variant, listLengths);
    let index = 0;
    names.forEach((name, i) => {
      for (let left = widths?.[name] ?? 1; left > 0; left--) results[i].push({ node, index: index++ });
    });
  }
  if (!k.outputs) return new Signal(results[0]);
  return new Signal(results[0], Object.fromEntries(names.map((name, i) => [name, new Signal(results[i])])));
}

/** Keeps the nodes behind `x` running although no voice uses them. */
export function keepRunning(x: Signal): void {
  for (const channel of x.channels) if (typeof channel !== 'number') builder().sinks.push(channel.node);
}

const OPERANDS = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h'];

/** Lifts arithmetic on one sample to a function of signals. `compute` must name all its parameters. */
export function formula(
  name: string,
  compute: (...args: dsp.Val[]) => dsp.In,
  { risky = false, arity = compute.length } = {},
): (...args: Source[]) => Signal {
  const inputs = OPERANDS.slice(0, arity);
  const k = kernel({
    name,
    inputs,
    risky,
    stateless: 'pure',
    tick: (_, values) => compute(...inputs.map((input) => values[input])),
  });
  return (...args) => apply(k, Object.fromEntries(inputs.map((input, i) => [input, args[i]])));
}

const plus = formula('+', (a, b) => a.add(b));
const minus = formula('-', (a, b) => a.sub(b));
const times = formula('*', (a, b) => a.mul(b));
const over = formula('/', (a, b) => a.div(b));
const riskyOver = formula('/', (a, b) => a.div(b), { risky: true });

/** Opens a loop: `past` is what `close` is given, one sample later, and 0 at first. */
export function openLoop(width: number): { past: Signal; close(x: Source): void } {
  const past = apply(previous, { x: signal(0).resized(width) });
  return {
    past,
    close(x) {
      const result = signal(x);
      past.channels.forEach((port, i) => {
        if (typeof port !== 'number') port.node.inputs[0] = result.channel(i);
      });
    },
  };
}

/** `step` of its own result one sample ago. */
export function feedback(width: number, step: (past: Signal) => Source): Signal {
  const loop = openLoop(width);
  const result = signal(step(loop.past));
  loop.close(result);
  return result;
}

/** Builds `count` like things so that they run as one vector loop, and each keeps its state if `count` changes. */
export function repeat<T>(count: number, build: (index: number) => T): T[] {
  const { call } = builder();
  const before = call.uses;
  return Array.from({ length: count }, (_, index) => {
    call.uses = new Map(before);
    return build(index);
  });
}
