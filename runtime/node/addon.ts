import type { OfflinePlayer } from '../offline.ts';

/** Something that feeds a render or takes from it, such as an input file. */
export interface Addon {
  /** Before each stretch: may shorten it by giving a smaller count of frames. A stretch never spans a swap. */
  before?(player: OfflinePlayer, frames: number): number | undefined;
  /** What `input()` hears in the stretch. */
  inputs?(frame: number, frames: number): Float32Array[];
  after?(player: OfflinePlayer, frames: number): void | Promise<void>;
  finish?(player: OfflinePlayer): void | Promise<void>;
}
