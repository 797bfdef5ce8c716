/** Measures of a reverb's impulse response. */
import { rms } from './measure.js';

/** The time to fall by 60 dB, from Schroeder's backward integral between −5 and −35 dB. */
export function decayTime(x, sr = 48000) {
  let left = x.reduce((sum, v) => sum + v * v, 0);
  const whole = left;
  const reaches = [];
  for (let i = 0; reaches.length < 2; i++) {
    left -= x[i] * x[i];
    if (left < whole * 10 ** (reaches.length ? -3.5 : -0.5)) reaches.push(i);
  }
  return (2 * (reaches[1] - reaches[0])) / sr;
}

const GAUSSIAN_OUTLIERS = 0.3173;

/** Abel and Huang's normalised echo density in 20 ms around a moment: near 0 for separate echoes, 1 for noise. */
export function echoDensity(x, seconds, sr = 48000) {
  const window = x.subarray(Math.round((seconds - 0.01) * sr), Math.round((seconds + 0.01) * sr));
  const level = rms(window);
  return window.filter((v) => Math.abs(v) > level).length / window.length / GAUSSIAN_OUTLIERS;
}

/** The strongest normalised correlation of two signals at any lag up to 1 ms. */
export function crossCorrelation(a, b, sr = 48000) {
  const most = Math.round(sr / 1000);
  let strongest = 0;
  for (let lag = -most; lag <= most; lag++) {
    let sum = 0;
    for (let i = most; i < a.length - most; i++) sum += a[i] * b[i + lag];
    strongest = Math.max(strongest, Math.abs(sum));
  }
  return strongest / (rms(a) * rms(b) * a.length);
}
