/** Loudspeakers, a room and a microphone, for pieces that listen to themselves through the air. */
import { cosCycles } from '../../dsp/maths.ts';
import { clip, div, max, sqrt, sub } from '../../dsp/value.ts';
import { total } from '../../graph/mixing.ts';
import { param } from '../../graph/params.ts';
import { formula, openLoop, repeat, signal, widest, type Signal } from '../../graph/signal.ts';
import { unit } from '../../graph/unit.ts';
import { delayed, hadamard, loopGain } from '../delays.ts';
import { hpf, lp1 } from '../filters.ts';
import { pink } from '../random.ts';

const METRES_PER_SECOND = 343;
/** The paths between reflections, in widths of the room; no two share a resonance. */
const PATHS = [0.431, 0.523, 0.647, 0.769, 0.907, 1.087, 1.283, 1.511];
const INTO_PATHS = [1, 1, -1, 1, -1, -1, -1, 1].map((sign) => sign / Math.sqrt(PATHS.length));
/** How many times each path's standing wave changes sign across the room, and its phase at the left wall. */
const RIPPLES = PATHS.map((_, i) => 1 + i);
const RIPPLE_PHASES = PATHS.map((_, i) => (i * 0.382) % 1);
/** The microphone moves parallel to the wall of loudspeakers, this many widths from it. */
const AISLE = 0.25;
const DIRECT_GAIN = 0.5;
const REFLECTED_GAIN = 0.7;
const LOUDSPEAKER_LOW_HZ = 60;
const LOUDSPEAKER_HIGH_HZ = 12_000;
const WALL_HZ = 9000;

const distanceTo = formula('distance', (pos, speaker) =>
  sqrt(
    clip(pos, 0, 1)
      .sub(speaker)
      .squared()
      .add(AISLE ** 2),
  ),
);
const directGain = formula('direct', (distance) => div(DIRECT_GAIN * AISLE, distance));
const standingWave = formula('standing', (pos, ripples, phase) =>
  cosCycles(clip(pos, 0, 1).mul(ripples).mul(0.5).add(phase)),
);
/** Makes up for the energy that a longer tail gathers, so that `decay` changes no loop's gain much. */
const tailGain = formula('tail', (gain) => sqrt(max(sub(1, gain.squared()), 1e-4)).mul(REFLECTED_GAIN));
const positive = formula('positive', (t) => max(t, 0));

function reflections(sound: Signal, decay: Signal, crossing: number): Signal {
  const seconds = signal(PATHS.map((path) => path * crossing));
  const gain = loopGain(seconds, positive(decay));
  const loop = openLoop(PATHS.length);
  const lines = delayed(hadamard(loop.past).add(sound.mul(INTO_PATHS)), seconds);
  loop.close(lp1(lines, WALL_HZ).mul(gain));
  return lines.mul(tailGain(gain));
}

export const room = unit({
  name: 'room',
  mixes: true,
  doc: 'What a microphone would hear in a room where x plays from a row of loudspeakers, background noise included.',
  example: 'fb(y=>(room(y,wander(.1)*.5+.5)*3).limit(.2))',
  params: {
    x: param.signal('one channel for each loudspeaker, from left to right'),
    pos: param.signal('where the microphone is, from 0 (left) to 1; an array makes several', {
      default: 0.4,
    }),
    decay: param.signal('the time for low echoes to fall by 60 dB', { default: 0.8, unit: 's' }),
    hiss: param.signal('the gain of the pink background noise', { default: 0.001 }),
    size: param.number('the width of the room', { default: 8, unit: 'm', min: 1, max: 200 }),
  },
  build({ x, pos, decay, hiss, size }) {
    const crossing = size / METRES_PER_SECOND;
    const played = lp1(hpf(x, LOUDSPEAKER_LOW_HZ), LOUDSPEAKER_HIGH_HZ).mul(1 / Math.sqrt(x.length));
    const speakers = x.channels.map((_, i) => (i + 0.5) / x.length);
    const field = reflections(total(played), decay.at(0), crossing);
    const microphones = repeat(widest(pos, hiss), (i) => {
      const distance = distanceTo(pos.at(i), speakers);
      const arrivals = delayed(played, distance.mul(crossing), signal(Math.hypot(1, AISLE) * crossing));
      return total(arrivals.mul(directGain(distance)))
        .add(total(field.mul(standingWave(pos.at(i), RIPPLES, RIPPLE_PHASES))))
        .add(pink().mul(hiss.at(i)));
    });
    return signal(microphones);
  },
});
