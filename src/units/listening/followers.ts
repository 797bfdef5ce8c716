/** The small steps from which the listening kernels are made. Each keeps its state under the name it is given. */
import type { Line, Tick } from '../../dsp/kernel.ts';
import { TAU, decayFactor, expm1 } from '../../dsp/maths.ts';
import {
  abs,
  clip,
  either,
  floor,
  max,
  mix,
  mul,
  select,
  sqrt,
  val,
  type In,
  type Val,
} from '../../dsp/value.ts';
import { param, type Param } from '../../graph/params.ts';
import type { Signal } from '../../graph/signal.ts';

/** Indices that depend on the sample rate are scaled to this one, so a sound reads the same at any other. */
export const REFERENCE_RATE = 48000;
export const CREDIT = 'Dario Sanfilippo';

export const heard = param.signal('the signal to listen to');
export const responsiveness = (hz: number): Param<Signal> =>
  param.signal('the responsiveness', { default: hz, unit: 'Hz' });

/** a/b for a level b, and 0 in silence. */
export const relativeTo = (a: Val, b: Val): Val => a.div(max(b, 1e-30));

/** The share of the way that a one-pole average of `rate` Hz goes in one sample: 1 − e^(−ω). */
export const stride = (k: Tick, rate: In): Val => expm1(mul(clip(rate, 0, 10 * k.sr), -TAU / k.sr)).neg();

export function averaged(k: Tick, name: string, x: In, step: In): Val {
  const state = k.state(name);
  const y = mix(state.get(), x, step);
  state.set(y);
  return y;
}

/** Four averages in a row. */
export const wellAveraged = (k: Tick, name: string, x: Val, step: In): Val =>
  [1, 2, 3, 4].reduce((y, stage) => averaged(k, `${name} ${stage}`, y, step), x);

export const rootMeanSquare = (k: Tick, name: string, x: Val, step: In): Val =>
  sqrt(averaged(k, name, x.squared(), step));

/** Rises at once to the size of x, and falls by 60 dB in `release` seconds. */
export function peakEnvelope(k: Tick, name: string, x: Val, release: In): Val {
  const state = k.state(name);
  const y = max(abs(x), state.get().mul(decayFactor(release, k.sr)));
  state.set(y);
  return y;
}

/** The greatest x so far, forgotten when `seconds` pass without its equal. */
export function heldPeak(k: Tick, name: string, x: Val, seconds: In): Val {
  const [value, age] = [k.state(name), k.state(`${name} age`)];
  const [held, samples] = [value.get(), age.get()];
  // An age of 0 is birth, when there is nothing to hold yet.
  const renew = either(either(x.ge(held), samples.eq(0)), samples.gt(mul(seconds, k.sr)));
  const y = select(renew, x, held);
  value.set(y);
  age.set(select(renew, 1, samples.add(1)));
  return y;
}

export function previousSample(k: Tick, name: string, x: Val): Val {
  const state = k.state(name);
  const last = state.get();
  state.set(x);
  return last;
}

/** 1 where x has changed sign. Samples of exactly 0 keep the sign that came before them. */
export function crossing(k: Tick, x: Val): Val {
  const state = k.state('side');
  const last = state.get();
  const side = select(x.gt(0), 1, select(x.lt(0), -1, last));
  state.set(side);
  return side.mul(last).lt(0);
}

function linearTap(line: Line, samplesAgo: Val): Val {
  const whole = floor(samplesAgo);
  return mix(line.read(whole), line.read(whole.add(1)), samplesAgo.sub(whole));
}

/** x less what it was `seconds` ago, which must be no more than `longest`. */
export function changeOver(k: Tick, name: string, x: Val, seconds: In, longest: number): Val {
  const line = k.line(name, Math.ceil(longest * k.sr) + 2);
  line.write(x);
  return x.sub(linearTap(line, val(seconds).mul(k.sr)));
}
