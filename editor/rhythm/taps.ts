/** Turns taps into a tempo. */

/** A longer pause, in milliseconds, starts a new count. */
const PAUSE_MS = 2000;
/** Anything quicker is a key repeating or bouncing. */
const QUICKEST_MS = 120;
const MOST_TAPS = 16;
/** A gap that differs from the tempo so far by more than this factor means a new tempo. */
const CHANGE = 1.4;
export const LEAST_TAPS = 4;

/** The slope of the line that best fits the times. */
function periodOf(times: readonly number[]): number {
  const n = times.length;
  const moment = times.reduce((sum, time, i) => sum + (time - times[0]) * (i - (n - 1) / 2), 0);
  return moment / ((n * (n * n - 1)) / 12);
}

export class Taps {
  private times: number[] = [];
  private last = -Infinity;

  get count(): number {
    return this.times.length;
  }

  /** Gives the tempo, to the nearest beat a minute, once there are enough taps. */
  tap(ms: number): number | undefined {
    const gap = ms - this.last;
    this.last = ms;
    if (gap < QUICKEST_MS) return undefined;
    const change = this.count > 1 ? gap / periodOf(this.times) : 1;
    if (gap > PAUSE_MS || change > CHANGE || change < 1 / CHANGE) this.times = [];
    this.times = [...this.times, ms].slice(-MOST_TAPS);
    return this.count < LEAST_TAPS ? undefined : Math.round(60_000 / periodOf(this.times));
  }
}
