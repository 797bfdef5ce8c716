import { nodeEvaluator } from '../../runtime/node/evaluator.ts';
import { OfflinePlayer } from '../../runtime/offline.ts';
import { Evaluator } from '../../src/language/evaluate.ts';

export const SR = 48000;
export const RATES = [44100, 48000, 96000];

/** On a busy machine the real deadline would come before the outcome that a test is about. */
const patient = new Evaluator({ loadStripper: () => import('esbuild-wasm'), evaluationMs: 60_000 });

/** With `deadline`, the piece has only as long as it has on the command line. */
export const evaluate = (text, { sr = SR, seed = 0, raw = true, deadline = false, ...rest } = {}) =>
  (deadline ? nodeEvaluator() : patient).evaluate(text, { sr, seed, raw, ...rest });

/** A player to drive by hand: `await stage.play(text, {fade, restart})`, then `stage.run(seconds)`. */
export function openStage({ channels = 1, sr = SR, raw = true, ...options } = {}) {
  const player = new OfflinePlayer({ sr, channels, raw });
  return {
    player,
    engine: player.engine,
    play: async (text, swap) => player.swap(await evaluate(text, { sr, raw, ...options }), swap),
    run: (seconds, inputs) => player.render(Math.round(seconds * sr), inputs),
  };
}

/**
 * Renders a piece, raw by default, to one Float32Array for each channel.
 * `swaps` is a list of `[second, text, {fade, restart}?]`; `inputs` is what `input()` hears.
 */
export async function render(text, seconds, { swaps = [], inputs, fade, ...options } = {}) {
  const { sr = SR, raw = true } = options;
  const pieces = [];
  for (const source of [text, ...swaps.map((swap) => swap[1])]) pieces.push(await evaluate(source, options));
  const channels = Math.max(...pieces.map((piece) => piece.channels));
  const player = new OfflinePlayer({ sr, channels, raw });
  const edges = [0, ...swaps.map((swap) => swap[0]), seconds].map((t) => Math.round(t * sr));
  const outputs = Array.from({ length: channels }, () => new Float32Array(edges.at(-1)));
  pieces.forEach((piece, i) => {
    player.swap(piece, { fade, ...swaps[i - 1]?.[2] });
    const from = (arrays) => arrays?.map((array) => array.subarray(edges[i]));
    player.engine.render(from(outputs), edges[i + 1] - edges[i], from(inputs));
  });
  return Object.assign(outputs, { faults: player.faults });
}

/** The first channel. */
export const mono = async (...args) => (await render(...args))[0];

/** The error that a piece is refused with: its message and the text that it points at. */
export async function refusal(text, options) {
  try {
    await render(text, 0, options);
  } catch (error) {
    if (error.name !== 'PieceError') throw error;
    const { from, to } = error.problem.span;
    return { message: error.message, at: text.slice(from, to), from };
  }
  throw new Error(`The piece was accepted: ${text}`);
}
