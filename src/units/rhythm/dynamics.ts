/** Compression and ducking. */
import { kernel } from '../../dsp/kernel.ts';
import { decayFactor, exp2, log2, smoothStep } from '../../dsp/maths.ts';
import { abs, clip, div, max, min, mix, mul, select, sub } from '../../dsp/value.ts';
import { param } from '../../graph/params.ts';
import { apply, formula, type Signal } from '../../graph/signal.ts';
import { unit } from '../../graph/unit.ts';
import { onBeat, triggerParam } from './triggers.ts';

const x = param.signal('the input');
const DB_PER_OCTAVE = 20 * Math.log10(2);
const KNEE_DB = 6;

const louder = formula('louder', (a, b) => max(abs(a), abs(b)));

/** The channel that is furthest from 0, so that all are turned down alike and the stereo image stays put. */
function loudest(side: Signal): Signal {
  const half = Math.ceil(side.length / 2);
  if (side.length === 1) return side;
  const upper = Array.from({ length: half }, (_, i) => side.at(half + i));
  return loudest(louder(side.resized(half), upper));
}

const compressor = kernel({
  name: 'compress',
  inputs: ['side', 'threshold', 'ratio', 'attack', 'release'],
  tick(k, { side, threshold, ratio, attack, release }) {
    const level = log2(clip(abs(side), 1e-10, 1e10)).mul(DB_PER_OCTAVE);
    const over = level.sub(clip(threshold, -200, 200));
    const inKnee = clip(over.add(KNEE_DB / 2), 0, KNEE_DB);
    const excess = inKnee
      .squared()
      .div(2 * KNEE_DB)
      .add(max(over.sub(KNEE_DB / 2), 0));
    const wanted = excess.mul(sub(1, div(1, max(ratio, 1))));
    const [peak, reduction] = [k.state('peak'), k.state('reduction')];
    const held = max(wanted, mix(wanted, peak.get(), decayFactor(release, k.sr)));
    const smooth = mix(held, reduction.get(), decayFactor(attack, k.sr));
    peak.set(held);
    reduction.set(smooth);
    return exp2(smooth.mul(-1 / DB_PER_OCTAVE));
  },
});

export const compress = unit({
  name: 'compress',
  mixes: true,
  doc: 'Turns all channels of x down together while it, or a side chain, is above a threshold.',
  example: 'k=kick();k+saw([110,165.4]).lpf(1200).compress(-30,8,{side:k})*.2',
  credit: 'smooth decoupled detector: Giannoulis, Massberg and Reiss',
  params: {
    x,
    threshold: param.signal('the middle of a knee 6 dB wide', { default: -18, unit: 'dB' }),
    ratio: param.signal('decibels in for each one out, above the threshold', { default: 4 }),
    options: param.options('the side chain and the times', {
      side: param.optional(param.signal('what it listens to in place of x')),
      attack: param.signal('the time to turn down, within 60 dB of the change', { default: 0.02, unit: 's' }),
      release: param.signal('the same for coming back up', { default: 0.6, unit: 's' }),
    }),
  },
  parts: { gain: 'the gain that it applies' },
  build({ x, threshold, ratio, options: { side = x, attack, release } }) {
    const gain = apply(compressor, { side: loudest(side), threshold, ratio, attack, release });
    return x.mul(gain).with({ gain });
  },
});

const DUCK_ATTACK_SECONDS = 0.02;

const dip = kernel({
  name: 'duck',
  inputs: ['trig', 'depth', 't'],
  steps: ['trig'],
  tick(k, { trig, depth, t }) {
    const [progress, down] = [k.state('progress', 1), k.state('down')];
    const along = select(k.rose('high', trig), 0, progress.get());
    progress.set(min(along.add(div(1 / k.sr, max(t, 1e-4))), 1));
    const wanted = mul(sub(1, smoothStep(along)), clip(depth, 0, 1));
    const y = mix(wanted, down.get(), decayFactor(DUCK_ATTACK_SECONDS, k.sr));
    down.set(y);
    return sub(1, y);
  },
});

export const duck = unit({
  name: 'duck',
  doc: 'Makes x dip at each trigger and swell back, to leave room for a kick.',
  example: 'kick()+saw([110,165.4]).lpf(1200).duck()*.2',
  params: {
    x,
    trig: triggerParam('a trigger or a pattern', onBeat()),
    depth: param.signal('1 dips to silence', { default: 0.8 }),
    t: param.signal('the time to come back', { default: 0.3, unit: 's' }),
  },
  build: ({ x, ...settings }) => x.mul(apply(dip, settings)),
});
