/** One run of a piece: answers the sandbox's calls by building nodes. */
import { hashNumber, hashText, hashWords } from '../dsp/integer.ts';
import { PieceError, type Span } from '../errors.ts';
import type { Builder } from '../graph/builder.ts';
import type { Site } from '../graph/graph.ts';
import { toSignal, type Argument } from '../graph/params.ts';
import { play } from '../graph/voices.ts';
import { liveNumber } from '../units/controls.ts';
import { UNITS } from '../units/index.ts';
import { OPERATORS, operate } from '../units/operators.ts';
import { HALTS, explain, haltReason } from './explain.ts';
import type { Rewritten } from './rewrite.ts';
import { Halted, type Realm } from './sandbox.ts';
import { suggestion } from '../suggest.ts';
import { Wire } from './wire.ts';

/** Each level of callback inside a unit uses the host's own stack. */
const MAX_NESTING = 32;

interface Outcome {
  value?: unknown;
  failure?: { name?: string; message: string; fault?: number; site: number; narrow: boolean };
}

function hashNumbers(args: readonly Argument[]): number {
  let hash = 0;
  args.forEach((arg, i) => {
    if (typeof arg === 'number') hash = hashWords(hash + i, hashNumber(arg) + 1);
    else if (typeof arg === 'string') hash = hashWords(hash + i, hashText(arg));
    else if (Array.isArray(arg)) hash = (hash + hashNumbers(arg)) >>> 0;
  });
  return hash;
}

export class Run {
  /** Set once the interpreter has been cut short; after that it cannot be trusted. */
  halt: PieceError | undefined;
  private readonly wire: Wire = new Wire((callback, args) =>
    this.enter('invoke', this.wire.encode([callback, args])),
  );
  /** Errors thrown into the sandbox, kept so that they come back out whole. */
  private readonly faults: unknown[] = [];
  private nesting = 0;

  constructor(
    private readonly realm: Realm,
    private readonly graph: Builder,
    private readonly script: Rewritten,
    private readonly reached: (statement: Span) => void,
  ) {
    realm.host = (request) => this.answer(request);
  }

  start(): void {
    this.enter('run', this.script.code);
  }

  private site(index: number): Site {
    return this.script.sites[index] ?? this.script.sites[0];
  }

  private stop(reason: Halted['reason'], site: Site): PieceError {
    return (this.halt ??= new PieceError(HALTS[reason], site.span));
  }

  private enter(entry: 'run' | 'invoke', text: string): Argument {
    if (this.halt) throw this.halt;
    if (this.nesting >= MAX_NESTING) throw this.stop('stack', this.graph.call.site);
    let outcome: Outcome;
    this.nesting++;
    try {
      outcome = JSON.parse(this.realm.enter(entry, text)) as Outcome;
    } catch (error) {
      if (error instanceof Halted) throw this.stop(error.reason, this.graph.statement);
      throw error;
    } finally {
      this.nesting--;
    }
    if (this.halt) throw this.halt as PieceError;
    if (!outcome.failure) return this.wire.decode(outcome.value);

    const { name = '', message, fault, site, narrow } = outcome.failure;
    const reason = haltReason(message);
    if (reason) throw this.stop(reason, this.site(site));
    const error =
      this.faults[fault ?? -1] ??
      explain(name, message, this.site(site).span, this.graph.statement.span, this.graph.text, this.script);
    if (error instanceof PieceError) error.tooNarrow ||= narrow;
    throw error;
  }

  private answer(request: string): string | number {
    let site = this.graph.statement;
    try {
      const [name, at, skipped, encoded] = JSON.parse(request) as [string, number, number, unknown[]];
      site = this.site(at);
      if (this.halt) throw this.halt;
      if (performance.now() > this.realm.deadline) throw this.stop('time', site);
      return this.wire.answer(this.dispatch(name, site, skipped, this.wire.decode(encoded) as Argument[]));
    } catch (thrown) {
      const error =
        thrown instanceof RangeError && haltReason(thrown.message) ? this.stop('stack', site) : thrown;
      if (error instanceof PieceError) error.span ??= site.span;
      return JSON.stringify({ error: this.faults.push(error) - 1, message: (error as Error).message });
    }
  }

  private dispatch(name: string, site: Site, skipped: number, args: Argument[]): Argument {
    if (name === '#begin') {
      this.graph.statement = site;
      return void this.reached(site.span);
    }
    const unit = UNITS.get(name);
    const call = { site, unit: name, family: unit?.info.family ?? name, skipped };
    if (unit) return this.graph.within({ ...call, numbers: hashNumbers(args) }, () => unit(...args));
    return this.graph.within(call, () => {
      if (OPERATORS.has(name)) return operate(name, args);
      if (name === '#poll') return undefined;
      if (name === '#play') return void play(toSignal(args[0], 'Each channel of a voice'));
      if (name === '#live') return liveNumber(args[0] as number);
      const [word, parts] = args as [string, string[]];
      throw new PieceError(`There is no \`.${word}\` here.${suggestion(word, [...parts, ...UNITS.keys()])}`);
    });
  }
}
