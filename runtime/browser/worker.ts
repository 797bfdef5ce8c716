/** Evaluates, matches, compiles and rehearses, so that neither the page nor the audio thread has to. */
import { PieceError } from '../../src/errors.ts';
import type { Piece } from '../../src/graph/graph.ts';
import { Evaluator } from '../../src/language/evaluate.ts';
import { decodeAudio } from '../audio/read.ts';
import { Conductor } from '../conductor.ts';
import { browserBinaries } from './binaries.ts';
import { loadStripper, tools } from './evaluator.ts';
import type {
  FromWorker,
  Inspection,
  Outcome,
  PlayOptions,
  Resumption,
  ToWorker,
  WorkletToWorker,
} from './protocol.ts';
import { browserSamples } from './samples.ts';

let conductor: Conductor;
let worklet: MessagePort;
/** Evaluations run one at a time, in order. */
let queue: Promise<unknown> = Promise.resolve();

/** The request being served. */
let current = 0;

const send = (message: FromWorker): void => postMessage(message);

// Only the page can stop a worker that is stuck, so it is told when a piece is running.
const evaluator = new Evaluator({
  ...tools,
  guard(work) {
    try {
      return work((span) => send({ type: 'running', id: current, span }));
    } finally {
      send({ type: 'running', id: current });
    }
  },
});

const evaluate = (text: string, { seed = 0, live, samples }: PlayOptions): Promise<Piece> =>
  evaluator.evaluate(text, { sr: conductor.sr, seed, live, samples: browserSamples(samples) });

async function resume({ text, options, memo }: Resumption): Promise<void> {
  conductor.session.resume(memo, await evaluate(text, options).catch(() => undefined));
}

async function play(text: string, options: PlayOptions): Promise<Outcome> {
  try {
    const piece = await evaluate(text, options);
    const { plan, summary, load, warnings } = await conductor.admit(piece, options);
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
    queue = data.resumption ? resume(data.resumption) : evaluator.prepare().catch(ignore);
  } else if (data.type === 'preload') {
    loadStripper().catch(ignore);
  } else if (data.type === 'inspect') {
    void inspect(data.file).then((value) => send({ type: 'answer', id: data.id, value }));
  } else {
    queue = queue.then(async () => {
      const { id, text, options } = data;
      current = id;
      const value = await play(text, options);
      send({ type: 'answer', id, value });
      const memo = value.ok && conductor.session.memo();
      if (memo) send({ type: 'resumption', resumption: { text, options, memo } });
      await evaluator.prepare().catch(ignore);
    });
  }
};
