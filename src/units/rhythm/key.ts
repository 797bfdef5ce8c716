/** Reads descriptions of scales and chords, such as `'d3 dorian just'`. */
import { PieceError } from '../../errors.ts';
import { describeValue, param, type Argument, type Param } from '../../graph/params.ts';
import { suggestion } from '../../suggest.ts';
import { CHORDS, SCALES, TUNINGS, noteHz, tuned } from './notes.ts';

const MOST_NOTES = 128;

export interface Key {
  readonly root?: number;
  /** Ratios to the root; for the harmonic series, which does not repeat at the octave, none. */
  readonly ratios?: readonly number[];
}

/** Splits off the optional root at the front and the optional tuning at the end. */
function split(text: string): { root?: number; name: string; tuning?: string } {
  const words = text
    .toLowerCase()
    .split(/[\s:]+/)
    .filter(Boolean);
  const root = noteHz(words[0] ?? '');
  if (root) words.shift();
  const tuning = TUNINGS.has(words.at(-1) ?? '') ? words.pop() : undefined;
  return { root, name: words.join(' '), tuning };
}

export function unknownName(kind: string, name: string, known: readonly string[]): string {
  const [last] = name.split(' ').slice(-1);
  const hint =
    suggestion(name, known) || suggestion(last, TUNINGS.keys()) || ` The ${kind}s are ${known.join(', ')}.`;
  return `There is no ${kind} called \`${name.slice(0, 40)}\`.${hint}`;
}

export function readChord(text: string): Required<Pick<Key, 'ratios'>> & Key {
  const { root, name, tuning } = split(text);
  const semitones = CHORDS.get(name || 'major');
  if (!semitones) throw new PieceError(unknownName('chord', name, [...CHORDS.keys()]));
  return { root, ratios: tuned(semitones, tuning) };
}

function readScale(text: string): Key {
  const { root, name, tuning } = split(text);
  if (name === 'harmonics') return { root };
  const divisions = Number(/^(\d+) ?edo$/.exec(name)?.[1]);
  if (divisions >= 1 && divisions <= MOST_NOTES)
    return { root, ratios: Array.from({ length: divisions }, (_, i) => 2 ** (i / divisions)) };
  const semitones = SCALES.get(name || 'major') ?? CHORDS.get(name);
  if (!semitones) throw new PieceError(unknownName('scale', name, [...SCALES.keys(), 'harmonics']));
  return { root, ratios: withinOctave(tuned(semitones, tuning)) };
}

function withinOctave(ratios: readonly number[]): number[] {
  const folded = ratios.map((ratio) => ratio / 2 ** Math.floor(Math.log2(ratio)));
  return [...new Set(folded)].sort((a, b) => a - b);
}

const isRatio = (x: Argument): x is number => typeof x === 'number' && x > 0 && x < Infinity;

export const keyParam: Param<Key> = {
  ...param.any(
    "a root, a scale and a tuning, each optional, as in `'d3 dorian just'`; or an array of ratios",
    {
      default: 'minor pentatonic',
    },
  ),
  read(value, what) {
    if (typeof value === 'string') return readScale(value);
    if (Array.isArray(value) && value.length && value.length <= MOST_NOTES && value.every(isRatio))
      return { ratios: withinOctave(value) };
    throw new PieceError(
      `${what} must be text such as 'a minor', or 1 to ${MOST_NOTES} plain ratios above 0, not ${describeValue(value)}.`,
    );
  },
};
