/** Renders pieces faster than real time, with swaps at given moments. Needs neither Node nor a page. */
import type { Suspect } from '../src/compiler/suspects.ts';
import type { Piece } from '../src/graph/graph.ts';
import { Session, type Summary, type SwapOptions } from '../src/session.ts';
import { Engine, type EngineOptions } from './engine.ts';

/** A session and its engine, in one thread. */
export class OfflinePlayer {
  readonly engine: Engine;
  private readonly session: Session;
  /** What has gone non-finite so far, each place once, with the time in seconds at which it first did. */
  readonly faults: { suspect: Suspect; seconds: number }[] = [];
  /** The places in the playing text that are among them. */
  private readonly blamed = new Set<number>();

  constructor(options: EngineOptions) {
    this.engine = new Engine(options);
    this.session = new Session(options.sr);
    this.engine.listener.swapped = () => this.blamed.clear();
    this.engine.listener.fault = (suspect) => {
      if (this.blamed.has(suspect.span.from)) return;
      this.blamed.add(suspect.span.from);
      this.faults.push({ suspect, seconds: this.engine.frame / options.sr });
    };
  }

  /** Swaps to `piece` as the editor would. Throws a `PieceError`, and plays on, if it is past a limit. */
  swap(piece: Piece, options?: SwapOptions): Summary {
    this.session.fadesEnded(this.engine.takeEndedFades());
    const proposal = this.session.propose(piece, options);
    this.engine.submit(proposal.plan);
    proposal.accept();
    return proposal.summary;
  }

  /** The next `frames` frames, one array for each channel. */
  render(frames: number, inputs?: readonly Float32Array[]): Float32Array<ArrayBuffer>[] {
    const outputs = Array.from({ length: this.engine.options.channels }, () => new Float32Array(frames));
    this.engine.render(outputs, frames, inputs);
    return outputs;
  }
}
