/** A flock that flies in pitch. */
import { PieceError } from '../../errors.ts';
import { param, toSignal, type Param } from '../../graph/params.ts';
import { Signal, apply, formula, signal } from '../../graph/signal.ts';
import { unit } from '../../graph/unit.ts';
import { exp2 } from '../../dsp/maths.ts';
import { gauss } from '../random.ts';
import { flock } from './flock.ts';
import { single } from './params.ts';

/** The work grows with the square of the count. */
const MOST_BOIDS = 2048;
/** The default `avoid` is this over n, which makes flocks of any size about equally wide. */
const TOTAL_AVOIDANCE = 6;

const aboveA = formula('aboveA', (octaves) => exp2(octaves).mul(440));

const STARTS: Readonly<Record<string, (n: number) => Signal>> = {
  gauss: (n) => aboveA(gauss(signal(0).resized(n), 0.25)),
  // Twelve fifths span seven octaves; a longer stack starts again from the bottom, a comma sharp.
  fifths: (n) => signal(Array.from({ length: n }, (_, i) => 55 * 2 ** ((i * Math.log2(1.5)) % 7))),
};

const start: Param<(n: number) => Signal> = {
  kind: 'any',
  doc: "where new boids start: 'gauss' (around 440 Hz), 'fifths' (up from 55 Hz), or frequencies",
  default: 'gauss',
  read(value, what) {
    if (typeof value !== 'string') {
      const given = toSignal(value, what);
      return () => given;
    }
    if (Object.hasOwn(STARTS, value)) return STARTS[value];
    throw new PieceError(`${what} must be 'gauss', 'fifths' or frequencies, not '${value.slice(0, 40)}'.`);
  },
};

const evenlySpaced = (n: number): Signal =>
  signal(Array.from({ length: n }, (_, i) => (n === 1 ? 0 : (2 * i) / (n - 1) - 1)));

export const boids = unit({
  name: 'boids',
  mixes: true,
  doc: 'The frequencies of n boids that flock in pitch: they keep together, avoid each other and move in contrary motion.',
  example: 'sine(boids(40,{cohere:slider(9,0,50)})).splay().reverb()*.3',
  credit: 'Sten Nygren’s Audioboids, after Craig Reynolds',
  params: {
    n: param.count('how many boids', { max: MOST_BOIDS }),
    options: param.options('how they fly; distances are in octaves', {
      avoid: param.optional(single('how hard each pushes the others away; by default 6/n')),
      cohere: single('how hard each is pulled to the middle of the flock', { default: 4 }),
      contrary: single('how hard the flock resists all moving one way', { default: 1 }),
      walls: single('how hard the walls push back', { default: 0.2 }),
      drag: single('friction; with any, the flock comes to rest', { default: 0 }),
      speed: single('the speed limit', { default: 1.5, unit: 'octaves/s' }),
      lo: single('the lower wall', { default: 50, unit: 'Hz' }),
      hi: single('the upper wall', { default: 20000, unit: 'Hz' }),
      start,
      leader: param.signal('a pitch to follow, or several to share out; 0 for none', {
        default: 0,
        unit: 'Hz',
      }),
      follow: single('how hard the leader pulls', { default: 8 }),
      predator: param.signal('pitches to flee; 0 for none', { default: 0, unit: 'Hz' }),
      fear: single('how hard a predator pushes', { default: 1 }),
      consonance: single('how hard each pair is pulled to a pure third, fourth, fifth, sixth or octave', {
        default: 0,
      }),
      width: param.optional(
        single('makes pan a second dimension, this far from left to right', { unit: 'octaves' }),
      ),
    }),
  },
  parts: {
    pan: 'each one’s place from −1 to 1; fixed unless `width` is given',
    centre: 'the middle of the flock, in Hz',
    spread: 'its standard deviation, in octaves',
  },
  build({ n, options }) {
    const planar = options.width !== undefined;
    const { hz, pan, centre, spread } = apply(
      flock,
      {
        ...options,
        avoid: options.avoid ?? TOTAL_AVOIDANCE / n,
        width: options.width ?? 0,
        start: options.start(n),
      },
      { n, planar },
    ).parts;
    return new Signal(hz.channels, { pan: planar ? pan : evenlySpaced(n), centre, spread });
  },
});
