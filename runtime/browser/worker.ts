/** Evaluates, matches, compiles and rehearses, so that neither the page nor the audio thread has to. */
import { PieceError } from '../../src/errors.ts';
import type { Piece } from '../../src/graph/graph.ts';
import { Evaluator } from '../../src/language/evaluate.ts';
import { decodeAudio } from '../audio/read.ts';
import { Conductor } from '../conductor.ts';
import { browserBinaries } from './binaries.ts';
import { loadStripper, tools } from './evaluator.ts';
import type { FromWorker, Inspection, Outcome, PlayOptions, Resumption, ToWorker } from './protocol.ts';
import { browserSamples } from './samples.ts';
import { WorkletLink } from './worklet-link.ts';

let conductor: Conductor;
let worklet: WorkletLink;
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
    const admitted = await conductor.admit(piece, options);
    worklet.send(admitted);
    const { plan, summary, load, warnings } = admitted;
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
    worklet = new WorkletLink(data.port, (fades) => conductor.session.fadesEnded(fades));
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
