/** The public API in Node. Its contract is runtime/types/node.d.ts. */
import { setImmediate as breathe } from 'node:timers/promises';
import { PieceError as Fault } from '../../src/errors.ts';
import { LIMITS } from '../../src/limits.ts';
import type * as Public from '../types/node.js';
import { PieceError, checkNumber, checkText } from '../api.ts';
import { describeFault } from '../faults.ts';
import { OfflinePlayer } from '../offline.ts';
import { nodeEvaluator } from './evaluator.ts';
import { samplesIn } from './samples.ts';

export { PieceError, makeLink, readLink } from '../api.ts';

/** The event loop gets a turn after each stretch. */
const STRETCH_FRAMES = 8192;

async function blaming<T>(text: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof Fault ? new PieceError(text, error.problem) : error;
  }
}

export const render: typeof Public.render = async (text, options) => {
  const { seconds, rate = 48000, seed = 0, raw = false, swaps = [], input = [], folder } = { ...options };
  checkNumber('seconds', seconds, { min: 0 });
  checkNumber('rate', rate, { min: LIMITS.minRate, max: LIMITS.maxRate, whole: true });
  checkNumber('seed', seed);
  if (!Array.isArray(input) || !input.every((channel) => channel instanceof Float32Array))
    throw new TypeError('`input` must be a list with one Float32Array for each channel.');
  const environment = { sr: rate, seed, raw, samples: folder === undefined ? undefined : samplesIn(folder) };
  const total = Math.round(seconds * rate);

  // Every piece is evaluated first, since the widest decides the channels.
  const cues = [];
  for (const swap of [{ at: 0, text, fade: undefined }, ...swaps]) {
    checkText(swap.text);
    checkNumber('at', swap.at, { min: 0 });
    if (swap.fade !== undefined) checkNumber('fade', swap.fade, { min: 0 });
    const piece = await blaming(swap.text, () => nodeEvaluator().evaluate(swap.text, environment));
    cues.push({ piece, fade: swap.fade, frame: Math.min(total, Math.round(swap.at * rate)) });
  }
  cues.sort((a, b) => a.frame - b.frame);

  const width = Math.max(...cues.map(({ piece }) => piece.channels));
  const channels = Array.from({ length: width }, () => new Float32Array(total));
  const player = new OfflinePlayer({ sr: rate, channels: width, raw });
  const { engine, faults } = player;
  const rest = (arrays: readonly Float32Array[]): Float32Array[] =>
    arrays.map((array) => array.subarray(engine.frame));
  for (const [i, { piece, fade }] of cues.entries()) {
    await blaming(piece.text, () => player.swap(piece, { fade }));
    for (const end = cues[i + 1]?.frame ?? total; engine.frame < end; await breathe())
      engine.render(rest(channels), Math.min(STRETCH_FRAMES, end - engine.frame), rest(input));
  }
  const warnings = faults.map(
    (fault) => `At ${fault.seconds.toFixed(2)} s: ${describeFault(fault.suspect).message}`,
  );
  return { rate, channels, warnings };
};
