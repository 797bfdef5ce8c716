/** Tells apart the work of a loop that could be done outside it from the work that must stay. */
import type { Val } from '../dsp/value.ts';
import { expressionsOf, isInteger, statementsIn, type Statement } from './statement.ts';

/** A loop's body, parted by what follows from certain given values alone. */
export interface Sorted {
  readonly moved: Statement[];
  readonly left: Statement[];
  /** The values that what is left takes from what has moved, in the order they were traced. */
  readonly taken: Val[];
  /** How many operations have moved. */
  readonly work: number;
}

class Sorter {
  readonly taken: Val[] = [];
  work = 0;
  private readonly pinned = new Set<Val>();
  private readonly known = new Map<Val, boolean>();
  private readonly seen = new Set<Val>();
  private readonly seenInBranch = new Set<Val>();

  constructor(private readonly isGiven: (value: Val) => boolean) {}

  /** Call from the first statement to the last, so that no walk is deeper than one kernel. */
  moves(statement: Statement): boolean {
    if (statement.kind !== 'let') return 'follows' in statement && this.isKnown(statement.follows as Val);
    const known = this.isKnown(statement.value);
    this.known.set(statement.target, known);
    this.pinned.add(statement.target);
    return known;
  }

  /** Whether it follows from what is given, by operations that keep the halves of a vector apart. */
  private isKnown(value: Val): boolean {
    const { op, args } = value;
    if (op === 'const') return value.numbers.length === 1;
    if (op === 'i32.const' || this.isGiven(value)) return true;
    let known = this.known.get(value);
    if (known === undefined) {
      known = args.length > 0 && !value.address && op !== 'shuffle64' && op !== 'i32x4.extract_lane';
      known &&= args.every((arg) => this.isKnown(arg));
      this.known.set(value, known);
      if (known) this.work++;
    }
    return known;
  }

  /** Backwards, so that a `let` is met after everything that could use it. */
  findTaken(statements: readonly Statement[], inBranch: boolean): void {
    for (let i = statements.length - 1; i >= 0; i--) {
      const statement = statements[i];
      if (statement.kind === 'store' && statement.needed?.() === false) continue;
      if (
        statement.kind === 'let' &&
        !this.seen.has(statement.target) &&
        !this.seenInBranch.has(statement.target)
      )
        continue;
      for (const value of expressionsOf(statement)) if (value) this.visit(value, inBranch);
      this.findTaken(statementsIn(statement), inBranch || statement.kind === 'if');
    }
  }

  /** What only a branch needs is left to that branch. */
  private visit(value: Val, inBranch: boolean): void {
    const seen = inBranch && !this.pinned.has(value) ? this.seenInBranch : this.seen;
    if (value.op === 'const' || seen.has(value) || this.isGiven(value)) return;
    seen.add(value);
    if (seen === this.seen && !isInteger(value) && this.isKnown(value)) return void this.taken.push(value);
    const lazy = value.op === 'rarely' || value.op === 'seldom';
    value.args.forEach((arg, i) => this.visit(arg, inBranch || (lazy && i === 2)));
  }
}

export function sort(body: readonly Statement[], isGiven: (value: Val) => boolean): Sorted {
  const sorter = new Sorter(isGiven);
  const [moved, left]: Statement[][] = [[], []];
  for (const statement of body) (sorter.moves(statement) ? moved : left).push(statement);
  sorter.findTaken(left, false);
  return { moved, left, taken: sorter.taken.sort((a, b) => a.serial - b.serial), work: sorter.work };
}
