/** Gain control that keeps a feedback loop bounded without distorting it (Sanfilippo, sections 4.2.2 and 4.2.3). */
import { kernel, type Tick } from '../../dsp/kernel.ts';
import { powPositive } from '../../dsp/maths.ts';
import { abs, clip, div, max, min, sub, type Val } from '../../dsp/value.ts';
import { param } from '../../graph/params.ts';
import { apply } from '../../graph/signal.ts';
import { kernelUnit, unit } from '../../graph/unit.ts';
import { averaged, heldPeak, peakEnvelope, rootMeanSquare, stride } from '../listening/followers.ts';

const LOOKAHEAD_SECONDS = 0.002;
/** Anything quieter counts as silence, and is not divided by. */
const SILENCE = 1e-40;

/** Levels are followed only up to this, so that one wild sample is soon forgotten. */
const HIGHEST_LEVEL = 1e6;

const magnitude = (x: Val): Val => min(abs(x), HIGHEST_LEVEL);

const x = param.signal('the input');

export const limit = kernelUnit({
  name: 'limit',
  doc: 'Keeps x within ±top by turning it down just before each peak, which delays it by 2 ms.',
  example: 'fb(y=>(y*1.2+dust(2)).delay([.011,.017]).bpf(wander(.3).exprange(300,900),.5).limit(.3))',
  credit: 'Falkner and Zmölnig, as given by Sanfilippo',
  params: {
    x,
    top: param.signal('the highest peak let through', { default: 1 }),
    release: param.signal('the time in which the gain recovers by 60 dB', { default: 1, unit: 's' }),
    hold: param.signal('how long the gain stays down after a peak', { default: 0.1, unit: 's' }),
  },
  tick(k, { x, top, release, hold }) {
    const ahead = Math.round(LOOKAHEAD_SECONDS * k.sr);
    const line = k.line('ahead', ahead);
    line.write(x);
    const late = line.read(ahead);
    const rising = averaged(
      k,
      'rising',
      heldPeak(k, 'held', magnitude(x), hold),
      stride(k, 1 / LOOKAHEAD_SECONDS),
    );
    // The smoothed profile falls 0.2% short of a sudden peak, so the sample itself has the last word.
    const profile = max(peakEnvelope(k, 'profile', rising, release), abs(late));
    const ceiling = clip(top, SILENCE, 1 / SILENCE);
    return late.mul(ceiling.div(max(profile, ceiling)));
  },
});

type Detector = { by: string };

function levelOf(k: Tick, name: string, x: Val, rate: Val, { by }: Detector): Val {
  return by === 'peak'
    ? peakEnvelope(k, `${name} peak`, magnitude(x), div(1, abs(rate)))
    : rootMeanSquare(k, `${name} power`, magnitude(x), stride(k, rate));
}

const rate = param.signal('the responsiveness; a peak is forgotten by 60 dB in 1/rate seconds', {
  default: 1,
  unit: 'Hz',
});
const by = param.text('which level is followed', { default: 'rms', choices: ['rms', 'peak'] });

const compressor = kernel<'x' | 'rate' | 'curve', Detector>({
  name: 'tame',
  inputs: ['x', 'rate', 'curve'],
  tick(k, { x, rate, curve }, detector) {
    const room = max(sub(1, levelOf(k, 'input', x, rate, detector)), SILENCE);
    return x.mul(powPositive(room, max(curve, 0)));
  },
});

export const tame = unit({
  name: 'tame',
  doc: 'Compression with no threshold: multiplies x by (1 − its level) to the power `curve`.',
  example: 'fb(y=>(y*1.3+noise()*.01).delay([.013,.019]).bpf(600,.5).tame(3,2))',
  credit: 'Sanfilippo’s adaptive compression, after Di Scipio',
  params: { x, rate, curve: param.signal('higher turns it down sooner', { default: 1 }), by },
  build: ({ by, ...inputs }) => apply(compressor, inputs, { by }),
});

const normaliser = kernel<'x' | 'target' | 'rate', Detector>({
  name: 'norm',
  inputs: ['x', 'target', 'rate'],
  tick(k, { x, target, rate }, detector) {
    // Following the target too makes the ratio right from the first sample, however slow the rate.
    const wanted = levelOf(k, 'target', target, rate, detector);
    return x.mul(wanted).div(max(levelOf(k, 'input', x, rate, detector), SILENCE));
  },
});

export const norm = unit({
  name: 'norm',
  doc: 'Turns x up or down until its level is that of `target`, a number or another sound.',
  example: 'noise().bpf(sine(.2).exprange(100,5000),40).norm(.1,4)',
  credit: 'Sanfilippo’s dynamical normalisation',
  params: { x, target: param.signal('the level to reach', { default: 0.2 }), rate, by },
  build: ({ by, ...inputs }) => apply(normaliser, inputs, { by }),
});
