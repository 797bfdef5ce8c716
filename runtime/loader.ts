/** Gets memory ready for a plan a little at a time, so that no one block has to wait for all of it. */
import type { Plan } from '../src/compiler/program.ts';
import { LineMover } from './line-mover.ts';
import type { Memory } from './memory.ts';

/** The first write to a page makes the system find and clear it, which costs about as much as copying it. */
const PAGE_BYTES = 4096;

export class Loader {
  private line = 0;
  private upload = 0;
  private uploadedBytes = 0;
  private readonly movers: readonly LineMover[];

  constructor(
    private readonly plan: Plan,
    private readonly memory: Memory,
  ) {
    this.movers = plan.lineCopies.map((copy) => new LineMover(copy));
  }

  /**
   * Touches new delay lines, copies in tables and moves the lines of the program `playing`, up to `budget` bytes.
   * Gives whether all is in place, which for a line lasts until the next block.
   */
  advance(budget: number, playing: number): boolean {
    const { newLines, uploads } = this.plan;
    for (; this.line < newLines.length && budget > 0; budget -= PAGE_BYTES)
      this.memory.touch(newLines[this.line++]);
    while (this.upload < uploads.length && budget > 0) {
      const { address, bytes } = uploads[this.upload];
      const part = bytes.subarray(this.uploadedBytes, this.uploadedBytes + budget);
      this.memory.write(address + this.uploadedBytes, part);
      budget -= part.length;
      this.uploadedBytes += part.length;
      if (this.uploadedBytes === bytes.length) [this.upload, this.uploadedBytes] = [this.upload + 1, 0];
    }
    let ready = this.line === newLines.length && this.upload === uploads.length;
    for (const mover of this.movers) {
      budget -= mover.advance(this.memory.cells, playing, budget);
      ready &&= mover.level;
    }
    return ready;
  }

  /** Call once the plan's program has been installed. */
  finish(): void {
    for (const mover of this.movers) mover.finish(this.memory.cells);
  }
}
