/** From degrees, names and free frequencies to pitches in a key. */
import { powerOfTwo } from '../../dsp/integer.ts';
import { kernel } from '../../dsp/kernel.ts';
import { log2, round, sign } from '../../dsp/maths.ts';
import {
  abs,
  clip,
  copySign,
  div,
  either,
  floor,
  max,
  min,
  select,
  sub,
  val,
  type Val,
} from '../../dsp/value.ts';
import { PieceError } from '../../errors.ts';
import { param, toSignal } from '../../graph/params.ts';
import { apply, formula, signal, type Signal } from '../../graph/signal.ts';
import { argumentSpan, unit } from '../../graph/unit.ts';
import { keyParam, readChord, type Key } from './key.ts';
import { noteHz } from './notes.ts';
import { timedAs } from './triggers.ts';

const DEFAULT_ROOT = noteHz('c3') as number;
const MOST_OCTAVES = 60;
type Ratios = { ratios: readonly number[] };

const octaves = (n: Val): Val => powerOfTwo(clip(n, -MOST_OCTAVES, MOST_OCTAVES));

/** `values[i]`, where i is the number of rising `edges` that x has reached. */
const stairs = (x: Val, edges: readonly number[], values: readonly number[]): Val =>
  edges.reduce((below, edge, i) => select(x.ge(edge), values[i + 1], below), val(values[0]));

const degreeRatio = kernel<'degree', Ratios>({
  name: 'scale',
  inputs: ['degree'],
  stateless: 'pure',
  tick(_, { degree }, { ratios }) {
    const whole = round(degree);
    const octave = floor(whole.div(ratios.length));
    const edges = ratios.slice(1).map((_, i) => i + 1);
    return stairs(whole.sub(octave.mul(ratios.length)), edges, ratios).mul(octaves(octave));
  },
});

/** Degrees below 0 are the subharmonics. */
const harmonicRatio = formula('scale', (degree) => {
  const whole = round(degree);
  return select(whole.lt(0), div(1, sub(1, min(whole, 0))), whole.add(1));
});

const root = param.optional(
  param.signal('the root, in place of the one that `key` names; without either, c3', { unit: 'Hz' }),
);
const rootOf = (key: Key, given?: Signal): Signal => given ?? signal(key.root ?? DEFAULT_ROOT);

export const scale = unit({
  name: 'scale',
  doc: 'The frequency of a degree of a scale: 0 is the root, and degrees go on into the octaves above and below.',
  example: "tri(count(beat(4),11).scale('d3 dorian just'))*perc(beat(4))*.3",
  params: { degree: param.signal('rounded to a whole number'), key: keyParam, root },
  build({ degree, key, root }) {
    const ratio = key.ratios ? apply(degreeRatio, { degree }, { ratios: key.ratios }) : harmonicRatio(degree);
    return timedAs(degree, ratio.mul(rootOf(key, root)));
  },
});

const ratioOf = (f: Val, root: Val): Val => min(max(1e-15, abs(f.div(root))), 1e15);

/** The note nearest to a ratio, and the stretch of ratios that it is nearest to. */
function nearestTo(ratio: Val, ratios: readonly number[]): Record<'note' | 'lo' | 'hi', Val> {
  const octave = octaves(floor(log2(ratio)));
  const notes = [ratios[ratios.length - 1] / 2, ...ratios, ratios[0] * 2];
  const edges = notes.slice(1).map((note, i) => Math.sqrt(note * notes[i]));
  const lookUp = (values: number[]): Val => stairs(ratio.div(octave), edges, values).mul(octave);
  return { note: lookUp(notes), lo: lookUp([1, ...edges]), hi: lookUp([...edges, 2]) };
}

const nearestOnce = kernel<'f' | 'root', Ratios>({
  name: 'snap',
  inputs: ['f', 'root'],
  stateless: 'pure',
  tick: (_, { f, root }, { ratios }) => copySign(nearestTo(ratioOf(f, root), ratios).note.mul(root), f),
});

/** Searches only when f leaves its note, so that a whole flock costs little. */
const nearestNote = kernel<'f' | 'root', Ratios>({
  name: 'snap',
  inputs: ['f', 'root'],
  tick(k, { f, root }, { ratios }) {
    const [note, lo, hi] = ['note', 'lo', 'hi'].map((name) => k.control(name, 0));
    const [size, base] = [abs(f), abs(root)];
    k.when(either(size.lt(lo.get().mul(base)), size.ge(hi.get().mul(base))), () => {
      const found = nearestTo(ratioOf(f, root), ratios);
      note.set(found.note);
      lo.set(found.lo);
      hi.set(found.hi);
    });
    return copySign(note.get().mul(root), f);
  },
});

const nearestHarmonic = formula('snap', (f, root) => {
  const ratio = min(max(1, abs(f.div(root))), 1e15);
  const below = floor(ratio);
  return below
    .add(ratio.squared().ge(below.mul(below.add(1))))
    .mul(abs(root))
    .mul(sign(f));
});

export const snap = unit({
  name: 'snap',
  doc: "Moves a frequency to the nearest pitch of a scale, a chord or, with `'harmonics'`, the harmonic series.",
  example: "sine(wander([.3,.4,.5]).exprange(200,900).snap('a minor pentatonic').lag(.05)).splay()*.3",
  params: { f: param.signal('any frequency', { unit: 'Hz' }), key: keyParam, root },
  build({ f, key, root }) {
    const inputs = { f, root: rootOf(key, root) };
    const { ratios } = key;
    return timedAs(
      f,
      ratios
        ? apply(f.numbers ? nearestOnce : nearestNote, inputs, { ratios })
        : nearestHarmonic(f, inputs.root),
    );
  },
});

/** Runs `read`, blaming argument `index` for what it throws. */
function blaming<T>(index: number, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof PieceError) error.span ??= argumentSpan(index);
    throw error;
  }
}

export const chord = unit({
  name: 'chord',
  mixes: true,
  doc: 'The frequencies of a chord, one channel for each note.',
  example: "saw(chord(seq([220,175],beat(.5)),'min7 just')).splay().lpf(1200)*.2",
  params: {
    root: param.any("a frequency, or a whole description such as `'a3 min7'`"),
    name: param.optional(
      param.text("the kind of chord, and a tuning if wanted: `'min7 just'`; without it, major"),
    ),
  },
  build({ root, name = '' }) {
    if (typeof root === 'string') {
      const described = blaming(name ? 1 : 0, () => readChord(`${root} ${name}`));
      return rootOf(described).mul(described.ratios);
    }
    const roots = blaming(0, () => toSignal(root, '`root` of `chord`'));
    const { ratios } = blaming(1, () => readChord(name));
    // Note by note, so that cycling keeps each root's channels in line with its own `.trig` and `.gate`.
    return timedAs(roots, signal(ratios.map((ratio) => roots.mul(ratio))));
  },
});

export const hz = unit({
  name: 'hz',
  doc: 'The frequency of a note name, as a plain number: a4 is 440; several names give an array.',
  example: "tri(hz('a2 e3 c#4')).splay()*.3",
  params: { names: param.text('note names such as `c4`, `f#2` or `bb`; the octave is 3 if left out') },
  build: ({ names }) =>
    signal(
      names
        .trim()
        .split(/[\s,]+/)
        .map((name) => {
          const found = noteHz(name);
          if (found) return found;
          throw new PieceError(
            `\`${name.slice(0, 40)}\` is not a note name, such as c4, f#2 or bb.`,
            argumentSpan(0),
          );
        }),
    ),
});
