/** Gathers its input into large blocks and hands them to the writer. */
import { RECORDER, type Sound } from './protocol.ts';

declare function registerProcessor(name: string, processor: unknown): void;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}

const QUANTUM = 128;
const BLOCK_FRAMES = 128 * QUANTUM;

class Recorder extends AudioWorkletProcessor {
  private readonly channels: Float32Array[];
  private frames = 0;
  private writer: MessagePort | undefined;
  private started = false;
  private ended = false;

  constructor({ processorOptions }: AudioWorkletNodeOptions) {
    super();
    this.channels = Array.from({ length: processorOptions.channels }, () => new Float32Array(BLOCK_FRAMES));
    this.port.onmessage = ({ data }: MessageEvent<MessagePort | 'stop'>) => {
      if (data === 'stop') this.send(true);
      else this.writer = data;
    };
  }

  /** Posting copies the blocks, so the same ones are filled again and this thread collects no garbage. */
  private send(isLast: boolean): void {
    this.writer?.postMessage({ channels: this.channels, frames: this.frames, isLast } satisfies Sound);
    this.frames = 0;
    this.ended = isLast;
  }

  process([input]: Float32Array[][]): boolean {
    if (this.ended) return false;
    // The node runs for a moment before it is connected.
    this.started ||= input.length > 0;
    if (!this.started) return true;
    for (let c = 0; c < this.channels.length; c++) {
      if (input[c]) this.channels[c].set(input[c], this.frames);
      else this.channels[c].fill(0, this.frames, this.frames + QUANTUM);
    }
    this.frames += QUANTUM;
    if (this.frames === BLOCK_FRAMES) this.send(false);
    return true;
  }
}

registerProcessor(RECORDER, Recorder);
