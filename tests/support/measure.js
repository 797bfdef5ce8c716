import FFT from 'fft.js';

export const dB = (ratio) => 20 * Math.log10(ratio);
export const mean = (x) => x.reduce((sum, v) => sum + v, 0) / x.length;
export const rms = (x) => Math.sqrt(x.reduce((sum, v) => sum + v * v, 0) / x.length);
export const peak = (x) => x.reduce((most, v) => Math.max(most, Math.abs(v)), 0);
export const between = (x, from, to, sr = 48000) =>
  x.subarray(Math.round(from * sr), to === undefined ? undefined : Math.round(to * sr));

/** The largest difference between a signal and another, or a function of the sample's index. NaN counts as infinite. */
export function worstError(x, expected) {
  let worst = 0;
  for (let i = 0; i < x.length; i++) {
    const error = Math.abs(x[i] - (typeof expected === 'function' ? expected(i) : expected[i]));
    worst = Math.max(worst, Number.isNaN(error) ? Infinity : error);
  }
  return worst;
}

/** Four-term Blackman–Harris: its side lobes are 92 dB down. */
function taper(i, n) {
  const w = (2 * Math.PI * i) / n;
  return 0.35875 - 0.48829 * Math.cos(w) + 0.14128 * Math.cos(2 * w) - 0.01168 * Math.cos(3 * w);
}

/** The amplitude and phase (in cycles, 0 for a sine) of the component at `hz`. */
export function component(x, hz, sr = 48000) {
  let [sin, cos] = [0, 0];
  for (let i = 0; i < x.length; i++) {
    const [angle, v] = [(2 * Math.PI * hz * i) / sr, x[i] * taper(i, x.length)];
    sin += v * Math.sin(angle);
    cos += v * Math.cos(angle);
  }
  return {
    amplitude: (2 * Math.hypot(sin, cos)) / (0.35875 * x.length),
    phase: Math.atan2(cos, sin) / (2 * Math.PI),
  };
}

/** Amplitudes by bin over the longest power-of-two stretch, scaled so that a sine reads as its own. */
export function spectrum(x, sr = 48000) {
  const n = 2 ** Math.floor(Math.log2(x.length));
  const fft = new FFT(n);
  const bins = fft.createComplexArray();
  fft.realTransform(
    bins,
    Array.from({ length: n }, (_, i) => x[i] * taper(i, n)),
  );
  const amplitudes = Float64Array.from(
    { length: n / 2 },
    (_, k) => (2 * Math.hypot(bins[2 * k], bins[2 * k + 1])) / (0.35875 * n),
  );
  return { amplitudes, binHz: sr / n };
}

/** The share of the energy that lies from `lo` to `hi` Hz. */
export function energyShare(x, lo, hi, sr = 48000) {
  const { amplitudes, binHz } = spectrum(x, sr);
  const energy = (keep) => amplitudes.reduce((sum, a, k) => sum + (keep(k * binHz) ? a * a : 0), 0);
  return energy((hz) => hz >= lo && hz <= hi) / energy(() => true);
}

/** The frequency of a steady tone, from its first and last rise through 0. */
export function frequency(x, sr = 48000) {
  const rises = [];
  for (let i = 1; i < x.length; i++) if (x[i - 1] <= 0 && x[i] > 0) rises.push(i - x[i] / (x[i] - x[i - 1]));
  return ((rises.length - 1) * sr) / (rises.at(-1) - rises[0]);
}

/** The indices at which x rises from ≤ 0 to > 0. */
export function triggers(x) {
  const found = [];
  for (let i = 0; i < x.length; i++) if (x[i] > 0 && !(x[i - 1] > 0)) found.push(i);
  return found;
}

/** The highest sample in dBFS of what lies above `hz`, leaving out the filter's own start and end. */
export function peakAbove(x, hz, sr = 48000) {
  const half = Math.round((6 * sr) / hz);
  const cutoff = (0.75 * hz) / sr;
  const kernel = Float64Array.from({ length: 2 * half + 1 }, (_, i) => {
    const n = i - half;
    return taper(i, 2 * half) * (n ? Math.sin(2 * Math.PI * cutoff * n) / (Math.PI * n) : 2 * cutoff);
  });
  let worst = 0;
  for (let i = half; i < x.length - half; i++) {
    let low = 0;
    for (let j = 0; j < kernel.length; j++) low += kernel[j] * x[i + j - half];
    worst = Math.max(worst, Math.abs(x[i] - low));
  }
  return dB(worst);
}

export function correlation(a, b) {
  const [meanA, meanB] = [mean(a), mean(b)];
  let [ab, aa, bb] = [0, 0, 0];
  for (let i = 0; i < a.length; i++) {
    ab += (a[i] - meanA) * (b[i] - meanB);
    aa += (a[i] - meanA) ** 2;
    bb += (b[i] - meanB) ** 2;
  }
  return ab / Math.sqrt(aa * bb);
}
