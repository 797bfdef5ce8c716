/** The one sample that every Starling has, so that examples and links can play with no files. */
import { Sound } from '../../graph/sound.ts';

const NAME = 'chimes';
/** Eight strokes, a quarter of a second each, in semitones above A3. */
const STROKES = [0, 7, 12, 15, 10, 19, 14, 24];
const STROKE_SECONDS = 0.25;
/** The first three modes of a free bar, as ratio and level. */
const MODES = [
  [1, 0.5],
  [2.756, 0.2],
  [5.404, 0.08],
];
const [ATTACK_SECONDS, DECAY_PER_SECOND] = [0.001, 9];

function chimes(sr: number): Float32Array {
  const data = new Float32Array(Math.round(STROKES.length * STROKE_SECONDS * sr));
  for (let i = 0; i < data.length; i++) {
    const stroke = Math.floor(i / sr / STROKE_SECONDS);
    const t = i / sr - stroke * STROKE_SECONDS;
    const hz = 220 * 2 ** (STROKES[stroke] / 12);
    const envelope = Math.min(1, t / ATTACK_SECONDS) * (1 - (t / STROKE_SECONDS) ** 4);
    for (const [ratio, level] of MODES)
      data[i] +=
        envelope * level * Math.exp(-DECAY_PER_SECOND * ratio * t) * Math.sin(2 * Math.PI * hz * ratio * t);
  }
  return data;
}

let made: Sound | undefined;

export function builtInSound(name: string, sr: number): Sound | undefined {
  if (name !== NAME) return undefined;
  const key = `built-in ${NAME} ${sr}`;
  if (made?.table.key !== key) made = new Sound(key, [chimes(sr)]);
  return made;
}
