/** The answering half of Swarm Music, Q: each sweep of the swarm is a phrase, and each particle a voice. */
import { kernel, type Cells, type Tick } from '../../dsp/kernel.ts';
import { round } from '../../dsp/maths.ts';
import { abs, both, clip, floor, max, min, mix, not, select, type Val } from '../../dsp/value.ts';
import { increase } from './cells.ts';
import { PARTICLE_INPUTS, PARTICLE_LISTS, Particles, SIDE, timeAt } from './particles.ts';
import { copied, countDown, samplesOf } from './swarmer.ts';
import { noteInMode } from './tonality.ts';

export const MUSIC_DIMS = 6;
const [INTERVAL, PITCH, LOUDNESS, DURATION, CHORD, SEQUENCE] = [0, 1, 2, 3, 4, 5];
/** MIDI's softest note. */
const SOFTEST = 1 / 127;

/** Sorts the first |count| keys: upwards, or downwards if `count` is negative. */
function sortFirst(k: Tick, keys: Cells, count: Val): void {
  k.loop(abs(count), () =>
    k.loop(abs(count).sub(1), (i) => {
      const [here, next] = [keys.at(i), keys.at(i.add(1))];
      k.when(here.sub(next).mul(count).gt(0), () => {
        keys.set(i, next);
        keys.set(i.add(1), here);
      });
    }),
  );
}

const INPUTS = [...PARTICLE_INPUTS, 'tonic', 'mode', 'lowest', 'highest'] as const;

export const composer = kernel<(typeof INPUTS)[number], { n: number; dims: number }>({
  name: 'improvise',
  inputs: INPUTS,
  lists: [...PARTICLE_LISTS, 'gap', 'dur'],
  outputs: ['key', 'vel', 'gate', 'struck', 'point', 'trig', 'centre'],
  widths: ({ n, dims }) => ({ key: n, vel: n, gate: n, struck: n, point: dims }),
  steps: ['own', 'queue', 'tonic', 'mode'],
  seeded: true,
  exposed: true,
  tick(k, inputs, shape) {
    const { n, dims } = shape;
    const particles = new Particles(k, inputs, shape);
    const [phrase, key] = ['phrase', 'key'].map((name) => k.array(name, n, () => 60));
    const [vel, sounding, gate] = ['vel', 'sounding', 'gate'].map((name) => k.array(name, n));
    const point = k.array('point', dims);
    const [wait, chord, centre] = ['wait', 'chord', 'centre'].map((name) => k.state(name));
    const index = k.state('index', n);
    // Even the fastest phrase leaves time to work out the next.
    const leastGap = Math.max(2, n * n);
    const keyAt = (x: Val): Val => mix(inputs.lowest, inputs.highest, x.div(SIDE));
    const timeOf = (name: string, d: number): Val =>
      timeAt(point.at(d), k.list(name).at(0), k.list(name).at(1));

    const compose = (): void => {
      k.loop(n, (i) => {
        particles.move(i);
        phrase.set(i, keyAt(particles.dimensions[PITCH].x.at(i)));
      });
      const [chordPlace, sequencePlace] = [CHORD, SEQUENCE].map((d) => particles.centroid(d).div(SIDE));
      // Squaring leaves much of the dimension to single notes.
      chord.set(min(floor(chordPlace.squared().mul(n)).add(1), n));
      sortFirst(k, phrase, round(sequencePlace.mul(2).sub(1).mul(n)));
      centre.set(keyAt(particles.centroid(PITCH)));
      index.set(0);
    };
    const play = (voice: Val): void => {
      particles.dimensions.forEach(({ x }, d) => point.set(d, x.at(voice)));
      key.set(voice, noteInMode(k, phrase.at(voice), inputs.tonic, inputs.mode));
      vel.set(voice, clip(point.at(LOUDNESS).div(SIDE), SOFTEST, 1));
      sounding.set(voice, samplesOf(timeOf('dur', DURATION), k.sr, 4));
      const inChord = voice.add(1).lt(chord.get());
      increase(wait, select(inChord, 2, samplesOf(timeOf('gap', INTERVAL), k.sr, leastGap)));
    };

    particles.listen();
    const due = wait.get().lt(0.5);
    k.when(due, () => {
      increase(index);
      k.when(index.get().ge(n), compose);
      play(index.get());
    });
    countDown(k, wait, leastGap);

    const struck = k.scratch(n);
    const playing = select(due, index.get(), -1);
    k.loop(n, (voice) => {
      const [left, isStruck] = [sounding.at(voice), voice.eq(playing)];
      struck.set(voice, isStruck);
      // A voice that is still sounding drops its gate for one sample, so that its envelope starts again.
      gate.set(voice, both(left.ge(0.5), not(both(isStruck, gate.at(voice)))));
      sounding.set(voice, max(left.sub(1), 0));
    });
    return {
      key: copied(k, key),
      vel: copied(k, vel),
      gate: copied(k, gate),
      struck,
      point: copied(k, point),
      trig: due,
      centre: centre.get(),
    };
  },
});
