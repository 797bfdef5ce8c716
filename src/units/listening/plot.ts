/** `plot` keeps its own history in the audio thread, so a hidden tab loses none of it. */
import { kernel, type Tick } from '../../dsp/kernel.ts';
import { abs, max, min, select, type Val } from '../../dsp/value.ts';
import { PieceError } from '../../errors.ts';
import { builder } from '../../graph/builder.ts';
import { param } from '../../graph/params.ts';
import { apply, keepRunning } from '../../graph/signal.ts';
import { argumentSpan, unit } from '../../graph/unit.ts';
import { BUCKETS, NOT_FINITE, PLOT_KERNEL, SAMPLES, tiers, type Tier } from './plot-lines.ts';

const MOST_CHANNELS = 64;

/** Adds a range that covers `frames` to the first tier's bucket, and hands each full bucket on to the rest. */
function gather(k: Tick, [tier, ...coarser]: Tier[], least: Val, most: Val, frames: number): void {
  const line = k.line(tier.line, 2 * BUCKETS);
  const [low, high, filled] = ['low', 'high', 'filled'].map((name) => k.state(`${tier.line} ${name}`));
  const before = filled.get();
  const lo = select(before.eq(0), least, min(low.get(), least));
  const hi = select(before.eq(0), most, max(high.get(), most));
  const full = before.add(frames).ge(tier.frames);
  low.set(lo);
  high.set(hi);
  filled.set(select(full, 0, before.add(frames)));
  k.when(full, () => {
    line.write(lo);
    line.write(hi);
    if (coarser.length) gather(k, coarser, lo, hi, tier.frames);
  });
}

const recorder = kernel<'x' | 'order', { name?: string }>({
  name: PLOT_KERNEL,
  inputs: ['x', 'order'],
  steps: ['order'],
  exposed: true,
  tick(k, { x, order }) {
    k.control('order', order);
    const value = select(abs(x).lt(NOT_FINITE), x, NOT_FINITE);
    k.state('value').set(value);
    k.line(SAMPLES.line, Math.ceil(SAMPLES.seconds * k.sr)).write(value);
    gather(k, tiers(k.sr), value, value, 1);
    return 0;
  },
});

export const plot = unit({
  name: 'plot',
  doc: 'Draws the history of x in the editor, or writes it with `--plots`, and passes x on unchanged.',
  example: "saw(55).lpf(wander(1).exprange(200,2000).plot('cutoff'),3)*.15",
  params: {
    x: param.operand('any signal'),
    name: param.optional(param.text('its label; plots of one name share a picture')),
  },
  build({ x, name }) {
    if (x.length > MOST_CHANNELS) {
      throw new PieceError(
        `\`plot\` draws at most ${MOST_CHANNELS} channels, not ${x.length}. Plot one, as in \`x[0]\`, or their \`mean\`.`,
        argumentSpan(0),
      );
    }
    const plotted = builder().once('plot', () => ({ count: 0 }));
    const order = x.channels.map(() => plotted.count++);
    keepRunning(apply(recorder, { x, order }, name ? { name } : {}));
    return x;
  },
});
