/**
 * The page's end of the worklet's regular reports. Each message that the audio thread receives leaves it garbage,
 * whose collection can cost a dropout, so reports are ordered many at a time. When nobody reads them, they stop.
 */
import type { Status, ToWorklet } from './protocol.ts';

const ORDER = 64;

export class Reports {
  private unread: Status | undefined;
  private owed = 0;
  private paceMs = 0;

  constructor(private readonly tell: (message: ToWorklet) => void) {}

  receive(status: Status): void {
    const { unread = status } = this;
    this.owed--;
    this.unread = {
      ...status,
      peak: Math.max(status.peak, unread.peak),
      limiterGain: Math.min(status.limiterGain, unread.limiterGain),
      load: (status.load + unread.load) / 2,
    };
  }

  /** What has come since the last call, if anything. More will come about `paceMs` apart. */
  take(paceMs: number): Status | undefined {
    if (this.owed < ORDER / 4 || paceMs < this.paceMs / 2) {
      [this.owed, this.paceMs] = [ORDER, paceMs];
      this.tell({ type: 'reports', count: ORDER, seconds: paceMs / 1000 });
    }
    const { unread } = this;
    this.unread = undefined;
    return unread;
  }
}
