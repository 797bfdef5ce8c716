/** A reverb composed from other units: all-pass diffusers into a feedback delay network, after Jot. */
import { kernel } from '../dsp/kernel.ts';
import { cosCycles, sinCycles } from '../dsp/maths.ts';
import { clip, div, max, mix, sqrt, sub } from '../dsp/value.ts';
import { builder } from '../graph/builder.ts';
import { spread, total } from '../graph/mixing.ts';
import { param } from '../graph/params.ts';
import { Signal, apply, formula, openLoop, signal } from '../graph/signal.ts';
import { unit } from '../graph/unit.ts';
import { delayed, diffuse, hadamard, loopGain } from './delays.ts';
import { sine } from './oscillators.ts';
import { dampingPole } from './rhythm/damping.ts';

const LINES = 16;
const PREDELAY_SECONDS = 0.008;
/** Left and right times, in seconds, of diffusers in series. */
const DIFFUSERS = [
  [0.0011, 0.0016],
  [0.0029, 0.0023],
  [0.0047, 0.0053],
  [0.0079, 0.0071],
  [0.0113, 0.0127],
  [0.0173, 0.0157],
];
const DIFFUSION = 0.62;
const perLine = (value: (i: number) => number): number[] => Array.from({ length: LINES }, (_, i) => value(i));
/** From 23 to 97 ms in equal ratios, so that no two share their resonances; each half takes every second one. */
const LENGTHS = perLine(
  (i) => 0.023 * (97 / 23) ** ((((2 * i) % LINES) + Number(i >= LINES / 2)) / (LINES - 1)),
);
const MEAN_LENGTH = LENGTHS.reduce((a, b) => a + b) / LINES;
/** A slow wobble keeps long tails from ringing. Half of the lines are enough, and the rest need no interpolation. */
const WOBBLING = LINES / 2;
const WOBBLE_SECONDS = 0.00035;
const WOBBLE_HZ = perLine((i) => 0.31 + 0.113 * i).slice(0, WOBBLING);
// Sign patterns that are unlike each other and unlike the matrix's rows, so that left and right are unrelated.
const signs = (pattern: string): number[] => [...pattern].map((c) => (c === '+' ? 1 : -1));
const [INTO, LEFT, RIGHT] = ['++-+---+-++++-+-', '+++-+++-+++----+', '+-+++-+++-++-+--'].map(signs);

/** One trip's loss: `gain` for the lows and as much again at `damp`, so that every line darkens at one rate. */
const absorption = kernel({
  name: 'absorption',
  inputs: ['x', 'gain', 'damp'],
  tick(k, { x, gain, damp }) {
    const excess = div(1, max(gain.squared(), 1e-4)).sub(1);
    const state = k.state('low');
    const low = mix(x, state.get(), dampingPole(excess, clip(damp.mul(1 / k.sr), 1e-4, 0.5)));
    state.set(low);
    return low.mul(gain);
  },
});

/** Makes up for the energy that a longer tail gathers. */
const levelFor = formula('reverbLevel', (gain) => sqrt(max(sub(1, gain.squared()), 0.002)));
const blend = formula('reverbMix', (dry, wet, share) => {
  const angle = clip(share, 0, 1).mul(0.25);
  return dry.mul(cosCycles(angle)).add(wet.mul(sinCycles(angle)));
});

function delayLines({ channels }: Signal): Signal {
  const { sr } = builder();
  const centres = signal(LENGTHS.slice(0, WOBBLING));
  const moving = sine(WOBBLE_HZ).mul(WOBBLE_SECONDS).add(centres);
  const fixed = signal(LENGTHS.slice(WOBBLING).map((length) => Math.round(length * sr) / sr));
  return signal([
    delayed(new Signal(channels.slice(0, WOBBLING)), moving, centres.add(WOBBLE_SECONDS)),
    delayed(new Signal(channels.slice(WOBBLING)), fixed),
  ]);
}

export const reverb = unit({
  name: 'reverb',
  mixes: true,
  doc: 'A stereo reverb; more than two channels are first spread from left to right.',
  example: 'dust(2).ring(jump(2).exprange(400,1600),.2).reverb(4)*.5',
  credit: 'feedback delay network: Jot and Chaigne',
  params: {
    x: param.signal('the input'),
    decay: param.signal('the time for the tail to fall by 60 dB', { default: 2.5, unit: 's' }),
    mix: param.signal('0 is dry, 1 is the reverb alone', { default: 0.3 }),
    damp: param.signal('where the tail dies twice as fast, and faster above', { default: 5000, unit: 'Hz' }),
  },
  build({ x, decay, mix: share, damp }) {
    const dry = x.length > 2 ? spread(x) : x.resized(2);
    const early = DIFFUSERS.reduce(
      (y, times) => diffuse(y, signal(times), signal(DIFFUSION)),
      delayed(dry, signal(PREDELAY_SECONDS)),
    );
    const loop = openLoop(LINES);
    const lines = delayLines(hadamard(loop.past).add(early.mul(INTO)));
    const tail = apply(absorption, { x: lines, gain: loopGain(LENGTHS, decay), damp });
    loop.close(tail);
    const late = signal([LEFT, RIGHT].map((side) => total(tail.mul(side)))).mul(1 / Math.sqrt(LINES));
    const level = levelFor(loopGain(MEAN_LENGTH, decay.at(0)));
    // The diffusers' own sound fills the gap before the shortest line answers.
    return blend(dry, early.add(late).mul(level), share);
  },
});
