/** What the playing piece wants of the devices, and what the user has let it have. */
import type { Accepted } from '../../runtime/browser/protocol.ts';
import type { App, Cause, Opened } from '../contract.ts';

export type Guarded = 'microphone' | 'midi';

/** One piece as it was opened, through all its edits. */
export interface Origin {
  readonly stranger: boolean;
  /** The user's answers; a missing one has not been given. */
  readonly answers: Partial<Record<Guarded, boolean>>;
}

export interface Claim {
  readonly outcome: Accepted;
  readonly origin: Origin;
}

export const allows = ({ answers, stranger }: Origin, what: Guarded): boolean => answers[what] ?? !stranger;

export class Demand {
  /** The piece that is playing comes last, after those that it waits behind or is fading from. */
  claims: Claim[] = [];
  /** The last to be accepted, also after a stop. */
  latest: Claim | undefined;
  private readonly origins = new WeakMap<Opened, Origin>();
  private readonly examples: Origin = { stranger: false, answers: {} };
  private readonly listeners: (() => void)[] = [];
  private submitted: Opened | undefined;
  private settled = 0;

  constructor(private readonly app: App) {
    let isPlaying = (): boolean => false;
    app.on('player', (player) => {
      isPlaying = () => player.playing;
      player.on('settled', ({ plan }) => {
        this.settled = plan;
        this.update(this.claims);
      });
    });
    app.on('evaluating', () => (this.submitted = app.opened));
    app.on('evaluated', ({ outcome, cause }) => {
      if (!outcome.ok) return;
      this.latest = { outcome, origin: this.originFor(cause) };
      this.update(isPlaying() ? [...this.claims, this.latest] : []);
    });
    app.on('stopped', () => this.update([]));
  }

  get playing(): Claim | undefined {
    return this.claims.at(-1);
  }

  /** The piece that an answer given now is about. */
  get origin(): Origin {
    return this.playing?.origin ?? this.originOf(this.app.opened);
  }

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  answer(what: Guarded, yes: boolean, origin = this.origin): void {
    origin.answers[what] = yes;
    this.update(this.claims);
  }

  /** Shows the question while the playing piece is a stranger's, has this need, and has had no answer. */
  ask(what: Guarded, need: string, text: string): void {
    const key = `allow ${what}`;
    const { playing } = this;
    if (!playing?.outcome.needs.includes(need) || !playing.origin.stranger || what in playing.origin.answers)
      return this.app.notify(key);
    const actions = [
      { label: 'Allow', run: () => this.answer(what, true, playing.origin) },
      { label: 'Play without', run: () => this.answer(what, false, playing.origin) },
    ];
    this.app.notify(key, { kind: 'warning', text, actions });
  }

  private originOf(opened: Opened): Origin {
    if (!this.origins.has(opened))
      this.origins.set(opened, { stranger: opened.from === 'link', answers: {} });
    return this.origins.get(opened) as Origin;
  }

  private originFor(cause: Cause): Origin {
    if (cause === 'example') return this.examples;
    const before = this.latest?.origin;
    // A dragged number or a single block is run together with the text that was already playing.
    if (before && (cause === 'number' || (cause === 'block' && before.stranger))) return before;
    // Another piece may have been opened while this one was being compiled.
    const opened = this.submitted?.from === 'link' ? this.submitted : this.app.opened;
    return this.originOf(opened);
  }

  private update(claims: Claim[]): void {
    this.claims = claims.filter(({ outcome }) => outcome.plan >= this.settled);
    // The audio thread may report a plan before the page has heard that it was accepted.
    if (!this.claims.length) this.claims = claims.slice(-1);
    for (const listener of this.listeners) listener();
  }
}
