/** The nodes that a fade is made of. */
import { kernel } from '../dsp/kernel.ts';
import { smoothStep } from '../dsp/maths.ts';
import { HOST } from '../dsp/memory-map.ts';
import { both, clip, isFinite, mix, select } from '../dsp/value.ts';

/** Rises from 0 to 1. The engine owns its progress, so it carries on whichever program is running. */
export const ramp = kernel<never, { fade: number; slot: number }>({
  name: 'ramp',
  inputs: [],
  stateless: 'reader',
  tick(k, _, { slot }) {
    const [frame, progress, perFrame] = [0, 1, 2].map((i) => k.host(HOST.fades).at(3 * slot + i));
    return smoothStep(clip(progress.add(k.frame.sub(frame).mul(perFrame)), 0, 1));
  },
});

/** Ends exactly on `to`, and goes there at once if either end is not finite. */
export const glide = kernel({
  name: 'glide',
  inputs: ['from', 'to', 'progress'],
  stateless: 'pure',
  tick: (_, { from, to, progress }) =>
    select(both(progress.lt(1), isFinite(to.sub(from))), mix(from, to, progress), to),
});
