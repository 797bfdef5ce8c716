/**
 * The transport as patterns read it. Each sample covers the beats in (before, now], and these stretches
 * neither overlap nor leave gaps, so whatever falls on a beat happens exactly once.
 */
import { kernel } from '../../dsp/kernel.ts';
import { both, clip, either, floor, max, not, select, sub, type Val } from '../../dsp/value.ts';
import { builder } from '../../graph/builder.ts';
import type { Port } from '../../graph/graph.ts';
import { apply, openLoop, type Signal } from '../../graph/signal.ts';
import { beats } from '../../graph/transport.ts';

/** A move of up to this many beats is a correction to an external clock, not a jump. */
const CORRECTION_BEATS = 1 / 8;
/** A jump that lands this little past a step, one tick of MIDI clock, still plays it. */
const GRACE_BEATS = 1 / 24;
/** In samples. It keeps rounding from putting a beat that falls on a sample one sample late. */
export const NUDGE = 1e-6;
const ROUNDING_BEATS = 1e-7;
/** A clock this slow is standing. */
const SLOWEST_BPM = 1e-9;
const MOST_SWING = 0.9;

/** Stretches the first step of each pair by `amount` and squeezes the second. */
function swung(position: Val, amount: Val, perBeat: Val): Val {
  const steps = position.mul(perBeat);
  const along = steps.sub(floor(steps.mul(0.5)).mul(2));
  const behind = select(along.lt(amount.add(1)), along.div(amount.add(1)), sub(2, along).div(sub(1, amount)));
  return position.sub(behind.mul(amount).div(perBeat));
}

const follower = kernel({
  name: 'playhead',
  inputs: ['swing', 'perBeat', 'beats', 'bpm', 'stride'],
  outputs: ['now', 'before', 'moving'],
  steps: ['perBeat'],
  tick(k, { swing, perBeat, beats, bpm, stride }) {
    const amount = clip(select(swing.eq(swing), swing, 0), -MOST_SWING, MOST_SWING);
    const warp = (position: Val): Val => swung(position, amount, perBeat);
    const [last, reached] = [k.state('last'), k.state('reached')];
    const [position, moving, newborn] = [beats.add(stride.mul(NUDGE)), bpm.gt(SLOWEST_BPM), k.newborn()];
    const [moved, wasMoving] = [beats.sub(last.get()), k.state('moving')];
    const slack = select(wasMoving.get(), CORRECTION_BEATS, ROUNDING_BEATS);
    const jumped = either(moved.lt(slack.neg()), moved.gt(slack.add(stride.mul(2))));
    last.set(beats);
    wasMoving.set(moving);
    k.when(both(jumped, not(newborn)), () => reached.set(warp(position.sub(GRACE_BEATS))));
    k.when(newborn, () => reached.set(warp(position.sub(max(stride, 1e-9)))));
    const before = reached.get();
    const now = max(warp(position), before);
    // A standing clock keeps what is due until it moves.
    reached.set(select(moving, now, before));
    return { now, before: select(moving, before, now), moving };
  },
});

export type Playhead = Readonly<Record<'now' | 'before' | 'moving', Signal>>;

interface Shared {
  readonly head: Signal;
  setSwing(amount: Signal, perBeat: number): void;
}

const shared = (): Shared =>
  builder().once('playhead', () => {
    // Like the tempo, swing may be set after the clock is read and may depend on it, so it arrives by a loop.
    const loop = openLoop(1);
    const { bpm, stride } = beats().parts;
    const head = apply(follower, { swing: 0, perBeat: 4, beats: beats(), bpm, stride });
    const { inputs } = (head.channel(0) as Port).node;
    return {
      head,
      setSwing(amount, perBeat) {
        loop.close(amount);
        inputs[0] = amount.numbers?.[0] ?? loop.past.channel(0);
        inputs[1] = perBeat;
      },
    };
  });

export const playhead = (): Playhead => shared().head.parts as Playhead;

export const setSwing = (amount: Signal, perBeat: number): void => shared().setSwing(amount, perBeat);
