/** Lets a piece through to the speakers only if this machine can play it in real time. */
import type { Plan } from '../src/compiler/program.ts';
import { PieceError, type Span } from '../src/errors.ts';
import type { Piece } from '../src/graph/graph.ts';
import { DEFAULT_FADE_SECONDS } from '../src/limits.ts';
import { Session, type Summary, type SwapOptions } from '../src/session.ts';
import { Memory } from './memory.ts';
import { MOST_LOAD, Rehearsal } from './rehearsal.ts';

export interface Admitted {
  readonly plan: Plan;
  /** The same, with modules in place of bytes. */
  readonly compiled: Plan;
  readonly summary: Summary;
  readonly load: number;
  readonly warnings: readonly string[];
}

const percent = (load: number): string => `${Math.round(100 * load)}%`;

/** The call with the most nodes, which is where to start cutting. */
function heaviest({ nodes, voices }: Piece): Span | undefined {
  const counts = new Map<Span, number>();
  for (const { origin, inputs } of nodes)
    counts.set(origin.site.span, (counts.get(origin.site.span) ?? 0) + 1 + inputs.length);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? voices[0]?.span;
}

export class Conductor {
  readonly session: Session;
  private readonly memory = new Memory();
  /** The last few, which the worklet may still be playing. */
  private rehearsals: Rehearsal[] = [];

  constructor(readonly sr: number) {
    this.session = new Session(sr);
  }

  /** Rejects with a `PieceError` if the piece is too heavy. Otherwise the plan must go to the engine. One at a time. */
  async admit(piece: Piece, options: SwapOptions): Promise<Admitted> {
    const { plan, summary, accept } = this.session.propose(piece, options);
    const rehearsal = new Rehearsal(plan, this.sr, this.memory);
    const { settled: load, entry: fadeLoad } = await rehearsal.loads();
    if (load > MOST_LOAD) {
      throw new PieceError(
        `The piece is too heavy for this machine: it takes ${percent(load)} of real time, and the limit is ${percent(MOST_LOAD)}. It can still be rendered to a file.`,
        heaviest(piece),
      );
    }
    if (fadeLoad > MOST_LOAD && (options.fade ?? piece.settings.fade ?? 0) > DEFAULT_FADE_SECONDS) {
      const warning = `Old and new together would take ${percent(fadeLoad)} of real time, so the fade was cut short.`;
      return {
        ...(await this.admit(piece, { ...options, fade: DEFAULT_FADE_SECONDS })),
        warnings: [warning],
      };
    }
    accept();
    this.rehearsals = [...this.rehearsals.slice(-2), rehearsal];
    return { plan, compiled: rehearsal.compiled, summary, load, warnings: [] };
  }
}
