/** The listening half of interpretation, P: from notes to the numbers that place attractors. */
import { kernel } from '../../dsp/kernel.ts';
import { log2, sign } from '../../dsp/maths.ts';
import { both, clip, max, not, select, type Val } from '../../dsp/value.ts';
import { apply, formula, widest, type Signal, type Source } from '../../graph/signal.ts';
import { increase } from './cells.ts';
import { SIDE } from './particles.ts';
import type { Notes } from './transcribe.ts';

/** Stands in for a time that cannot be known until a second note comes. */
const FIRST_SECONDS = 0.3;
const FIELDS = ['key', 'vel', 'interval', 'dur', 'rest', 'chord', 'run'] as const;

/** One event for each note, with a trigger. `run` counts the notes of a rising line, or below 0 of a falling one. */
export type Events = Readonly<Record<(typeof FIELDS)[number] | 'trig', Signal>>;

const listener = kernel({
  name: 'hearing',
  inputs: ['together'],
  lists: ['hz', 'gate', 'vel'],
  outputs: ['trig', ...FIELDS],
  tick(k, { together }) {
    const [hzs, gates, vels] = ['hz', 'gate', 'vel'].map((name) => k.list(name));
    const [down, began, pending, pendingHz, pendingVel] = ['down', 'began', 'pending', 'hzs', 'vels'].map(
      (name) => k.array(name, gates.length),
    );
    const [frames, waiting, busy, chordBegan, ended, lastKey, vel, chord, run] = [
      'frames',
      'waiting',
      'busy',
      'chordBegan',
      'ended',
      'lastKey',
      'vel',
      'chord',
      'run',
    ].map((name) => k.state(name));
    const [interval, dur, rest] = ['interval', 'dur', 'rest'].map((name) => k.state(name, FIRST_SECONDS));
    const key = k.state('key', 60);
    increase(frames);
    const now = frames.get().div(k.sr);
    const keyOf = (hz: Val): Val =>
      log2(clip(hz, 1, 1e5).div(440))
        .mul(12)
        .add(69);

    const beginChord = (first: Val): void => {
      k.when(chord.get().gt(0), () => {
        interval.set(now.sub(chordBegan.get()));
        rest.set(select(ended.get().gt(chordBegan.get()), now.sub(ended.get()), 0));
        const way = sign(first.sub(lastKey.get()));
        run.set(select(way.mul(run.get()).gt(0), run.get().add(way), way.mul(2)));
      });
      lastKey.set(first);
      chordBegan.set(now);
      chord.set(0);
    };
    const chordIsOpen = (): Val => both(chord.get(), now.sub(chordBegan.get()).le(clip(together, 0, 1)));

    k.loop(gates.length, (voice) => {
      const isDown = gates.at(voice).gt(0);
      k.when(isDown.ne(down.at(voice)), () => {
        down.set(voice, isDown);
        const press = (): void => {
          k.when(not(chordIsOpen()), () => beginChord(keyOf(hzs.at(voice))));
          increase(chord);
          increase(waiting, not(pending.at(voice)));
          began.set(voice, now);
          pending.set(voice, 1);
          pendingHz.set(voice, clip(hzs.at(voice), 1, 1e5));
          pendingVel.set(voice, clip(vels.at(voice), 0, 1));
        };
        k.when(isDown, press, () => {
          dur.set(now.sub(began.at(voice)));
          ended.set(now);
        });
      });
    });

    // Notes are held back until their chord is complete, then go out two samples apart.
    const trig = both(both(waiting.get().gt(0), not(busy.get())), not(chordIsOpen()));
    busy.set(trig);
    k.when(trig, () => {
      const chosen = k.variable(0);
      k.loop(gates.length, (voice) => chosen.set(select(pending.at(voice), voice, chosen.get())));
      key.set(keyOf(pendingHz.at(chosen.get())));
      vel.set(pendingVel.at(chosen.get()));
      pending.set(chosen.get(), 0);
      increase(waiting, -1);
    });
    const fields = { key, vel, interval, dur, rest, chord, run };
    return { trig, ...Object.fromEntries(FIELDS.map((name) => [name, fields[name].get()])) };
  },
});

/** Notes that begin within `together` seconds count as one chord. */
export function hear({ hz, gate, vel }: Notes, together: Source): Events {
  const voices = widest(hz, gate, vel);
  const lists = { hz: hz.resized(voices), gate: gate.resized(voices), vel: vel.resized(voices) };
  return apply(listener, { together, ...lists }).parts as Events;
}

const timeCoordinate = formula('coordinate', (t, shortest, longest) => {
  const [from, to, at] = [shortest, longest, t].map((seconds) => log2(clip(seconds, 1e-9, 1e9)));
  return select(to.eq(from), SIDE / 2, at.sub(from).div(to.sub(from)).mul(SIDE));
});

/** The inverse of `timeAt`, for a range given by its two ends. */
export const placeOfTime = (t: Source, range: Signal): Signal => timeCoordinate(t, range.at(0), range.at(1));

/** Where x lies along a dimension that runs from lo to hi. */
export const placeBetween = formula('coordinate', (x, lo, hi) =>
  x
    .sub(lo)
    .div(max(hi.sub(lo), 1e-9))
    .mul(SIDE),
);
