/** Renders a stretch of a piece to a WAV file, as fast as it can. The page cancels by ending this worker. */
import { evaluator } from '../../runtime/browser/evaluator.ts';
import { browserSamples } from '../../runtime/browser/samples.ts';
import { describeFault } from '../../runtime/faults.ts';
import { OfflinePlayer } from '../../runtime/offline.ts';
import { mostWavFrames, type WavFormat } from '../../runtime/wav.ts';
import { PieceError, lineAndColumn } from '../../src/errors.ts';
import { clockTime } from './clock.ts';
import { RENDERS, type RenderJob, type Report } from './protocol.ts';
import { FileFull, WavFile } from './wav-file.ts';

const STRETCH_FRAMES = 8192;
const REPORT_MS = 100;

const report = (message: Report): void => postMessage(message);

async function render({ name, text, seed, sr, from, seconds, samples }: RenderJob): Promise<Report> {
  const piece = await evaluator.evaluate(text, { sr, seed, samples: browserSamples(samples) });
  const format: WavFormat = { sr, channels: piece.channels, bits: 24 };
  if (seconds * sr > mostWavFrames(format))
    throw new FileFull(`A WAV file holds at most ${clockTime(mostWavFrames(format) / sr)} of this piece`);
  const player = new OfflinePlayer({ sr, channels: piece.channels });
  player.swap(piece);

  const file = await WavFile.create(RENDERS, name, format);
  const buffers = Array.from({ length: piece.channels }, () => new Float32Array(STRETCH_FRAMES));
  const start = Math.round(from * sr);
  const end = start + Math.round(seconds * sr);
  const { engine, faults } = player;
  for (let reportedAt = 0; engine.frame < end;) {
    const isWanted = engine.frame >= start;
    const frames = Math.min(STRETCH_FRAMES, (isWanted ? end : start) - engine.frame);
    engine.render(buffers, frames);
    if (isWanted) file.append(buffers, frames);
    if (performance.now() - reportedAt < REPORT_MS) continue;
    reportedAt = performance.now();
    report({ type: 'progress', seconds: engine.frame / sr });
  }
  const warning =
    faults[0] && `At ${clockTime(faults[0].seconds)}: ${describeFault(faults[0].suspect).message}`;
  return { type: 'done', file: await file.finish(), isKept: false, warning };
}

function explain(error: unknown, text: string): string {
  if (error instanceof FileFull) return `${error.message}. Render a shorter stretch.`;
  if (!(error instanceof PieceError)) return `The render failed: ${String(error)}`;
  return `Line ${lineAndColumn(text, error.problem.span.from).line}: ${error.message}`;
}

onmessage = ({ data }: MessageEvent<RenderJob>): void =>
  void render(data).then(report, (error: unknown) =>
    report({ type: 'failed', message: explain(error, data.text) }),
  );
