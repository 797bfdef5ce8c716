/** The audio thread's end of MIDI: between the engine's frames and the context's time. */
import type { Engine } from '../engine.ts';
import type { TimedMidi } from './protocol.ts';

export class MidiLink {
  /** The plan that is playing, by which the page decides whether a message may go out. */
  plan = 0;
  private outbox: (TimedMidi & { plan: number })[] = [];
  /** The context's time at the engine's frame 0, which moves on while the engine stands still. */
  private origin = 0;

  constructor(private readonly engine: Engine) {
    const { sr } = engine.options;
    const latency = engine.master?.latency ?? 0;
    engine.midi.output.send = ({ frame, device, bytes, onBar }) =>
      this.outbox.push({ device, bytes, onBar, time: this.origin + (frame + latency) / sr, plan: this.plan });
  }

  /** Call before rendering a block, or passing over one, with the context's time. */
  beginBlock(time: number): void {
    this.origin = time - this.engine.frame / this.engine.options.sr;
  }

  /** `now` is the context's time at the next block. */
  receive({ time, ...message }: TimedMidi, now: number): void {
    const { frame, master, midi, options } = this.engine;
    midi.receive({ ...message, frame: frame + (time - now) * options.sr - (master?.latency ?? 0) }, frame);
  }

  /** What is to go out, if anything. */
  take(): (TimedMidi & { plan: number })[] | undefined {
    if (!this.outbox.length) return undefined;
    const messages = this.outbox;
    this.outbox = [];
    return messages;
  }
}
