/**
 * Finds what a pattern plays at one moment, by walking down its tree on the audio thread. Nothing is
 * unrolled, so a pattern may take any number of bars to repeat, or never do.
 */
import { randomAt } from '../../../dsp/integer.ts';
import type { Cell, Tick } from '../../../dsp/kernel.ts';
import { both, floor, fract, max, min, sub, val, type In, type Val } from '../../../dsp/value.ts';
import { tableOf } from '../../structure.ts';
import { euclideanCounter, wholeSteps } from '../bjorklund.ts';
import type { Pattern, Step } from './tree.ts';

/** In bars; far less than a sample. */
const ROUNDING = 1e-9;
/** Chance is drawn for each of these divisions of a bar. The offset keeps steps off their edges. */
const CHANCE_GRID = 40_320;
const CHANCE_OFFSET = 1 / Math.PI;

/** A moment as a part of the pattern sees it. */
interface Moment {
  /** In its own cycles. */
  readonly time: Val;
  /** Its cycles in a bar. */
  readonly rate: Val;
  /** The bars at which the step that holds it begins and ends. */
  readonly since: Val;
  readonly till: Val;
}

const UNBOUNDED = { since: val(-1e300), till: val(1e300) };

/** The note that is sounding. Its place in the text is `from` to `to`; it lasts from bar `begin` to bar `end`. */
export type Found = Readonly<Record<'sounding' | 'value' | 'from' | 'to' | 'begin' | 'end', Cell>>;
type Fields = Readonly<Record<'value' | 'from' | 'to', In>>;

export class Query {
  /** The bar at which the answer may change. */
  readonly until: Cell;

  constructor(
    private readonly k: Tick,
    private readonly bar: Val,
    private readonly seed: Val,
  ) {
    this.until = k.variable(floor(bar).add(1));
  }

  find(pattern: Pattern, moment: Moment = { time: this.bar, rate: val(1), ...UNBOUNDED }): Found {
    const { k } = this;
    const [sounding, value, from, to, begin, end] = Array.from({ length: 6 }, () => k.variable(0));
    const found = { sounding, value, from, to, begin, end };
    this.visit(pattern, moment, found);
    return found;
  }

  private visit(pattern: Pattern, moment: Moment, found: Found): void {
    const { k } = this;
    const { time, rate } = moment;
    switch (pattern.kind) {
      case 'note':
        return this.sound(pattern, moment, found);
      case 'sequence':
        return this.sequence(pattern.steps, moment, found);
      case 'fast':
      case 'slow':
        return this.given([pattern.factor], moment, ([factor]) => {
          const scaled = (x: Val): Val => (pattern.kind === 'fast' ? x.mul(factor) : x.div(factor));
          const inner = { ...moment, time: scaled(time), rate: scaled(rate) };
          k.when(factor.gt(0), () => this.visit(pattern.pattern, inner, found));
        });
      case 'choice': {
        this.cycle(moment);
        const chosen = floor(this.random(pattern.salt, floor(time)).mul(pattern.options.length));
        return pattern.options.forEach((option, i) =>
          k.when(chosen.eq(i), () => this.visit(option, moment, found)),
        );
      }
      case 'maybe': {
        this.visit(pattern.pattern, moment, found);
        const draw = this.random(pattern.salt, floor(found.begin.get().mul(CHANCE_GRID).add(CHANCE_OFFSET)));
        return found.sounding.set(both(found.sounding.get(), draw.ge(pattern.dropped)));
      }
      case 'euclid':
        return this.given([pattern.hits, pattern.steps, pattern.rotate], moment, ([hits, steps, rotate]) => {
          const hitsBefore = euclideanCounter(k, hits, steps);
          const along = fract(time).mul(wholeSteps(steps));
          const step = floor(along).add(rotate);
          const inner = this.enter(moment, fract(along), wholeSteps(steps));
          k.when(hitsBefore(step.add(1)).gt(hitsBefore(step)), () =>
            this.visit(pattern.pattern, inner, found),
          );
        });
    }
  }

  private random(salt: number, index: Val): Val {
    return randomAt(floor(randomAt(this.seed, salt).mul(2 ** 32)), index);
  }

  /** The bars at which the cycle around a moment begins and ends. The answer holds no longer than that. */
  private cycle({ time, rate }: Moment): { begin: Val; end: Val } {
    const end = this.bar.add(sub(1, fract(time)).div(rate));
    this.until.set(min(this.until.get(), end));
    return { begin: this.bar.sub(fract(time).div(rate)), end };
  }

  /** Goes into a step, `along` of the way through, that has 1/`division` of the cycle. */
  private enter({ time, rate, since, till }: Moment, along: Val, division: Val): Moment {
    const inner = { time: floor(time).add(along), rate: rate.mul(division), since, till };
    const { begin, end } = this.cycle(inner);
    return { ...inner, since: max(since, begin), till: min(till, end) };
  }

  private sound(note: Fields, moment: Moment, found: Found): void {
    const { begin, end } = this.cycle(moment);
    // The rest of a slowed note, showing through a later step, is not a new note.
    found.sounding.set(begin.ge(moment.since.sub(ROUNDING)));
    for (const field of ['value', 'from', 'to'] as const) found[field].set(note[field]);
    found.begin.set(begin);
    found.end.set(min(end, moment.till));
  }

  /** Runs `body` on the values of some arguments, unless one of them is resting. */
  private given(args: readonly Pattern[], moment: Moment, body: (values: Val[]) => void): void {
    const [first, ...others] = args as (Pattern | undefined)[];
    if (!first) return body([]);
    const proceed = (value: Val): void =>
      this.given(others as Pattern[], moment, (values) => body([value, ...values]));
    if (first.kind === 'note') return proceed(val(first.value));
    const { sounding, value } = this.find(first, { ...moment, ...UNBOUNDED });
    this.k.when(sounding.get(), () => proceed(value.get()));
  }

  /** The steps are rows of a table, so that a long sequence makes no more code than a short one. */
  private sequence(steps: readonly Step[], moment: Moment, found: Found): void {
    const { k } = this;
    const patterns = steps.map((step) => step.pattern);
    const nested = [...new Set(patterns.filter(({ kind }) => kind !== 'note' && kind !== 'rest'))];
    const [NOTE, SILENCE] = [-1, -2];
    let length = 0;
    const rows = steps.map(({ pattern, weight }) => {
      const start = length;
      length += weight;
      if (pattern.kind === 'note') return [start, weight, NOTE, pattern.value, pattern.from, pattern.to];
      return [start, weight, pattern.kind === 'rest' ? SILENCE : nested.indexOf(pattern), 0, 0, 0];
    });
    const [read, columns] = [k.table(tableOf(rows.flat())), rows[0].length];
    const position = fract(moment.time).mul(length);
    const row = k.variable(0);
    k.loop(steps.length - 1, (i) => {
      const next = i.add(1).mul(columns);
      k.exit(position.lt(read(next)));
      row.set(next);
    });
    const first = row.get();
    const [start, weight, content, value, from, to] = rows[0].map((_, column) => read(first.add(column)));
    const inner = this.enter(moment, position.sub(start).div(weight), val(length).div(weight));
    k.when(content.eq(NOTE), () => this.sound({ value, from, to }, inner, found));
    nested.forEach((pattern, i) => k.when(content.eq(i), () => this.visit(pattern, inner, found)));
  }
}
