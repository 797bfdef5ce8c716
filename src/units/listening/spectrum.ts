/** Where a signal lies in the spectrum, found without a transform: a crossover moves until its sides balance. */
import type { Tick } from '../../dsp/kernel.ts';
import {
  abs,
  add,
  clip,
  either,
  max,
  min,
  mul,
  select,
  sqrt,
  sub,
  val,
  type In,
  type Val,
} from '../../dsp/value.ts';
import { param } from '../../graph/params.ts';
import { formula } from '../../graph/signal.ts';
import { kernelUnit, unit } from '../../graph/unit.ts';
import { onePole, onePoleGain, onePoleStage, stateVariable } from '../filters.ts';
import {
  CREDIT,
  REFERENCE_RATE,
  averaged,
  heard,
  peakEnvelope,
  relativeTo,
  responsiveness,
  rootMeanSquare,
  stride,
} from './followers.ts';
import { rms } from './level.ts';

/** The frequency at which the integrator stands at 1. */
const FULL_SCALE = REFERENCE_RATE / 2;
/** A filter inside the loop needs room on both sides of its cutoff, or it could never let go. */
const LOWEST_CUTOFF = 10;
const HIGHEST_CUTOFF = 0.47;

/** Up to this responsiveness, the search is steered only about `STEERING_HZ` times a second. */
const SLOW_RATE = 5;
const STEERING_HZ = 6000;

interface Search {
  /** What the crossover hears, given its own frequency. */
  readonly through?: (f: Val) => Val;
  readonly lo?: In;
  readonly hi?: In;
}

/** The frequency in Hz that has equal RMS above and below it. */
function balancePoint(k: Tick, x: Val, rate: Val, { through, lo = 0, hi = k.sr / 2 }: Search = {}): Val {
  const step = stride(k, rate);
  const [integrator, pushing, gain, crossover] = ['root', 'push', 'gain', 'crossover'].map((name) =>
    k.state(name),
  );
  const root = integrator.get();
  const input = through?.(root.squared().mul(FULL_SCALE)) ?? x;
  const low = onePoleStage(crossover, crossover.get(), input, gain.get());
  const power = averaged(k, 'power', input.squared(), step);
  const above = averaged(k, 'above', input.sub(low).squared(), step);
  const below = averaged(k, 'below', low.squared(), step);
  const presence = peakEnvelope(k, 'presence', x, 0.2);
  const moved = (push: Val): Val =>
    clip(root.add(push), sqrt(mul(lo, 1 / FULL_SCALE)), sqrt(mul(hi, 1 / FULL_SCALE)));
  // A power of two divides a block, so a restart in the browser meets the same frames.
  const period = 2 ** Math.round(Math.log2(k.sr / STEERING_HZ));
  k.when(either(k.every(period), rate.gt(SLOW_RATE)), () => {
    const level = sqrt(power);
    const imbalance = relativeTo(sub(sqrt(above), sqrt(below)), level);
    // After a sound ends its last imbalance lingers in the averages, and would drive the answer to an extreme.
    const push = select(presence.gt(level.mul(0.05)), mul(imbalance, clip(rate, 0, k.sr), 1 / k.sr), 0);
    pushing.set(push);
    gain.set(onePoleGain(k, moved(push).squared().mul(FULL_SCALE)));
  });
  const next = moved(pushing.get());
  integrator.set(next);
  return next.squared().mul(FULL_SCALE);
}

const params = { x: heard, rate: responsiveness(10) };

export const bright = kernelUnit({
  name: 'bright',
  doc: 'The spectral tendency of x in Hz: the frequency with as much energy above it as below.',
  example: 'x=noise().bpf(jump(2).exprange(200,2000),8);x+sine(bright(x))*.1',
  credit: CREDIT,
  params,
  tick: (k, { x, rate }) => balancePoint(k, x, rate),
});

function edge(k: Tick, x: Val, rate: Val, filter: (x: Val, f: Val, name: string) => Val): Val {
  return balancePoint(k, x, rate, {
    through: (f) => filter(filter(x, f, 'first'), f, 'second'),
    lo: LOWEST_CUTOFF,
    hi: HIGHEST_CUTOFF * k.sr,
  });
}

export const lowest = kernelUnit({
  name: 'lowest',
  doc: 'The frequency in Hz of the lowest strong partial of x.',
  example: 'x=sine([jump(1).exprange(150,400),1500]).sum();x*.05+tri(lowest(x)/2)*.2',
  credit: CREDIT,
  params,
  tick: (k, { x, rate }) => edge(k, x, rate, (y, f, name) => onePole(k, y, f, name)),
});

export const highest = kernelUnit({
  name: 'highest',
  doc: 'The frequency in Hz of the highest strong partial of x.',
  example: 'x=sine([110,jump(1).exprange(600,2000)]).sum();x*.05+tri(highest(x)/4)*.2',
  credit: CREDIT,
  params,
  tick: (k, { x, rate }) => edge(k, x, rate, (y, f, name) => y.sub(onePole(k, y, f, name))),
});

const distance = formula('bandwidth', (high, low) => max(high.sub(low), 0));

export const bandwidth = unit({
  name: 'bandwidth',
  doc: 'The distance in Hz from the lowest partial of x to the highest.',
  example: 'x=sine([200,jump(1).range(500,1200)]).sum();(x+sine(bandwidth(x)))*.08',
  credit: CREDIT,
  params,
  build: ({ x, rate }) => distance(highest(x, rate), lowest(x, rate)),
});

/** Half an octave apart, from 30 Hz to 15 kHz. */
const BANDS = Array.from({ length: 19 }, (_, i) => 30 * 2 ** (i / 2));

function strongestBand(k: Tick, x: Val, step: Val): Val {
  let [most, centre] = [val(-1), val(0)];
  for (const [i, hz] of BANDS.filter((hz) => hz < HIGHEST_CUTOFF * k.sr).entries()) {
    const power = averaged(k, `band ${i}`, stateVariable(k, x, hz, 3, `bank ${i} `).band.squared(), step);
    centre = select(power.gt(most), hz, centre);
    most = max(most, power);
  }
  return centre;
}

export const dominant = kernelUnit({
  name: 'dominant',
  doc: 'The spectral peak of x: the frequency in Hz of its strongest partial, even in noise.',
  example: 'x=sine(jump(1).exprange(300,900))*.1+noise()*.05;x+tri(dominant(x)/2)*.15',
  credit: CREDIT,
  params,
  tick(k, { x, rate }) {
    // The loop alone would stay on whichever peak it met first, so a coarse bank tells it where to look.
    const centre = strongestBand(k, x, stride(k, rate));
    // A narrow band in the bass rings for long, and a loop that moved faster than it would hunt.
    return balancePoint(k, x, min(rate, centre.div(40)), {
      through: (f) => stateVariable(k, x, f, 3, 'focus ').band,
      lo: centre.div(1.5),
      hi: clip(centre.mul(1.5), 0, HIGHEST_CUTOFF * k.sr),
    });
  },
});

export const spread = kernelUnit({
  name: 'spread',
  doc: 'How much of x lies away from its spectral tendency: 0 for a sine, towards 1 for a wide spectrum.',
  example: 'x=noise().bpf(900,sine(.3).exprange(.5,80));x*.3+sine(200+spread(x)*300)*.1',
  credit: CREDIT,
  params: { x: heard, rate: responsiveness(5), q: param.signal('how narrow the centre is', { default: 10 }) },
  tick(k, { x, rate, q }) {
    const step = stride(k, rate);
    const centre = balancePoint(k, x, rate, { lo: LOWEST_CUTOFF, hi: HIGHEST_CUTOFF * k.sr });
    const whole = rootMeanSquare(k, 'whole', x, step);
    const near = rootMeanSquare(k, 'near', stateVariable(k, x, centre, q, 'centre ').band, step);
    return clip(relativeTo(whole.sub(near), whole), 0, 1);
  },
});

/** The A curve of IEC 61672, as a gain of 1 at 1 kHz. */
function aWeighting(f: In): Val {
  const response = (square: Val): Val => {
    const pole = (hz: number): Val => add(square, hz ** 2);
    return square.squared().div(mul(pole(20.6), sqrt(pole(107.7).mul(pole(737.9))), pole(12194)));
  };
  return response(abs(f).squared()).div(response(val(1000 ** 2)));
}

const weighted = formula('loudness', (level, f) => level.mul(aWeighting(f)));

export const loudness = unit({
  name: 'loudness',
  doc: 'The RMS of x, weighted by how well the ear hears its spectral tendency; at 1 kHz it equals `rms`.',
  example: 'x=sine(sine(.2).exprange(100,2000));x*.03/(loudness(x)+.1)',
  credit: CREDIT,
  params,
  build: ({ x, rate }) => weighted(rms(x, rate), bright(x, rate)),
});
