/** The distant past of a slow signal, kept as a few points instead of as every sample. */
import { kernel } from '../../dsp/kernel.ts';
import { clip, div, floor, fract, max, mix, select, type Val } from '../../dsp/value.ts';
import { apply, type Signal, type Source } from '../../graph/signal.ts';

const POINTS = 1024;

const sketch = kernel({
  name: 'recall',
  inputs: ['x', 't', 'longest'],
  serial: true,
  tick(k, { x, t, longest }) {
    const points = k.array('points', POINTS + 2);
    const slot = (n: Val): Val => n.sub(floor(n.div(points.length)).mul(points.length));
    const perSecond = div(POINTS, max(longest, POINTS / k.sr));
    const clock = k.state('clock');
    const now = clock.get();
    const next = now.add(perSecond.div(k.sr));
    clock.set(next);
    k.when(floor(next).gt(floor(now)), () => points.set(slot(floor(next)), x));

    const then = now.sub(clip(t.mul(perSecond), 0, POINTS));
    const before = floor(then);
    const after = select(before.lt(floor(now)), points.at(slot(before.add(1))), x);
    return mix(points.at(slot(before)), after, fract(then));
  },
});

/** x as it was t seconds ago, from 1,024 points over `longest` seconds. Before its birth it was 0. */
export const recalled = (x: Signal, t: Source, longest: Source): Signal => apply(sketch, { x, t, longest });
