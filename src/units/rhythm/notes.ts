/** Note names, and the intervals of scales, chords and tunings. */

const LETTERS: Readonly<Record<string, number>> = { c: 0, d: 2, e: 4, f: 5, g: 7, a: 9, b: 11 };
const DEFAULT_OCTAVE = 3;

/** The frequency of a name such as `a4`, `f#2`, `bb` or `cs3`; undefined if it is not one. */
export function noteHz(name: string): number | undefined {
  const found = /^([a-g])([#sbf]{0,2})(-1|\d|10)?$/.exec(name.toLowerCase());
  if (!found) return undefined;
  const [, letter, accidentals, octave = DEFAULT_OCTAVE] = found;
  const shift = [...accidentals].reduce((sum, sign) => sum + ('#s'.includes(sign) ? 1 : -1), 0);
  return 440 * 2 ** ((LETTERS[letter] + shift - LETTERS.a) / 12 + Number(octave) - 4);
}

/** Semitones above the root, by name. Names that share a row are separated by `|`. */
const named = (rows: Readonly<Record<string, number[]>>): ReadonlyMap<string, readonly number[]> =>
  new Map(Object.entries(rows).flatMap(([names, steps]) => names.split('|').map((name) => [name, steps])));

export const SCALES = named({
  'major|ionian': [0, 2, 4, 5, 7, 9, 11],
  'minor|aeolian': [0, 2, 3, 5, 7, 8, 10],
  dorian: [0, 2, 3, 5, 7, 9, 10],
  phrygian: [0, 1, 3, 5, 7, 8, 10],
  lydian: [0, 2, 4, 6, 7, 9, 11],
  mixolydian: [0, 2, 4, 5, 7, 9, 10],
  locrian: [0, 1, 3, 5, 6, 8, 10],
  'harmonic minor': [0, 2, 3, 5, 7, 8, 11],
  'melodic minor': [0, 2, 3, 5, 7, 9, 11],
  'pentatonic|major pentatonic': [0, 2, 4, 7, 9],
  'minor pentatonic': [0, 3, 5, 7, 10],
  blues: [0, 3, 5, 6, 7, 10],
  'whole tone': [0, 2, 4, 6, 8, 10],
  octatonic: [0, 2, 3, 5, 6, 8, 9, 11],
  hijaz: [0, 1, 4, 5, 7, 8, 10],
  bhairav: [0, 1, 4, 5, 7, 8, 11],
  hirajoshi: [0, 2, 3, 7, 8],
  pelog: [0, 1, 3, 7, 8],
  chromatic: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
});

export const CHORDS = named({
  'major|maj': [0, 4, 7],
  'minor|min|m': [0, 3, 7],
  dim: [0, 3, 6],
  aug: [0, 4, 8],
  sus2: [0, 2, 7],
  sus4: [0, 5, 7],
  '5': [0, 7],
  '6': [0, 4, 7, 9],
  'min6|m6': [0, 3, 7, 9],
  '7|dom7': [0, 4, 7, 10],
  maj7: [0, 4, 7, 11],
  'min7|m7': [0, 3, 7, 10],
  m7b5: [0, 3, 6, 10],
  dim7: [0, 3, 6, 9],
  add9: [0, 4, 7, 14],
  '9': [0, 4, 7, 10, 14],
  maj9: [0, 4, 7, 11, 14],
  'min9|m9': [0, 3, 7, 10, 14],
  'min11|m11': [0, 3, 7, 10, 14, 17],
});

/** The ratio of each of the twelve semitones, with the tritone as an augmented fourth. */
export const TUNINGS: ReadonlyMap<string, readonly number[]> = new Map([
  ['equal', Array.from({ length: 12 }, (_, i) => 2 ** (i / 12))],
  ['just', [1, 16 / 15, 9 / 8, 6 / 5, 5 / 4, 4 / 3, 45 / 32, 3 / 2, 8 / 5, 5 / 3, 9 / 5, 15 / 8]],
  [
    'pythagorean',
    [1, 256 / 243, 9 / 8, 32 / 27, 81 / 64, 4 / 3, 729 / 512, 3 / 2, 128 / 81, 27 / 16, 16 / 9, 243 / 128],
  ],
]);

/** Ratios to the root for semitones above it. */
export function tuned(semitones: readonly number[], tuning = 'equal'): number[] {
  const ratios = TUNINGS.get(tuning) as readonly number[];
  // Above a minor third and in place of the fifth, the tritone is a diminished fifth.
  const diminished = semitones.includes(3) && !semitones.includes(7);
  return semitones.map((n) =>
    n === 6 && diminished ? 2 / ratios[6] : ratios[n % 12] * 2 ** Math.floor(n / 12),
  );
}
