/** Sanfilippo's self-writing transfer function (equation 4.12): a loop of tape that is read as a table. */
import { kernel, type Tick } from '../../dsp/kernel.ts';
import { abs, clip, div, either, fract, mix, select, type In, type Val } from '../../dsp/value.ts';
import { param } from '../../graph/params.ts';
import { apply } from '../../graph/signal.ts';
import { unit } from '../../graph/unit.ts';
import { dc } from '../filters.ts';
import { averaged, peakEnvelope, relativeTo, stride, wellAveraged } from '../listening/followers.ts';

/** The normaliser forgets a peak by 60 dB in this many rewritings of the curve. */
const RELEASE_TURNS = 60;
/** A little over 2, and irrational, so that the samples fall on new points of the curve at each turn. */
const SAMPLES_PER_ZERO = Math.sqrt(5);

/** Turns any sound into a smooth line within ±1 that crosses zero about `rate` times a second. */
function slowed(k: Tick, x: Val, rate: Val, release: Val): Val {
  // Filtered alone, a steady tone would come back whole once normalised. Sampling first folds it down.
  const [clock, held] = [k.state('clock'), k.state('held')];
  const next = clock.get().add(rate.mul(SAMPLES_PER_ZERO / k.sr));
  clock.set(fract(next));
  const stepped = select(either(next.ge(1), held.get().eq(0)), clip(x, -4, 4), held.get());
  held.set(stepped);
  const centred = stepped.sub(averaged(k, 'offset', stepped, stride(k, rate.mul(1 / 8))));
  const smooth = wellAveraged(k, 'smooth', centred, stride(k, rate));
  return relativeTo(smooth, peakEnvelope(k, 'peak', smooth, release));
}

const shaper = kernel<'x' | 'zeros' | 'pen' | 'size', { own: boolean }>({
  name: 'reshape',
  inputs: ['x', 'zeros', 'pen', 'size'],
  steps: ['size'],
  tick(k, { x, zeros, pen, size }, { own }) {
    const samples = size.mul(k.sr);
    const [curve, writer] = [k.line('curve', samples.mul(2)), k.state('writer')];
    const written = writer.get();
    writer.set(fract(written.add(div(1, samples))));
    // Each point fades from its last value to its newest over one turn, so the writing head passes unheard.
    const at = (input: In): Val => {
      const behind = fract(written.sub(clip(input, -1, 1).add(1).mul(0.5)));
      return mix(curve.tap(behind.add(1).mul(samples)), curve.tap(behind.mul(samples)), behind);
    };
    const y = at(x).sub(at(0)).mul(0.5);
    const rate = clip(abs(zeros).div(size), 0, k.sr / 4);
    curve.write(slowed(k, own ? pen.add(y) : pen, rate, size.mul(RELEASE_TURNS)));
    return y;
  },
});

export const reshape = unit({
  name: 'reshape',
  doc: 'Distorts x with a curve that its own output keeps redrawing; silence stays silent.',
  example: 'sine([55,82.6]).reshape(6)*.4',
  credit: 'Dario Sanfilippo',
  params: {
    x: param.signal('the input, within ±1'),
    zeros: param.signal('about how often the curve crosses zero; more is brighter', { default: 4 }),
    size: param.number('the time to redraw the curve', { default: 1, unit: 's', min: 0.01, max: 60 }),
    pen: param.optional(param.signal('a sound to draw the curve with, in place of the output')),
  },
  build: ({ x, zeros, size, pen }) => dc(apply(shaper, { x, zeros, size, pen: pen ?? x }, { own: !pen })),
});
