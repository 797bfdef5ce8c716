/** Gets memory ready for a plan a little at a time, so that no one block has to wait for all of it. */
import type { Plan } from '../src/compiler/program.ts';
import type { Memory } from './memory.ts';

/** The first write to a page makes the system find and clear it, which costs about as much as copying it. */
const PAGE_BYTES = 4096;

export class Loader {
  private line = 0;
  private upload = 0;
  private uploadedBytes = 0;

  constructor(
    private readonly plan: Plan,
    private readonly memory: Memory,
  ) {}

  /** Touches new delay lines and copies in tables, up to `budget` bytes. Gives whether all is in place. */
  advance(budget: number): boolean {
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
    return this.line === newLines.length && this.upload === uploads.length;
  }
}
