/** One loop over the samples of a block, as it is being traced. */
import { BLOCK, HOST } from '../dsp/memory-map.ts';
import { fract, fromMask, maskOf, raw, type Address, type Val } from '../dsp/value.ts';
import { workAhead, workOnce } from './hoist.ts';
import type { Lanes } from './lanes.ts';
import type { Layout } from './layout.ts';
import { split } from './split.ts';
import {
  CELL,
  FRAMES,
  absolute,
  cellsOf,
  int,
  loadOne,
  loadPair,
  newLoop,
  pin,
  vectorLocal,
  type Statement,
} from './statement.ts';

/** Registers that a sample loop may tie up, and how many of them for state; constants get the rest. */
const [REGISTERS, FOR_STATE] = [10, 8];

export class Pass {
  readonly loop = newLoop(raw('i32.mul', FRAMES, int(CELL)), CELL);
  private readonly fetched = new Map<Address, Val>();
  /** The block of each single channel that comes from an earlier pass. */
  private readonly rows = new Map<Val, Address>();
  private readonly periods = new Map<number, Val>();
  private readonly registers = new Map<number, Val>();
  private readonly opening: Statement[] = [];
  private readonly closing: Statement[] = [];

  /** The byte offset of this sample in a block that is `width` channels wide. */
  index(width: number): Val {
    return width === 1 ? this.loop.counter : raw('i32.mul', this.loop.counter, int(width));
  }

  frame(): Val {
    return loadOne(absolute(HOST.frame.address)).add(cellsOf(this.loop.counter));
  }

  /** Worked out once for each sample, whichever kernels ask. */
  every(frames: number): Val {
    if (!this.periods.has(frames)) {
      const share = 1 / frames;
      const due = fract(this.frame().add(0.5).mul(share)).lt(share);
      const statements: Statement[] = [];
      this.periods.set(frames, fromMask(pin(statements, maskOf(due))));
      this.loop.body.unshift(...statements);
    }
    return this.periods.get(frames) as Val;
  }

  /** This sample of a block of one or two channels that an earlier pass has written. */
  fetch(row: Address, width: number): Val {
    let value = this.fetched.get(row);
    if (value) return value;
    value = (width === 1 ? loadOne : loadPair)(row, this.index(width));
    this.fetched.set(row, value);
    if (width === 1) this.rows.set(value, row);
    return value;
  }

  /** The local that stands for a cell of state during the block, while there are registers to spare. */
  register(address: Address, lanes: Lanes): Val | undefined {
    const { registers } = this;
    if (registers.has(address.offset) || registers.size === FOR_STATE) return registers.get(address.offset);
    const target = vectorLocal();
    registers.set(address.offset, target);
    this.opening.push({ kind: 'set', target, value: lanes.load(address) });
    this.closing.push(lanes.store(address, target));
    return target;
  }

  /** Its statements, once every pass has been traced. */
  finish(layout: Layout): Statement[] {
    const { ahead, main } = workAhead(this.loop, this.rows, layout);
    const outer = new Set(this.rows.keys());
    const body = main.body.flatMap((statement): Statement[] => {
      if (statement.kind === 'let' || statement.kind === 'alias') outer.add(statement.target);
      if (statement.kind !== 'loop' || !statement.overChannels) return [statement];
      const once = workOnce(statement, outer);
      return [...once.before, ...split(once.main, statement.end.numbers[0] / CELL, outer, layout)];
    });
    const spareRegisters = body.some(({ kind }) => kind === 'loop') ? 0 : REGISTERS - this.registers.size;
    return [
      ...(ahead ? split(ahead, BLOCK, new Set(this.rows.keys()), layout) : []),
      ...this.opening,
      { ...main, body, spareRegisters },
      ...this.closing,
    ];
  }
}
