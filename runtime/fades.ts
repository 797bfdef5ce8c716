/** Times the fades that programs read, and knows when each ends. */
import type { FadeOrder } from '../src/compiler/program.ts';
import { CELL } from '../src/compiler/statement.ts';
import { FADE_SLOTS, HOST } from '../src/dsp/memory-map.ts';

export class FadeClock {
  /** The frame at which all fades of the latest plan are over. */
  end = 0;
  private readonly ids = new Float64Array(FADE_SLOTS);
  private readonly ends = new Float64Array(FADE_SLOTS);
  private readonly reported = new Uint8Array(FADE_SLOTS).fill(1);

  start(orders: readonly FadeOrder[], frame: number, cells: Float64Array): void {
    this.end = frame;
    for (const { fade, slot, frames } of orders) {
      const cell = HOST.fades.address / CELL + 3 * slot;
      const isNew = this.ids[slot] !== fade;
      if (isNew || frame + frames < this.ends[slot]) {
        const progress = isNew ? 0 : cells[cell + 1] + (frame - cells[cell]) * cells[cell + 2];
        cells[cell] = frame;
        cells[cell + 1] = progress;
        // A hair fast, so that rounding cannot leave it short of 1 at its end.
        cells[cell + 2] = ((1 - progress) / frames) * (1 + 1e-12);
        this.ids[slot] = fade;
        this.ends[slot] = frame + frames;
        this.reported[slot] = 0;
      }
      this.end = Math.max(this.end, this.ends[slot]);
    }
  }

  /** Fades that have ended since the last call. */
  takeEnded(frame: number): number[] {
    const ended: number[] = [];
    for (let slot = 0; slot < FADE_SLOTS; slot++) {
      if (this.reported[slot] || this.ends[slot] > frame) continue;
      this.reported[slot] = 1;
      ended.push(this.ids[slot]);
    }
    return ended;
  }
}
