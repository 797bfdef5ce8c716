import { openStage, evaluate, SR } from '../support/render.js';
import { triggers } from '../support/measure.js';

/** Plays a piece and gives, for each `step` seconds, the value of every channel at its end. */
export async function watch(text, seconds, step, options = {}) {
  const { channels } = await evaluate(text, options);
  const stage = openStage({ channels, ...options });
  await stage.play(text);
  const rows = Array.from({ length: Math.round(seconds / step) }, () => stage.run(step).map((x) => x.at(-1)));
  return Object.assign(rows, { faults: stage.player.faults });
}

/** The value of every channel after `seconds`. */
export const finalValues = async (text, seconds, options) =>
  (await watch(text, seconds, 0.5, options)).at(-1);

export const column = (rows, c) => rows.map((row) => row[c]);

/** The values of `channels` at each rise of `trig`, after the time of the rise. */
export const eventsOf = (trig, channels, sr = SR) =>
  triggers(trig).map((i) => [i / sr, ...channels.map((x) => x[i])]);

export const ascending = (values) => [...values].sort((a, b) => a - b);

/** The lowest rate there is, for long runs of slow things. */
export const SLOW = { sr: 22050 };
