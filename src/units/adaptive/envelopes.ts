/** The followers that gain control is built from. */
import type { Tick } from '../../dsp/kernel.ts';
import { TAU, decayFactor, expm1 } from '../../dsp/maths.ts';
import { abs, max, min, mix, mul, type In, type Val } from '../../dsp/value.ts';

/** Levels are followed only up to this, so that one wild sample is soon forgotten. */
const HIGHEST_LEVEL = 1e6;

export const magnitude = (x: In): Val => min(abs(x), HIGHEST_LEVEL);

/** A one-pole low-pass with no overshoot, which covers all but e^(−2π) of a step in 1/rate seconds. */
export function follow(k: Tick, name: string, x: In, rate: In): Val {
  const state = k.state(name);
  const share = expm1(mul(abs(rate), -TAU / k.sr)).neg();
  const y = mix(state.get(), x, share);
  state.set(y);
  return y;
}

/** Rises at once, and falls by 60 dB in `release` seconds. */
export function peakEnvelope(k: Tick, name: string, level: In, release: In): Val {
  const state = k.state(name);
  const y = max(level, state.get().mul(decayFactor(release, k.sr)));
  state.set(y);
  return y;
}
