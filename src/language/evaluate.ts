/** From text to graph. */
import { PieceError, type Span } from '../errors.ts';
import { Builder, withBuilder, type Environment } from '../graph/builder.ts';
import { reachable, type Piece } from '../graph/graph.ts';
import { isRequired } from '../graph/params.ts';
import type { SampleLookup } from '../graph/sound.ts';
import { addTimekeepers } from '../graph/transport.ts';
import { outputChannel } from '../graph/voices.ts';
import { LIMITS } from '../limits.ts';
import { UNITS } from '../units/index.ts';
import { cleanText } from './clean.ts';
import type { Vocabulary } from './prelude.ts';
import { rewrite, type Rewritten } from './rewrite.ts';
import { Run } from './run.ts';
import { SampleShelf } from './samples.ts';
import { Sandbox, type Realm } from './sandbox.ts';
import { readScript, type TypeStripper } from './source.ts';

/** A piece is run again once its samples are loaded, and may then ask for more. */
const MOST_RUNS = 16;

export interface Tools {
  loadStripper(): Promise<TypeStripper>;
  /** Where QuickJS's binary is, if a bundler has moved it. */
  readonly sandboxUrl?: string;
  /** How long a piece may run; `LIMITS.evaluationMs` by default. */
  readonly evaluationMs?: number;
  /** Runs `work`, and stops it by force after `HARD_STOP_MS`. It is told each statement that the piece reaches. */
  guard?<T>(work: (reached: (span: Span) => void) => T): T;
}

export interface EvaluateOptions extends Environment {
  /** Offsets of number literals to play as controls, so that they can be moved with no recompile. */
  readonly live?: readonly number[];
  /** Where sound files come from. */
  readonly samples?: SampleLookup;
}

function vocabulary(): Vocabulary {
  const infos = [...UNITS.values()].map((unit) => unit.info);
  const names = (list: typeof infos): string[] => list.map((info) => info.name);
  return {
    functions: names(infos.filter((info) => !info.value)),
    values: names(infos.filter((info) => info.value)),
    bare: names(infos.filter((info) => !Object.values(info.params).some(isRequired))),
  };
}

function finish(graph: Builder): Piece {
  addTimekeepers();
  const { text, voices, sinks, settings } = graph;
  const used = new Set(reachable(sinks));
  let channels = graph.environment.raw ? 1 : 2;
  for (const voice of voices)
    for (const node of voice.speakers) channels = Math.max(channels, outputChannel(node) + 1);
  return { text, voices, sinks, settings, channels, nodes: graph.nodes.filter((node) => used.has(node)) };
}

export class Evaluator {
  private readonly sandbox: Sandbox;
  /** The samples of the last piece, which an edit of it most likely uses too. */
  private recentSamples: readonly string[] = [];

  constructor(private readonly tools: Tools) {
    this.sandbox = new Sandbox(vocabulary(), tools.sandboxUrl);
  }

  /** Does ahead of time what the next evaluation would otherwise wait for. */
  prepare(): Promise<void> {
    return this.sandbox.prepare();
  }

  /** Rejects with a `PieceError` if the piece is at fault. */
  async evaluate(text: string, options: EvaluateOptions): Promise<Piece> {
    if (text.length > LIMITS.textBytes || new TextEncoder().encode(text).length > LIMITS.textBytes) {
      throw new PieceError(`The piece is too long: the limit is ${LIMITS.textBytes / 1024} KB of text.`);
    }
    const script = rewrite(await readScript(cleanText(text), () => this.tools.loadStripper()), options.live);
    const shelf = new SampleShelf(options.sr, options.samples);
    await shelf.load(this.recentSamples.filter((name) => text.includes(name)));
    for (let runs = 1; ; runs++) {
      const graph = new Builder(text, options);
      graph.sound = shelf.take;
      try {
        const piece = await this.run(script, graph);
        this.recentSamples = [...shelf.used];
        if (shelf.complete) return piece;
      } catch (error) {
        // The silence that stood in for a sample may be what went wrong.
        if (shelf.complete || !(error instanceof PieceError)) throw error;
      }
      if (runs === MOST_RUNS)
        throw new PieceError('The piece keeps asking for other samples each time it is run.');
      await shelf.load();
    }
  }

  private run(script: Rewritten, graph: Builder): Promise<Piece> {
    const { guard = (work) => work(() => undefined), evaluationMs = LIMITS.evaluationMs } = this.tools;
    let intact = false;
    const work = (realm: Realm, reached: (span: Span) => void): Piece => {
      realm.deadline = performance.now() + evaluationMs;
      const run = new Run(realm, graph, script, reached);
      try {
        run.start();
        return finish(graph);
      } finally {
        // A stop by force skips this, and leaves the interpreter in no state to be used again.
        intact = !run.halt;
      }
    };
    return this.sandbox.use(
      (realm) => withBuilder(graph, () => guard((reached) => work(realm, reached))),
      () => !intact,
    );
  }
}
