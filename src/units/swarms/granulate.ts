/** Swarm Granulator: what is heard places attractors, and the particles place grains of it. */
import { average, total } from '../../graph/mixing.ts';
import { param } from '../../graph/params.ts';
import { apply, signal } from '../../graph/signal.ts';
import { unit } from '../../graph/unit.ts';
import { colony, colonyParams, deferParam, deferred } from './colony.ts';
import { SLOPES, grainHead, grainReader, recorder } from './grains.ts';
import { hear, placeBetween, placeOfTime } from './hearing.ts';
import { ends, single } from './params.ts';
import { SIDE } from './particles.ts';
import { swarmer } from './swarmer.ts';
import { transcribe } from './transcribe.ts';

const MOST_GRAINS = 32;
const DIMS = 6;
/** What the dimensions stand for on the way in: MIDI numbers either side of middle C, and seconds. */
const HEARD_KEYS = [36, 84] as const;
const HEARD_TIMES = [0.03, 2];
const AT_RANDOM = -1;

/** The same swarm under a name of its own, by which the editor labels its dimensions. */
const grainSwarmer = { ...swarmer, name: 'granulate' };

export const granulate = unit({
  name: 'granulate',
  mixes: true,
  doc: 'Swarm Granulator: clouds of grains of x, one channel for each swarm, that follow the pitch, loudness, length and spacing of its events.',
  example: 'x=impulse(2).ring(jump(2).exprange(200,600),.6)*.4;granulate(x).splay()+x*.3',
  credit: 'Tim Blackwell and Michael Young, “Self-organised music”',
  params: {
    x: param.signal('the sound that it records and listens to'),
    options: param.options('`clamp` to `limit` may have a channel for each of the six dimensions', {
      n: param.count('particles in each swarm', { default: 10, max: MOST_GRAINS }),
      ...colonyParams({ swarms: 3, couple: 0.02 }),
      defer: deferParam,
      gap: ends('the shortest and longest time from grain to grain', { default: [0.008, 0.25], unit: 's' }),
      dur: ends('the shortest and longest grain, up to 2', { default: [0.02, 0.5], unit: 's' }),
      octaves: single('the furthest transposition, up or down', { default: 1 }),
      attack: single('the attack that grains are drawn to', { default: 0.02, unit: 's' }),
      decay: single('the decay that they are drawn to', { default: 0.06, unit: 's' }),
      at: param.optional(single('where grains enter the buffer: 0 is newest, 1 oldest; by default anywhere')),
      floor: single('anything quieter is left out of the buffer', { default: -40, unit: 'dB' }),
      memory: param.number('how much the buffer holds', { default: 3, min: 0.1, max: 120, unit: 's' }),
    }),
  },
  parts: {
    trig: 'a trigger for each swarm’s events',
    centre:
      'the middle of each swarm in gap, duration, transposition, amplitude, attack and decay, from 0 to 128',
  },
  build({ x, options }) {
    const { n, memory, gap, dur } = options;
    const sound = average(x);
    const heard = hear(transcribe(sound), 0);
    const to = signal([
      placeOfTime([heard.rest, heard.dur], signal(HEARD_TIMES)),
      placeBetween(heard.key, ...HEARD_KEYS),
      heard.vel.mul(SIDE),
      placeOfTime([options.attack, options.decay], signal(SLOPES)),
    ]);
    const couple = deferred(options, heard.trig);
    const swarms = colony({ ...options, couple }, DIMS, { to, trig: heard.trig }, (shared) =>
      apply(grainSwarmer, { ...shared, polls: 0, start: AT_RANDOM, gap, dur }, { n, dims: DIMS }),
    );

    const written = apply(recorder, { x: sound, floor: options.floor }, { memory });
    const voice = Array.from({ length: n }, (_, i) => i);
    const clouds = swarms.map(({ parts: { point, trig, index, gap, dur } }) => {
      const [pitch, loudness, attack, decay] = [2, 3, 4, 5].map((d) => point.at(d));
      const event = { trig, index, gap, dur, pitch, loudness, attack, decay };
      const settings = { voice, written, at: options.at ?? AT_RANDOM, octaves: options.octaves };
      const { ago, gain } = apply(grainHead, { ...event, ...settings }, { memory, n }).parts;
      return total(apply(grainReader, { line: written, ago, gain }));
    });
    const [trig, centre] = ['trig', 'centre'].map((part) => signal(swarms.map((swarm) => swarm.parts[part])));
    return signal(clouds).with({ trig, centre });
  },
});
