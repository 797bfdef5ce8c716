/** What the units that read their own recording of a signal have in common. */
import type { Line, Tick } from '../../dsp/kernel.ts';
import { clip, max, mul, type In, type Val } from '../../dsp/value.ts';
import { param, type Param } from '../../graph/params.ts';

export const FASTEST_PITCH = 64;

export const memory = (seconds: number): Param<number> =>
  param.number('how much of the past is kept', { default: seconds, unit: 's', min: 0.001, max: 3600 });
export const position = param.signal('how far back each piece is taken from', { default: 0, unit: 's' });
export const speed = param.signal('the speed of playback: 2 is an octave up, negative is backwards', {
  default: 1,
});

export interface Tape {
  readonly line: Line;
  /** Keeps a head on the tape. One that runs into an end stays there, playing at speed 1, and so does not click. */
  onTape(samplesAgo: In): Val;
}

/** Records this sample of x on a tape of `seconds` (a constant). */
export function record(k: Tick, x: Val, seconds: Val): Tape {
  const longest = seconds.mul(k.sr);
  const line = k.line('tape', longest);
  line.write(x);
  return { line, onTape: (samplesAgo) => clip(samplesAgo, 0, longest) };
}

export const boundedPitch = (pitch: Val): Val => clip(pitch, -FASTEST_PITCH, FASTEST_PITCH);

/** Where a head must start if it is to play for `samples` and come no nearer to the present than `pos` seconds. */
export const startOf = (k: Tick, pos: Val, pitch: Val, samples: In): Val =>
  max(pos, 0)
    .mul(k.sr)
    .add(mul(max(pitch.sub(1), 0), samples));
