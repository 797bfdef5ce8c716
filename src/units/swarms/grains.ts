/** A live buffer that keeps only what is loud enough, and the grains that are read from it. */
import { kernel } from '../../dsp/kernel.ts';
import { exp2, powPositive, sinOfHalfCycle } from '../../dsp/maths.ts';
import { abs, both, clip, max, min, mix, select, sqrt, sub, type Val } from '../../dsp/value.ts';
import { SIDE, timeAt } from './particles.ts';

/** What the attack and decay dimensions stand for, in seconds. */
export const SLOPES = [0.002, 0.25] as const;
const LONGEST_GRAIN_SECONDS = 2;
/** The buffer's joins are faded over this long. */
const JOIN_SECONDS = 0.003;
/** Recording goes on this long after the last loud sample, which bridges the cycles of a low note. */
const HOLD_SECONDS = 0.02;
/** Interpolation looks this many samples to each side. */
const MARGIN = 3;

/** Stops recording while x is quiet, so that grains never fall on silence. Gives the count of samples kept. */
export const recorder = kernel<'x' | 'floor', { memory: number }>({
  name: 'recorder',
  inputs: ['x', 'floor'],
  tick(k, { x, floor }, { memory }) {
    const line = k.line('line', (memory + LONGEST_GRAIN_SECONDS) * k.sr);
    const [hold, open, written] = ['hold', 'open', 'written'].map((name) => k.state(name));
    const loud = abs(x).gt(powPositive(10, clip(floor, -400, 400).div(20)));
    hold.set(select(loud, HOLD_SECONDS * k.sr, max(hold.get().sub(1), 0)));
    open.set(clip(open.get().add(select(hold.get(), 1, -1).div(JOIN_SECONDS * k.sr)), 0, 1));
    k.when(open.get(), () => written.set(line.write(x.mul(open.get()))));
    return written.get();
  },
});

const EVENT = ['trig', 'index', 'gap', 'dur', 'pitch', 'loudness', 'attack', 'decay'] as const;
const INPUTS = [...EVENT, 'voice', 'written', 'at', 'octaves'] as const;

/** Plays the events of one particle. A grain is left out if that particle's last is still sounding. */
export const grainHead = kernel<(typeof INPUTS)[number], { memory: number; n: number }>({
  name: 'grainHead',
  inputs: INPUTS,
  outputs: ['ago', 'gain'],
  steps: INPUTS,
  seeded: true,
  tick(k, event, { memory, n }) {
    const [position, rate, age, left, height] = ['position', 'rate', 'age', 'left', 'height'].map((name) =>
      k.state(name),
    );
    const [attack, decay] = ['attack', 'decay'].map((name) => k.state(name, 1));
    const { written } = event;
    const held = min(written, memory * k.sr).sub(2 * MARGIN);
    const due = both(both(event.trig, event.index.eq(event.voice)), both(left.get().le(0), held.gt(0)));

    k.when(due, () => {
      const speed = exp2(
        clip(
          event.pitch
            .div(SIDE / 2)
            .sub(1)
            .mul(event.octaves),
          -8,
          8,
        ),
      );
      const length = min(min(event.dur, LONGEST_GRAIN_SECONDS).mul(k.sr), held.div(speed));
      const entry = select(event.at.lt(0), k.random(), min(event.at, 1));
      // It starts far enough back never to overtake the recording, which may stop at any moment.
      position.set(written.sub(mix(length.mul(speed), held, entry)).sub(MARGIN));
      const [rise, fall] = [event.attack, event.decay].map((x) => timeAt(x, ...SLOPES).mul(k.sr));
      const squeeze = min(length.div(rise.add(fall)), 1);
      attack.set(max(rise.mul(squeeze), 1));
      decay.set(max(fall.mul(squeeze), 1));
      // Overlapping grains add in power, so a dense cloud is no louder than a sparse one.
      height.set(event.loudness.div(SIDE).div(sqrt(clip(event.dur.div(max(event.gap, 1e-9)), 1, n))));
      rate.set(speed);
      left.set(length);
      age.set(0);
    });

    const [now, samples, remaining] = [position.get(), age.get(), left.get()];
    position.set(now.add(rate.get()));
    age.set(samples.add(1));
    left.set(max(remaining.sub(1), 0));
    const along = min(min(samples.div(attack.get()), remaining.div(decay.get())), 1);
    return { ago: sub(written, now), gain: hann(along).mul(height.get()) };
  },
});

/** The rising half of a Hann window. */
const hann = (along: Val): Val => sinOfHalfCycle(along.mul(0.25)).squared();

export const grainReader = kernel({
  name: 'grainReader',
  inputs: ['line', 'ago', 'gain'],
  stateless: 'reader',
  tick(k, { ago, gain }) {
    const sample = k.variable(0);
    k.when(gain, () => sample.set(k.lineOf('line').tap(ago).mul(gain)));
    return sample.get();
  },
});
