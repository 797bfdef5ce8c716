/** Guesses the tonic and mode of the notes that it hears, and finds notes in them. */
import { Table, kernel, type Tick } from '../../dsp/kernel.ts';
import { round } from '../../dsp/maths.ts';
import { both, clip, either, floor, not, select, val, type Val } from '../../dsp/value.ts';
import { cycled, increase } from './cells.ts';

/** Semitones above the tonic. Pieces know the modes by their place here. */
export const MODES: Readonly<Record<string, readonly number[]>> = {
  major: [0, 2, 4, 5, 7, 9, 11],
  minor: [0, 2, 3, 5, 7, 8, 10],
  pentatonic: [0, 2, 4, 7, 9],
  diminished: [0, 2, 3, 5, 6, 8, 9, 11],
  'whole tone': [0, 2, 4, 6, 8, 10],
  chromatic: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
};
const SCALES = Object.values(MODES);
const FIRST_MODE = Object.keys(MODES).indexOf('pentatonic');

/** Twelve cells for each mode. */
const byMode = (name: string, cell: (scale: readonly number[], i: number) => number): Table =>
  new Table(
    `mode ${name}`,
    Float64Array.from({ length: 12 * SCALES.length }, (_, i) => cell(SCALES[Math.floor(i / 12)], i % 12)),
  );
const MEMBERS = byMode('members', (scale, i) => Number(scale.includes(i)));
const DEGREES = byMode('degrees', (scale, i) => scale[i] ?? 0);
const SIZES = byMode('sizes', (scale) => scale.length);

/** Notes outside the mode that pass before it changes. */
const TOLERANCE = 2;
/** Each note leaves this share of the histogram's weight. */
const MEMORY = 0.95;
/** A pitch class counts this much towards the tonic a fifth below. */
const FIFTH = 0.5;
/** A new tonic must beat the present one by this factor. */
const LEAD = 1.15;
/** The share of the histogram that a note must carry to be worth a larger mode. */
const PRICE_OF_A_NOTE = 0.025;

/** The note whose slice holds `key`, where each octave is cut into equal slices, one for each degree. */
export function noteInMode(k: Tick, key: Val, tonic: Val, mode: Val): Val {
  const size = k.table(SIZES)(mode.mul(12));
  const degree = floor(key.sub(tonic).mul(size).div(12).add(1e-9));
  const octave = floor(degree.div(size));
  return tonic.add(octave.mul(12)).add(k.table(DEGREES)(mode.mul(12).add(cycled(degree, size))));
}

/** The index below `count` with the highest score. */
function best(k: Tick, count: number, score: (index: Val) => Val): Val {
  const [winner, highest] = [k.variable(0), k.variable(-Infinity)];
  k.loop(count, (index) => {
    const points = score(index);
    k.when(points.gt(highest.get()), () => {
      winner.set(index);
      highest.set(points);
    });
  });
  return winner.get();
}

/** `setTonic` and `setMode` override the guess unless they are negative. */
export const tonality = kernel({
  name: 'tonality',
  inputs: ['key', 'trig', 'setTonic', 'setMode'],
  outputs: ['tonic', 'mode'],
  steps: ['key', 'trig', 'setTonic', 'setMode'],
  serial: true,
  tick(k, { key, trig, setTonic, setMode }) {
    const histogram = k.array('histogram', 12);
    const [tonic, mode] = [k.state('tonic'), k.state('mode', FIRST_MODE)];
    const [weight, disagreements] = [k.state('weight'), k.state('disagreements')];
    const inForce = (): Val => select(setTonic.ge(0), cycled(round(clip(setTonic, 0, 1e9)), 12), tonic.get());
    const includes = (which: Val, pitchClass: Val): Val =>
      k.table(MEMBERS)(which.mul(12).add(cycled(pitchClass.sub(inForce()), 12)));
    const support = (root: Val): Val =>
      histogram.at(root).add(histogram.at(cycled(root.add(7), 12)).mul(FIFTH));
    const fit = (which: Val): Val => {
      const covered = k.variable(0);
      k.loop(12, (i) => increase(covered, histogram.at(i).mul(includes(which, i))));
      return covered
        .get()
        .div(weight.get())
        .sub(k.table(SIZES)(which.mul(12)).mul(PRICE_OF_A_NOTE));
    };

    k.when(trig, () => {
      const heard = cycled(round(key), 12);
      k.loop(12, (i) => histogram.set(i, histogram.at(i).mul(MEMORY).add(i.eq(heard))));
      weight.set(weight.get().mul(MEMORY).add(1));
      const favourite = best(k, 12, support);
      const modulates = support(favourite).gt(support(tonic.get()).mul(LEAD));
      tonic.set(select(modulates, favourite, tonic.get()));
      increase(disagreements, not(includes(mode.get(), heard)));
      k.when(either(both(modulates, setTonic.lt(0)), disagreements.get().gt(TOLERANCE)), () => {
        mode.set(best(k, SCALES.length, (which) => select(includes(which, heard), fit(which), val(-1))));
        disagreements.set(0);
      });
    });
    const chosen = cycled(floor(clip(setMode, 0, 1e9)), SCALES.length);
    return { tonic: inForce(), mode: select(setMode.ge(0), chosen, mode.get()) };
  },
});
