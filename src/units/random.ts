/** Noise and chance. Each channel of each unit has its own stream, which it keeps across edits. */
import { hashNumber, hashWords, randomAt, randomNumber } from '../dsp/integer.ts';
import { kernel, type Tick } from '../dsp/kernel.ts';
import { TAU, cosCycles, log, smoothStep } from '../dsp/maths.ts';
import { abs, add, fract, mix, mul, select, sqrt, type Val } from '../dsp/value.ts';
import { builder } from '../graph/builder.ts';
import { param } from '../graph/params.ts';
import { apply, formula, widest, type Signal } from '../graph/signal.ts';
import { kernelUnit, unit, type Unit } from '../graph/unit.ts';

const bipolar = (uniform: Val): Val => uniform.mul(2).sub(1);

export const noise = kernelUnit({
  name: 'noise',
  doc: 'White noise, uniform in ±1.',
  example: 'noise().bpf(sine(.1).exprange(300,3000),4)*.5',
  params: {},
  seeded: true,
  tick: (k) => bipolar(k.random()),
});

/** White noise through one-pole low-passes side by side, scaled to the same level at any sample rate. */
function coloured(k: Tick, bands: readonly { hz: number; gain: number }[]): Val {
  const white = bipolar(k.random()).mul(Math.sqrt(k.sr / 48000));
  const parts = bands.map(({ hz, gain }) => {
    const state = k.state(`${hz} Hz`);
    const low = mix(state.get(), white, 1 - Math.exp((-TAU * hz) / k.sr));
    state.set(low);
    return low.mul(gain);
  });
  return add(...parts);
}

// Corners two octaves apart, each at 1/√f, add up to a slope of −3 dB per octave.
const PINK = [8, 32, 128, 512, 2048, 8192, 32768].map((hz, i) => ({
  hz,
  gain: (i < 6 ? 9 : 14) / Math.sqrt(hz),
}));

export const pink = kernelUnit({
  name: 'pink',
  doc: 'Noise with equal power in each octave, mostly within ±1.',
  example: 'pink()*.4',
  params: {},
  seeded: true,
  tick: (k) => coloured(k, PINK),
});

export const brown = kernelUnit({
  name: 'brown',
  doc: 'Noise that falls by 6 dB per octave above 10 Hz, mostly within ±1.',
  example: 'brown()*.5',
  params: {},
  seeded: true,
  tick: (k) => coloured(k, [{ hz: 10, gain: 15 }]),
});

export const dust = kernelUnit({
  name: 'dust',
  doc: 'Single samples at random times, with random heights from 0 to 1.',
  example: 'dust([3,4]).ring([880,1320],1)*.3',
  params: { rate: param.signal('the average number per second', { unit: 'Hz' }) },
  seeded: true,
  tick(k, { rate }) {
    const [chance, draw] = [rate.mul(1 / k.sr), k.random()];
    return select(draw.lt(chance), draw.div(select(chance.gt(1), 1, chance)), 0);
  },
});

const waypoints = kernel({
  name: 'waypoints',
  inputs: ['f'],
  outputs: ['from', 'to', 'along'],
  seeded: true,
  tick(k, { f }) {
    const point = (index: Val | number): Val => bipolar(randomAt(k.seed, index));
    const [from, to, along, count] = [
      k.state('from', point(0)),
      k.state('to', point(1)),
      k.state('along'),
      k.state('count', 1),
    ];
    const now = { from: from.get(), to: to.get(), along: along.get() };
    const next = now.along.add(abs(f).mul(1 / k.sr));
    along.set(next);
    k.when(next.ge(1), () => {
      const index = count.get().add(1);
      count.set(index);
      from.set(now.to);
      to.set(point(index));
      along.set(fract(next));
    });
    return now;
  },
});

const walk = (
  name: string,
  doc: string,
  example: string,
  shape: (from: Signal, to: Signal, along: Signal) => Signal,
): Unit<Signal> =>
  unit({
    name,
    doc,
    example,
    family: 'walk',
    params: { f: param.signal('new values per second', { unit: 'Hz' }) },
    build({ f }) {
      const { from, to, along } = apply(waypoints, { f }).parts;
      return shape(from, to, along);
    },
  });

export const jump = walk(
  'jump',
  'Random values in ±1, each held until the next.',
  'sine(jump(6).exprange(200,900))*.2',
  (from) => from,
);
export const drift = walk(
  'drift',
  'Random values in ±1, joined by straight lines.',
  'saw(55).lpf(drift(2).exprange(200,3000),3)*.15',
  formula('drift', (from, to, along) => mix(from, to, along)),
);
export const wander = walk(
  'wander',
  'Random values in ±1, joined by smooth curves.',
  'sine(330+wander([3,4])*20)*.2',
  formula('wander', (from, to, along) => mix(from, to, smoothStep(along))),
);

const drawing = kernel({
  name: 'draw',
  inputs: ['channel'],
  outputs: ['first', 'second'],
  seeded: true,
  stateless: 'pure',
  tick: (k) => ({ first: randomAt(k.seed, 0), second: randomAt(k.seed, 1) }),
});

/** One number from 0 to 1 for each channel, drawn once; `.parts.second` is another. It costs nothing per sample. */
export const draws = (width: number): Signal => apply(drawing, { channel: Array<number>(width).fill(0) });

const between = formula('rand', (u, lo, hi) => mix(lo, hi, u));

export const rand = unit({
  name: 'rand',
  doc: 'A number between lo and hi, drawn once for each channel and kept across edits.',
  example: 'dup(6,i=>sine(rand(200,900))).splay()*.3',
  params: { lo: param.signal('the least', { default: 0 }), hi: param.signal('the most', { default: 1 }) },
  build: ({ lo, hi }) => between(draws(widest(lo, hi)), lo, hi),
});

// Box and Muller's transform.
const normal = formula('gauss', (u, v, mean, sd) => mean.add(mul(sqrt(log(u).mul(-2)), cosCycles(v), sd)));

export const gauss = unit({
  name: 'gauss',
  doc: 'A number from a normal distribution, drawn once for each channel and kept across edits.',
  example: 'saw(gauss(dup(12,110),1)).splay().lpf(1500)*.25',
  params: {
    mean: param.signal('the centre', { default: 0 }),
    sd: param.signal('the standard deviation', { default: 1 }),
  },
  build({ mean, sd }) {
    const { first, second } = draws(widest(mean, sd)).parts;
    return normal(first, second, mean, sd);
  },
});

export const random = unit({
  name: 'random',
  doc: 'A plain number from 0 to 1, as `Math.random` but seeded; unlike `rand`, an edit above it can change it.',
  example: 'sine(200+random()*200)*.2',
  params: {},
  build() {
    const calls = builder().once('random', () => ({ count: 0 }));
    return randomNumber(hashWords(hashNumber(builder().settings.seed), 1), calls.count++);
  },
});
