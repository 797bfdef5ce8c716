/** The engine's MIDI, the same under a browser and under the command line. */
import type { Probe } from '../../src/compiler/program.ts';
import type { Memory } from '../memory.ts';
import type { Transport } from '../transport.ts';
import { ClockFollower } from './clock.ts';
import { MidiInput } from './input.ts';
import { STATUS, type MidiMessage } from './messages.ts';
import { MidiOutput } from './output.ts';

export class Midi {
  readonly output: MidiOutput;
  readonly clock: ClockFollower;
  readonly input: MidiInput;
  private readonly scheduled: MidiMessage[] = [];

  constructor(memory: Memory, transport: Transport, sr: number) {
    this.input = new MidiInput(memory);
    this.output = new MidiOutput(memory);
    this.clock = new ClockFollower(transport, sr);
  }

  /** Acts on a message at once; `frame` is the engine's next. */
  receive(message: MidiMessage, frame: number): void {
    const [status] = message.bytes;
    if (status < 0xf0 || status === STATUS.reset) this.input.receive(message);
    else this.clock.receive(message, frame);
  }

  /** Holds a message until its frame. Messages must be scheduled in order. */
  schedule(message: MidiMessage): void {
    this.scheduled.push(message);
  }

  /** Delivers what is due, and gives the frames until more is. */
  advance(frame: number): number {
    const { scheduled } = this;
    while (scheduled.length && scheduled[0].frame <= frame)
      this.receive(scheduled.shift() as MidiMessage, frame);
    this.clock.watch(frame);
    return scheduled.length ? Math.ceil(scheduled[0].frame - frame) : Infinity;
  }

  /** Call whenever the program or its state has been replaced. */
  attach(probes: readonly Probe[], frame: number): void {
    this.input.attach(probes);
    this.output.attach(probes, frame);
    this.clock.attach(probes);
  }
}
