/** The last stage before the speakers: a DC blocker and a lookahead limiter, linked across channels. */

/** −1 dBFS, less a hair so that rounding to single precision cannot pass it. */
export const CEILING = 10 ** (-1 / 20) * (1 - 1e-7);
const DC_HZ = 4;
const LOOKAHEAD_SECONDS = 0.0015;
/** Longer than half a cycle of deep bass, so that the gain does not ride the waveform. */
const HOLD_SECONDS = 0.025;
const RELEASE_SECONDS = 0.08;

export class Master {
  /** The delay that it adds, in frames. */
  readonly latency: number;
  /** The highest output and the lowest gain since they were last reset. */
  peak = 0;
  leastGain = 1;

  private readonly pole: number;
  private readonly release: number;
  private readonly hold: number;
  private readonly lastIn: Float64Array;
  private readonly lastOut: Float64Array;
  private readonly delayed: Float64Array;
  private readonly gains: Float64Array;
  // A queue of rising gains with the frames they were needed at: its head is the least of the last `hold` frames.
  private readonly needs: Float64Array;
  private readonly times: Float64Array;
  private head = 0;
  private queued = 0;
  /** A field, because a double passed to a function may be allocated. */
  private needed = 1;
  private envelope = 1;
  private gainSum: number;
  private cursor = 0;
  private frame = 0;

  constructor(
    sr: number,
    private readonly channels: number,
  ) {
    const window = Math.round(LOOKAHEAD_SECONDS * sr);
    this.latency = window - 1;
    this.pole = Math.exp((-2 * Math.PI * DC_HZ) / sr);
    this.release = 1 - Math.exp(-1 / (RELEASE_SECONDS * sr));
    this.hold = window + Math.round(HOLD_SECONDS * sr);
    this.lastIn = new Float64Array(channels);
    this.lastOut = new Float64Array(channels);
    this.delayed = new Float64Array(channels * window);
    this.gains = new Float64Array(window).fill(1);
    this.gainSum = window;
    this.needs = new Float64Array(this.hold + 1);
    this.times = new Float64Array(this.hold + 1);
  }

  /** Notes the gain that this frame needs, and forgets those that have been held long enough. */
  private track(): void {
    const { needs, times, needed } = this;
    if (this.queued && times[this.head] <= this.frame - this.hold) {
      this.head = (this.head + 1) % needs.length;
      this.queued--;
    }
    if (needed < 1) {
      while (this.queued && needs[(this.head + this.queued - 1) % needs.length] >= needed) this.queued--;
      const tail = (this.head + this.queued++) % needs.length;
      needs[tail] = needed;
      times[tail] = this.frame;
    }
    this.frame++;
  }

  /** Processes `frames` frames in place, from `offset` on. */
  process(buffers: readonly Float32Array[], offset: number, frames: number): void {
    const { channels, lastIn, lastOut, delayed, gains, pole } = this;
    for (let i = offset; i < offset + frames; i++) {
      const { cursor } = this;
      let loudest = 0;
      for (let c = 0; c < channels; c++) {
        const sample = buffers[c][i];
        const x = sample - sample === 0 ? sample : 0;
        const y = (x - lastIn[c]) * (0.5 + 0.5 * pole) + pole * lastOut[c];
        lastIn[c] = x;
        lastOut[c] = Math.abs(y) < 1e-30 ? 0 : y;
        delayed[cursor * channels + c] = y;
        loudest = Math.max(loudest, Math.abs(y));
      }
      this.needed = loudest > CEILING ? CEILING / loudest : 1;
      if (this.queued || loudest > CEILING) this.track();
      const least = this.queued ? this.needs[this.head] : 1;
      this.envelope = Math.min(least, this.envelope + (1 - this.envelope) * this.release);
      // Averaging over the lookahead turns each drop into a ramp that ends as its peak comes out.
      this.gainSum += this.envelope - gains[cursor];
      gains[cursor] = this.envelope;
      const gain = this.gainSum / gains.length;
      this.cursor = cursor + 1 === gains.length ? 0 : cursor + 1;
      for (let c = 0; c < channels; c++) {
        const y = Math.max(-CEILING, Math.min(CEILING, delayed[this.cursor * channels + c] * gain));
        buffers[c][i] = y;
        this.peak = Math.max(this.peak, Math.abs(y));
      }
      this.leastGain = Math.min(this.leastGain, gain);
    }
  }
}
