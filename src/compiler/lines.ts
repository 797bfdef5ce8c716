/**
 * Delay lines. A line knows how many samples it has been given and reads older ones as 0, so it is
 * never zeroed: setting the count to 0 clears it, however long it is.
 */
import { INTEGER_BIAS, bitPattern } from '../dsp/integer.ts';
import type { Table } from '../dsp/kernel.ts';
import { BLOCK } from '../dsp/memory-map.ts';
import {
  abs,
  add,
  floor,
  maskOf,
  max,
  mul,
  not,
  raw,
  select,
  sub,
  val,
  type In,
  type Val,
} from '../dsp/value.ts';
import { PieceError } from '../errors.ts';
import type { Node } from '../graph/graph.ts';
import { LARGEST_STATE, LIMITS } from '../limits.ts';
import type { Block, Heap } from './heap.ts';
import type { Upload } from './program.ts';
import { CELL } from './statement.ts';

/** Smaller values become 0, long before they turn denormal and slow. */
export const TINY = 1e-100;
export const flush = (x: Val): Val => select(abs(x).gt(TINY), x, 0);
/** All ones, which reads as NaN, where x is NaN or too large; otherwise 0. */
export const poison = (x: Val): Val => maskOf(not(abs(x).lt(LARGEST_STATE)));

/** When a line moves, this many of its oldest samples are faded in, since a longer delay will now reach them. */
export const TAPER = 320;
/** A later stage reads a block behind the writer, and interpolation looks three samples further. */
const SLACK = BLOCK + 4 + TAPER;

export const countName = (line: string): string => `${line}.count`;

export interface MovedLine {
  readonly uid: number;
  /** The node whose line it was. */
  readonly formerUid: number;
  readonly name: string;
  readonly from: Block;
  readonly to: Block;
}

/** The lines and tables of one edit, shared by its programs. */
export class Store {
  readonly moved: MovedLine[] = [];
  readonly uploads: Upload[] = [];
  /** The addresses of lines that are in a new place. */
  readonly newLines: number[] = [];
  private claimedBytes = 0;

  constructor(
    readonly heap: Heap,
    private readonly heirs: ReadonlyMap<number, number>,
  ) {}

  /** Counts only what the new piece needs: the old one's share is on its way out. */
  counting = true;

  private charge(bytes: number): void {
    if (!this.counting) return;
    this.claimedBytes += bytes;
    if (!(this.claimedBytes <= LIMITS.stateBytes)) {
      throw new PieceError(
        `The piece needs more than ${LIMITS.stateBytes / 2 ** 20} MB for its delay lines and other state. Shorten them, or give \`max\`.`,
      );
    }
  }

  line({ uid }: Node, name: string, samples: number): Block {
    const key = `${uid} ${name}`;
    const held = this.heap.blocks.get(key);
    if (held) return held;
    const bytes = 2 ** Math.ceil(Math.log2(Math.max(0, samples) + SLACK)) * CELL;
    this.charge(bytes);
    const formerUid = this.heirs.get(uid) ?? uid;
    const from = this.heap.earlier.get(`${formerUid} ${name}`);
    const to = this.heap.claim(key, bytes);
    if (to !== this.heap.earlier.get(key)) this.newLines.push(to.address);
    if (from && from !== to) this.moved.push({ uid, formerUid, name, from, to });
    return to;
  }

  table({ key, data }: Table): Block {
    const name = `table ${key}`;
    if (this.heap.blocks.has(name)) return this.heap.blocks.get(name) as Block;
    this.charge(data.byteLength);
    const block = this.heap.claim(name, data.byteLength + CELL);
    if (block !== this.heap.earlier.get(name)) {
      this.uploads.push({
        address: block.address,
        bytes: new Uint8Array(data.buffer, data.byteOffset, data.byteLength),
      });
    }
    return block;
  }

  region(program: number, bytes: number): Block {
    this.charge(bytes);
    return this.heap.claim(`program ${program}`, bytes);
  }
}

/** A line in each channel of a batch: constants holding integer bits. */
export interface Ring {
  readonly base: Val;
  readonly mask: Val;
}

export const baseBits = (block: Block): number => bitPattern(block.address);
export const maskBits = (block: Block): number => bitPattern(block.bytes - CELL);

/** The address of sample `count + shift`, as integer bits. */
export function ringAddress({ base, mask }: Ring, count: Val, shift: In): Val {
  // With an eighth of the usual bias, the low bits count bytes.
  return raw('i32x4.add', raw('v128.and', count.add(add(shift, INTEGER_BIAS / CELL)), mask), base);
}

/** Four-point Lagrange interpolation; linear under one sample, where there is no newer point to use. */
export function interpolate(read: (samplesAgo: Val) => Val, samplesAgo: In): Val {
  const delay = max(val(samplesAgo), 0);
  const whole = floor(delay);
  const t = delay.sub(whole);
  const [after, before, far] = [t.add(1), t.sub(1), t.sub(2)];
  const cubic = whole.ge(1);
  const [outer, inner] = [select(cubic, mul(t, before, 1 / 6), 0), mul(after, far, 0.5)];
  return add(
    add(
      mul(outer, far.neg(), read(max(whole.sub(1), 0))),
      mul(select(cubic, inner.mul(before), sub(1, t)), read(whole)),
    ),
    add(mul(select(cubic, inner.mul(t).neg(), t), read(whole.add(1))), mul(outer, after, read(whole.add(2)))),
  );
}
