/** Copies a delay line to its new place a part at a time, while the old program goes on writing it. */
import { TAPER } from '../src/compiler/lines.ts';
import type { LineCopy } from '../src/compiler/program.ts';
import { CELL } from '../src/compiler/statement.ts';

/** Samples are numbered as the old line counts them. */
export class LineMover {
  /** The sample that becomes the new line's first, the next to be copied, and the count when last seen. */
  private origin = 0;
  private next = 0;
  private written = Infinity;

  constructor(private readonly copy: LineCopy) {}

  /** Whether the new line holds all that the old one does. */
  get level(): boolean {
    return this.next === this.written;
  }

  /**
   * Copies as many samples as have been written since the last call, so that the writer never overtakes it, and up
   * to `budget` bytes more. Gives how many more that was. Once it has begun, it must be called for every block.
   */
  advance(cells: Float64Array, program: number, budget: number): number {
    const { from, to, counts } = this.copy;
    const written = cells[counts[program] / CELL] || 0;
    const allowed = Math.max(0, budget / CELL);
    // A count that has fallen means that the line was cleared.
    const beginning = written < this.written;
    if (beginning && !allowed && this.written === Infinity) return 0;
    if (beginning) this.origin = this.next = written - Math.min(written, from.length, to.length);
    const owed = beginning ? Math.min(written - this.next, TAPER) : written - this.written;
    const more = Math.min(written - this.next - owed, allowed);
    this.written = written;
    this.copyUntil(cells, this.next + owed + more);
    if (beginning && this.origin > 0)
      for (let i = 0; i < TAPER; i++)
        cells[to.address / CELL + i] *= 0.5 - 0.5 * Math.cos((Math.PI * i) / TAPER);
    return (beginning ? owed + more : more) * CELL;
  }

  private copyUntil(cells: Float64Array, end: number): void {
    const { from, to } = this.copy;
    while (this.next < end) {
      const [source, target] = [this.next % from.length, (this.next - this.origin) % to.length];
      const count = Math.min(end - this.next, from.length - source, to.length - target);
      const start = from.address / CELL + source;
      cells.copyWithin(to.address / CELL + target, start, start + count);
      this.next += count;
    }
  }

  /** Tells the new line how much it holds, once its program has been installed. */
  finish(cells: Float64Array): void {
    cells[this.copy.to.count / CELL] = this.next - this.origin;
  }
}
