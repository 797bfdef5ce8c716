/** Places what outlives a program: delay lines and tables. Nothing here touches real memory. */
import { HEAP_START } from '../dsp/memory-map.ts';
import { PieceError } from '../errors.ts';

export interface Block {
  readonly address: number;
  readonly bytes: number;
}

const CACHE_LINE = 64;
/** WebAssembly addresses 4 GB, and an edit needs room for the old piece beside the new. */
const CEILING = 3.5 * 2 ** 30;

/** The heap of one edit. It never hands out what the edit before it used, since that is still playing. */
export class Heap {
  readonly blocks = new Map<string, Block>();
  private readonly gaps: { from: number; to: number }[] = [];

  constructor(readonly earlier: ReadonlyMap<string, Block>) {
    let from = HEAP_START;
    for (const block of [...earlier.values()].sort((a, b) => a.address - b.address)) {
      if (block.address > from) this.gaps.push({ from, to: block.address });
      from = block.address + padded(block.bytes);
    }
    this.gaps.push({ from, to: CEILING });
  }

  /** The block under `key`, left where it is if it is large enough. */
  claim(key: string, bytes: number): Block {
    const held = this.blocks.get(key) ?? this.earlier.get(key);
    const block = held && held.bytes >= bytes ? held : this.allocate(bytes);
    this.blocks.set(key, block);
    return block;
  }

  private allocate(bytes: number): Block {
    const gap = this.gaps.find(({ from, to }) => to - from >= padded(bytes));
    if (!gap)
      throw new PieceError(
        'There is no room for this piece beside the one playing. Evaluate a smaller piece first.',
      );
    gap.from += padded(bytes);
    return { address: gap.from - padded(bytes), bytes };
  }

  get usedBytes(): number {
    let total = 0;
    for (const block of this.blocks.values()) total += block.bytes;
    return total;
  }

  get end(): number {
    let end = HEAP_START;
    for (const block of this.blocks.values()) end = Math.max(end, block.address + block.bytes);
    return end;
  }
}

/** The extra cache line staggers equal delay lines, which would otherwise compete for the same cache sets. */
const padded = (bytes: number): number => (Math.ceil(bytes / CACHE_LINE) + 1) * CACHE_LINE;
