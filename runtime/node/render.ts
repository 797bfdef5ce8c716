/** `starling render`: plays a piece into a WAV file, on the same engine as the editor. */
import { open } from 'node:fs/promises';
import { describeProblem } from '../../src/errors.ts';
import type { Piece } from '../../src/graph/graph.ts';
import { LIMITS } from '../../src/limits.ts';
import { describeFault } from '../faults.ts';
import { OfflinePlayer } from '../offline.ts';
import { mostWavFrames, wavData, wavHeader, type WavFormat } from '../wav.ts';
import type { Addon } from './addon.ts';
import { nodeEvaluator } from './evaluator.ts';
import { UsageError, blaming, fileError, reportFailure } from './failure.ts';
import { numberFlag, readFlags } from './flags.ts';
import { inputAddon } from './input.ts';
import { midiInAddon, midiOutAddon } from './midi.ts';
import { readPiece, type PieceSource } from './pieces.ts';
import { plotsAddon } from './plots.ts';
import { Progress } from './progress.ts';
import { samplesIn } from './samples.ts';

const DEFAULT_SECONDS = '30';
const STRETCH_FRAMES = 8192;

const FLAGS = {
  output: { type: 'string', short: 'o' },
  seconds: { type: 'string', default: DEFAULT_SECONDS },
  rate: { type: 'string', default: '48000' },
  seed: { type: 'string' },
  raw: { type: 'boolean', default: false },
  swap: { type: 'string', multiple: true },
  fade: { type: 'string' },
  in: { type: 'string' },
  midi: { type: 'string' },
  'midi-out': { type: 'string' },
  plots: { type: 'string' },
} as const;

interface Cue {
  readonly frame: number;
  readonly source: PieceSource;
  readonly piece: Piece;
}

function readSwap(text: string): { seconds: number; piece: string } {
  const parts = /^([^=]+)=(.+)$/s.exec(text);
  if (!parts) throw new UsageError(`--swap needs a time and a piece, as in 2.5=next.ts, not "${text}".`);
  return { seconds: numberFlag('--swap', parts[1], { min: 0 }), piece: parts[2] };
}

export async function render(args: string[]): Promise<boolean> {
  const { values, positionals } = readFlags(args, FLAGS);
  const { output, raw } = values;
  if (positionals.length !== 1) throw new UsageError('render needs exactly one piece.');
  if (!output) throw new UsageError('render needs a file to write: -o OUT.wav.');
  const sr = numberFlag('--rate', values.rate, { min: LIMITS.minRate, max: LIMITS.maxRate, whole: true });
  const seconds = numberFlag('--seconds', values.seconds, { min: 1 / sr });
  const seed = values.seed === undefined ? undefined : numberFlag('--seed', values.seed);
  const fade = values.fade === undefined ? undefined : numberFlag('--fade', values.fade, { min: 0 });
  const swaps = (values.swap ?? []).map(readSwap).sort((a, b) => a.seconds - b.seconds);
  const totalFrames = Math.round(seconds * sr);

  let firstSeed: number | undefined;
  const cue = async (argument: string, at: number): Promise<Cue> => {
    const source = await readPiece(argument);
    firstSeed ??= source.seed ?? 0;
    const environment = {
      sr,
      raw,
      seed: seed ?? source.seed ?? firstSeed,
      samples: samplesIn(source.folder),
    };
    return {
      frame: Math.round(at * sr),
      source,
      piece: await blaming(source, () => nodeEvaluator().evaluate(source.text, environment)),
    };
  };
  // Every piece is evaluated first, since the widest decides the file's channels.
  const cues = [await cue(positionals[0], 0)];
  let allGood = true;
  for (const swap of swaps) {
    if (swap.seconds >= seconds)
      console.error(`starling: the swap at ${swap.seconds} s is past the end, and is not heard.`);
    allGood =
      Boolean(await cue(swap.piece, swap.seconds).then((next) => cues.push(next), reportFailure)) && allGood;
  }

  const format: WavFormat = {
    sr,
    channels: Math.max(...cues.map(({ piece }) => piece.channels)),
    bits: raw ? 32 : 24,
  };
  if (totalFrames > mostWavFrames(format)) {
    throw new UsageError(
      `A WAV file holds at most ${Math.floor(mostWavFrames(format) / sr)} s of ${format.channels} channels at this rate.`,
    );
  }
  const player = new OfflinePlayer({ sr, channels: format.channels, raw });
  let playing = cues[0].source;
  const swapTo = async ({ source, piece }: Cue): Promise<boolean> => {
    await blaming(source, () => player.swap(piece, { fade }));
    playing = source;
    return true;
  };
  await swapTo(cues.shift() as Cue);
  const addons: Addon[] = [];
  if (values.in !== undefined) addons.push(await inputAddon(values.in, sr));
  if (values.midi !== undefined) addons.push(await midiInAddon(values.midi, sr));
  if (values['midi-out'] !== undefined) addons.push(await midiOutAddon(values['midi-out'], player));
  if (values.plots !== undefined) addons.push(await plotsAddon(values.plots));

  const cannotWrite = (error: unknown): never => {
    throw fileError(output, 'written', error);
  };
  const file = await open(output, 'w').catch(cannotWrite);
  const progress = new Progress(seconds);
  const buffers = Array.from({ length: format.channels }, () => new Float32Array(STRETCH_FRAMES));
  const { engine, faults } = player;
  try {
    await file.writeFile(wavHeader(format, totalFrames)).catch(cannotWrite);
    for (let reported = 0; engine.frame < totalFrames;) {
      while (cues[0]?.frame <= engine.frame)
        allGood = (await swapTo(cues.shift() as Cue).catch(reportFailure)) && allGood;
      let frames = Math.min(
        STRETCH_FRAMES,
        totalFrames - engine.frame,
        (cues[0]?.frame ?? Infinity) - engine.frame,
      );
      for (const addon of addons) frames = addon.before?.(player, frames) ?? frames;
      engine.render(
        buffers,
        frames,
        addons.flatMap((addon) => addon.inputs?.(engine.frame, frames) ?? []),
      );
      for (const addon of addons) await addon.after?.(player, frames);
      await file.writeFile(wavData(format, buffers, frames)).catch(cannotWrite);
      for (; reported < faults.length; reported++) {
        const { span, message } = describeFault(faults[reported].suspect);
        console.error(
          describeProblem(playing.name, playing.text, {
            span,
            message: `warning at ${faults[reported].seconds.toFixed(2)} s: ${message}`,
          }),
        );
      }
      progress.update(engine.frame / sr);
    }
    for (const addon of addons) await addon.finish?.(player);
  } finally {
    progress.end();
    await file.close();
  }
  return allGood;
}
