/** Evaluates, matches, compiles and rehearses, so that neither the page nor the audio thread has to. */
import { PieceError } from '../../src/errors.ts';
import { decodeAudio } from '../audio/read.ts';
import { Conductor } from '../conductor.ts';
import { browserBinaries } from './binaries.ts';
import { evaluator, loadStripper } from './evaluator.ts';
import type { FromWorker, Inspection, Outcome, PlayOptions, ToWorker, WorkletToWorker } from './protocol.ts';
import { browserSamples } from './samples.ts';

let conductor: Conductor;
let worklet: MessagePort;
/** Evaluations run one at a time, in order. */
let queue: Promise<unknown> = Promise.resolve();

async function play(text: string, options: PlayOptions): Promise<Outcome> {
  try {
    const piece = await evaluator.evaluate(text, {
      sr: conductor.sr,
      seed: options.seed ?? 0,
      live: options.live,
      samples: browserSamples(options.samples),
    });
    const { plan, summary, load, warnings } = conductor.admit(piece, options);
    // Copied here and handed over, or the audio thread would have to copy every sample as it came in.
    const uploads = plan.uploads.map(({ address, bytes }) => ({ address, bytes: bytes.slice() }));
    worklet.postMessage(
      { ...plan, uploads },
      uploads.map(({ bytes }) => bytes.buffer),
    );
    return { ok: true, ...summary, plan: plan.id, load, warnings };
  } catch (error) {
    const fault =
      error instanceof PieceError ? error : new PieceError(`Starling failed on this piece: ${String(error)}`);
    return { ok: false, ...fault.problem };
  }
}

async function inspect(file: Blob): Promise<Inspection> {
  try {
    const bytes = new Uint8Array(await file.arrayBuffer());
    const { channelData, sampleRate } = await decodeAudio(bytes, browserBinaries);
    return { seconds: channelData[0].length / sampleRate, channels: channelData.length };
  } catch (error) {
    return { reason: (error as Error).message };
  }
}

/** A failure here comes back, with its message, when the thing is next needed. */
const ignore = (): void => undefined;

onmessage = ({ data }: MessageEvent<ToWorker>): void => {
  if (data.type === 'connect') {
    conductor = new Conductor(data.sr);
    worklet = data.port;
    worklet.onmessage = (event: MessageEvent<WorkletToWorker>) =>
      conductor.session.fadesEnded(event.data.endedFades);
    queue = evaluator.prepare().catch(ignore);
  } else if (data.type === 'preload') {
    loadStripper().catch(ignore);
  } else if (data.type === 'inspect') {
    void inspect(data.file).then((outcome) => postMessage({ id: data.id, outcome } satisfies FromWorker));
  } else {
    queue = queue.then(async () => {
      postMessage({ id: data.id, outcome: await play(data.text, data.options) } satisfies FromWorker);
      await evaluator.prepare().catch(ignore);
    });
  }
};
