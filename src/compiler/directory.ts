/** Where a program keeps each node's state, and how that state moves to another program. */
import type { Region } from '../dsp/memory-map.ts';
import type { Moves } from './program.ts';
import { CELL } from './statement.ts';

/** One named piece of state, for every channel of a batch. */
export interface Slot {
  /** In bytes from the program's base. */
  readonly offset: number;
  readonly length: number;
  /** Cells from one channel's to the next's. */
  readonly stride: number;
  /** Starts afresh at each evaluation. */
  readonly control: boolean;
}

export interface Tenancy {
  /** By channel. */
  readonly uids: readonly number[];
  readonly slots: Map<string, Slot>;
}

export class Directory {
  private readonly homes = new Map<number, { tenancy: Tenancy; lane: number }>();

  constructor(
    readonly base: number,
    readonly tenancies: readonly Tenancy[],
  ) {
    for (const tenancy of tenancies)
      tenancy.uids.forEach((uid, lane) => this.homes.set(uid, { tenancy, lane }));
  }

  find(uid: number, name: string): Region | undefined {
    const home = this.homes.get(uid);
    const slot = home?.tenancy.slots.get(name);
    return (
      slot &&
      home && { address: this.base + slot.offset + home.lane * slot.stride * CELL, length: slot.length }
    );
  }

  /** The copies that bring state from `source` here. `heirs` names nodes that start from another's state. */
  movesFrom(source: Directory, heirs: ReadonlyMap<number, number>, withControls: boolean): Moves {
    const moves: number[] = [];
    for (const { uids, slots } of this.tenancies) {
      for (const [name, slot] of slots) {
        if (slot.control && !withControls) continue;
        uids.forEach((uid, lane) => {
          const old = source.find(heirs.get(uid) ?? uid, name);
          if (!old) return;
          const [from, to] = [old.address / CELL, (this.base + slot.offset) / CELL + lane * slot.stride];
          const count = Math.min(old.length, slot.length);
          const end = moves.length;
          const run = moves[end - 1];
          if (moves[end - 3] + run === from && moves[end - 2] + run === to) moves[end - 1] += count;
          else moves.push(from, to, count);
        });
      }
    }
    return Int32Array.from(moves);
  }
}
