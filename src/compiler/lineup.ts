/** Lays the live work of a loop over channels out in one line, each value as late as it can be. */
import type { Address, Val } from '../dsp/value.ts';
import { expressionsOf, isInteger, statementsIn, type Statement } from './statement.ts';

/** One instruction or effect. */
export interface Item {
  readonly value?: Val;
  readonly statement?: Statement;
  /** The instruction, if it takes any time of its own. */
  readonly work?: Val;
  /** The places of the items whose results it takes, and of the last that takes its own. */
  readonly needs: number[];
  lastUse: number;
}

type Let = Extract<Statement, { kind: 'let' }>;

/** Delay lines are reached by computed addresses, so all of them count as one place. */
const placeOf = ({ space, offset }: Address): number => (space === 'state' ? offset : -1);

class Lineup {
  readonly items: Item[] = [];
  private readonly places = new Map<Val, number>();
  private readonly lets = new Map<Val, Let>();
  /** Reads that nothing has needed yet, which must still come before the next write to their place. */
  private readonly unread = new Map<number, Val[]>();

  constructor(private readonly outer: ReadonlySet<Val>) {}

  defer(statement: Let): void {
    const { target, value } = statement;
    this.lets.set(target, statement);
    if (!value.address || value.address.space === 'data') return;
    const place = placeOf(value.address);
    this.unread.set(place, [...(this.unread.get(place) ?? []), target]);
  }

  effect(statement: Statement): void {
    const needs: number[] = [];
    const written: number[] = [];
    const walk = (inner: Statement, branch?: Set<Val>): void => {
      for (const value of expressionsOf(inner)) if (value) this.take(value, needs, branch);
      if (inner.kind === 'store' && inner.address.space !== 'data') written.push(placeOf(inner.address));
      for (const nested of statementsIn(inner)) walk(nested, (branch ??= new Set()));
    };
    walk(statement);
    for (const place of written) {
      for (const target of this.unread.get(place) ?? []) this.take(target, []);
      this.unread.delete(place);
    }
    this.add({ statement, needs, lastUse: -1 });
  }

  private add(item: Item): number {
    const place = this.items.push(item) - 1;
    for (const need of item.needs) this.items[need].lastUse = place;
    if (item.value) this.places.set(item.value, place);
    return place;
  }

  /** Adds to `needs` what stands for `value`. With `branch`, it is computed off the usual path and gets no item. */
  private take(value: Val, needs: number[], branch?: Set<Val>): void {
    const place = this.places.get(value);
    if (place !== undefined) return void needs.push(place);
    const statement = this.lets.get(value);
    if (statement) {
      const own: number[] = [];
      const work = statement.value.address && statement.value;
      for (const part of work?.args ?? [statement.value]) this.take(part, own);
      return void needs.push(this.add({ value, statement, work, needs: own, lastUse: -1 }));
    }
    const { op, args } = value;
    if (!args.length || this.outer.has(value) || branch?.has(value)) return;
    branch?.add(value);
    // Integers cannot be put aside, and what is in memory already need not be.
    const repeated = branch !== undefined || isInteger(value) || value.address !== undefined;
    const own = repeated ? needs : [];
    args.forEach((arg, i) =>
      this.take(arg, own, branch ?? (op === 'rarely' && i === 2 ? new Set() : undefined)),
    );
    if (!repeated) needs.push(this.add({ value, work: value, needs: own, lastUse: -1 }));
  }
}

/** `outer` holds the values that the loop is given. */
export function lineUp(body: readonly Statement[], outer: ReadonlySet<Val>): Item[] {
  const lineup = new Lineup(outer);
  for (const statement of body) {
    if (statement.kind === 'let') lineup.defer(statement);
    else if (statement.kind === 'if' || (statement.kind === 'store' && statement.needed?.() !== false))
      lineup.effect(statement);
  }
  return lineup.items;
}
