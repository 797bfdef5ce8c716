/** Turns a sound into one voice of notes. */
import { kernel } from '../../dsp/kernel.ts';
import { log10 } from '../../dsp/maths.ts';
import { abs, both, clip, either, max, not, select } from '../../dsp/value.ts';
import { average } from '../../graph/mixing.ts';
import { apply, type Signal } from '../../graph/signal.ts';
import { onset } from '../listening/events.ts';
import { rms } from '../listening/level.ts';
import { pitch } from './pitch.ts';

/** Notes in Hz, one channel for each voice. */
export interface Notes {
  readonly hz: Signal;
  readonly gate: Signal;
  readonly vel: Signal;
}

/** A note is reported this long after it begins, when `pitch` has heard nothing else. */
const SETTLE_SECONDS = 0.07;
/** Velocity runs from 0 at this level to 1 at a full sine. */
const QUIETEST_DB = -54;
const QUIETEST = Math.SQRT1_2 * 10 ** (QUIETEST_DB / 20);
/** A note ends at this share of its greatest level. */
const ENDED = 0.1;
/** A clear pitch that moves by this share, most of a semitone, is a new note even with no attack. */
const SLUR = 0.045;
const CLEAR = 0.9;
const LEVEL_HZ = 30;

const notes = kernel({
  name: 'transcribe',
  inputs: ['onset', 'level', 'heard', 'clarity'],
  outputs: ['hz', 'gate', 'vel'],
  steps: ['onset'],
  tick(k, { onset, level, heard, clarity }) {
    const [settling, loudest, gate, vel] = ['settling', 'loudest', 'gate', 'vel'].map((name) =>
      k.state(name),
    );
    const hz = k.state('hz', 440);
    const slurred = both(
      both(gate.get(), clarity.gt(CLEAR)),
      abs(heard.sub(hz.get())).gt(hz.get().mul(SLUR)),
    );
    k.when(both(either(onset, slurred), not(settling.get())), () => {
      settling.set(Math.round(SETTLE_SECONDS * k.sr));
      loudest.set(0);
      gate.set(0);
    });
    loudest.set(max(loudest.get(), level));
    const settled = settling.get().eq(1);
    settling.set(max(settling.get().sub(1), 0));
    gate.set(select(level.gt(loudest.get().mul(ENDED)), gate.get(), 0));
    k.when(both(settled, loudest.get().gt(QUIETEST)), () => {
      const aboveQuietest = log10(max(loudest.get().div(QUIETEST), 1)).mul(20);
      hz.set(heard);
      vel.set(clip(aboveQuietest.div(-QUIETEST_DB), 0, 1));
      gate.set(1);
    });
    return { hz: hz.get(), gate: gate.get(), vel: vel.get() };
  },
});

export function transcribe(sound: Signal): Notes {
  const x = average(sound);
  const heard = pitch(x);
  const { hz, gate, vel } = apply(notes, {
    onset: onset(x),
    level: rms(x, LEVEL_HZ),
    heard,
    clarity: heard.parts.clarity,
  }).parts;
  return { hz, gate, vel };
}
