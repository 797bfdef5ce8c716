/** How a long render behaves over time, counting only what can be heard. */
import { mean, peak, spectrum } from './measure.js';

const AUDIBLE_HZ = [30, 16_000];
const FLOOR_DB = -120;
/** Shorter changes are texture, not form. */
const STRETCH_SECONDS = 10;
/** The ranges leave out the start, since any piece changes as it rises from silence. */
const OPENING_SECONDS = 20;
/** The spectrum of something quieter than this says nothing about what is heard. */
const HEARD_DB = -70;

const decibels = (power) => Math.max(10 * Math.log10(power), FLOOR_DB);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const range = (values) => (values.length ? Math.max(...values) - Math.min(...values) : 0);
const runsOf = (items, length) =>
  items.slice(length - 1).map((_, start) => items.slice(start, start + length));

/** One second's peak, its audible power, and that power weighted by pitch in octaves. */
export function describeSecond(channels, sr = 48000) {
  let [power, weighted] = [0, 0];
  for (const channel of channels) {
    const { amplitudes, binHz } = spectrum(channel, sr);
    for (let bin = Math.ceil(AUDIBLE_HZ[0] / binHz); bin * binHz < AUDIBLE_HZ[1]; bin++) {
      // A sine's power is half its amplitude squared, and the window spreads it over two bins' worth.
      const share = amplitudes[bin] ** 2 / 4 / channels.length;
      power += share;
      weighted += share * Math.log2(bin * binHz);
    }
  }
  return { peak: Math.max(...channels.map(peak)), power, weighted };
}

/** From `describeSecond` of each second of at least a minute. */
export function summarise(seconds) {
  const levelOf = (run) => decibels(mean(run.map((second) => second.power)));
  const centreOf = (run) => sum(run.map((s) => s.weighted)) / sum(run.map((s) => s.power));
  const stretches = runsOf(seconds.slice(OPENING_SECONDS), STRETCH_SECONDS);
  return {
    peak: Math.max(...seconds.map((second) => second.peak)),
    quietestMinuteDb: Math.min(...runsOf(seconds, 60).map(levelOf)),
    levelRangeDb: range(stretches.map(levelOf)),
    centreRangeOctaves: range(stretches.filter((run) => levelOf(run) > HEARD_DB).map(centreOf)),
  };
}
