/** Converts between the audio context's time and the page's, for the moment at which sound is heard. */

/** Each reading wobbles, so the offset follows them over about this long. */
const SMOOTHING_MS = 500;
/** A larger step is no wobble: the context has paused, dropped out or changed device. */
const JUMP_MS = 15;

export type AudioTimes = Pick<AudioContext, 'currentTime' | 'getOutputTimestamp' | 'outputLatency'>;

export class AudioClock {
  private offset = NaN;
  private readAt = 0;

  constructor(
    private readonly context: AudioTimes,
    private readonly now: () => number = () => performance.now(),
  ) {}

  /** The two clocks have crystals of their own, so the offset is measured afresh each time. */
  private measure(): number {
    const { context } = this;
    const now = this.now();
    const { contextTime, performanceTime } = context.getOutputTimestamp();
    const reading =
      contextTime && performanceTime
        ? performanceTime - contextTime * 1000
        : now + ((context.outputLatency || 0) - context.currentTime) * 1000;
    const share = 1 - Math.exp((this.readAt - now) / SMOOTHING_MS);
    const near = Math.abs(reading - this.offset) < JUMP_MS;
    this.offset = near ? this.offset + (reading - this.offset) * share : reading;
    this.readAt = now;
    return this.offset;
  }

  /** From the context's seconds to `performance.now()`'s milliseconds. */
  toPage(seconds: number): number {
    return seconds * 1000 + this.measure();
  }

  toAudio(milliseconds: number): number {
    return (milliseconds - this.measure()) / 1000;
  }
}
