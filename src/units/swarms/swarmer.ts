/** From particles to events (equations 13 and 14): a particle moves, and its first coordinate says when the next will. */
import { kernel, type Cell, type Cells, type Tick } from '../../dsp/kernel.ts';
import { both, clip, max, min, not, val, type Val } from '../../dsp/value.ts';
import { cycled, increase } from './cells.ts';
import { PARTICLE_INPUTS, PARTICLE_LISTS, Particles, SIDE, timeAt, type SwarmShape } from './particles.ts';

const LONGEST_SECONDS = 3600;

/** An event's time in samples. At least two, so that its trigger falls before the next rises. */
export const samplesOf = (seconds: Val, sr: number, least = 2): Val =>
  clip(seconds.mul(sr), least, LONGEST_SECONDS * sr);

/** Counts a wait down by one sample. It is cut short if the longest `gap` has fallen below what is left. */
export function countDown(k: Tick, wait: Cell, least: number): void {
  const gap = k.list('gap');
  const longest = samplesOf(max(gap.at(0), gap.at(1)), k.sr, least);
  wait.set(min(wait.get().sub(1), longest));
}

/** State as a result of the kernel. */
export function copied(k: Tick, state: Cells): Cells {
  const result = k.scratch(state.length);
  k.loop(state.length, (i) => result.setPair(i, state.pair(i)), 2);
  return result;
}

/** Puts the particles that are new at the points of `start`. */
function hatch(k: Tick, particles: Particles, { n, dims }: SwarmShape): void {
  const [start, hatched] = [k.list('start'), k.state('hatched')];
  const first = hatched.get();
  k.when(first.ne(n), () => {
    k.loop(first.neg().add(n), (offset) => {
      const i = offset.add(first);
      particles.dimensions.forEach(({ x }, d) => {
        const given = start.at(cycled(i.mul(dims).add(d), start.length));
        // A negative coordinate leaves the particle where chance put it.
        k.when(given.ge(0), () => x.set(i, clip(given, 0, SIDE)));
      });
    });
    hatched.set(n);
  });
}

const INPUTS = [...PARTICLE_INPUTS, 'polls'] as const;

export const swarmer = kernel<(typeof INPUTS)[number], SwarmShape>({
  name: 'swarm',
  inputs: INPUTS,
  lists: [...PARTICLE_LISTS, 'start', 'gap', 'dur'],
  outputs: ['point', 'centre', 'trig', 'gate', 'index', 'gap', 'dur'],
  widths: ({ dims }) => ({ point: dims, centre: dims }),
  steps: ['own', 'queue', 'polls'],
  seeded: true,
  exposed: true,
  tick(k, inputs, shape) {
    const { n, dims } = shape;
    const particles = new Particles(k, inputs, shape);
    const [point, centre] = [k.array('point', dims), k.array('centre', dims)];
    const [wait, sounding, gap, dur] = ['wait', 'sounding', 'gap', 'dur'].map((name) => k.state(name));
    const index = k.state('index', -1);
    // Updates of a large swarm are kept far enough apart to leave time for the rest of the piece.
    const leastGap = Math.max(2, Math.ceil((n * dims) / 64));
    const timeOf = (name: string, d: number): Val => {
      const ends = k.list(name);
      return timeAt(point.at(Math.min(d, dims - 1)), ends.at(0), ends.at(1));
    };

    hatch(k, particles, shape);
    particles.listen();
    const due = wait.get().lt(0.5);
    k.when(due, () => {
      // With no trigger of its own, the first source is read at each of the swarm's events.
      k.when(inputs.polls, () => particles.attract(val(0)));
      index.set(cycled(index.get().add(1), n));
      particles.move(index.get());
      particles.dimensions.forEach(({ x }, d) => {
        point.set(d, x.at(index.get()));
        centre.set(d, particles.centroid(d));
      });
      const samples = samplesOf(timeOf('gap', 0), k.sr, leastGap);
      const length = samplesOf(timeOf('dur', 1), k.sr);
      gap.set(samples.div(k.sr));
      dur.set(length.div(k.sr));
      increase(wait, samples);
      sounding.set(length);
    });
    countDown(k, wait, leastGap);
    // The gate closes on the sample before the next event, which can then strike an envelope anew.
    const gate = both(sounding.get().ge(0.5), not(wait.get().lt(0.5)));
    sounding.set(max(sounding.get().sub(1), 0));
    return {
      point: copied(k, point),
      centre: copied(k, centre),
      trig: due,
      gate,
      index: index.get(),
      gap: gap.get(),
      dur: dur.get(),
    };
  },
});
