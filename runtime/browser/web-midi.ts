/** Joins a player to the ports of Web MIDI, as they come and go. */
import { matchesDevice } from '../../src/units/devices/wiring.ts';
import { STATUS } from '../midi/messages.ts';
import type { AudioClock } from './audio-clock.ts';
import { MidiSender } from './midi-sender.ts';
import type { TimedMidi } from './protocol.ts';

const [SYSTEM_EXCLUSIVE, ACTIVE_SENSING] = [0xf0, 0xfe];
/** Linux always has this port, and it only feeds a piece's notes back to it. */
const LOOPBACK = /midi through/i;

/** By name, because ids differ between browsers and after replugging. */
export interface MidiChoices {
  /** Inputs that only a unit which names them hears. */
  readonly unlisted: readonly string[];
  /** The default output; undefined means the first. */
  readonly output?: string;
}

export interface MidiListener {
  message(message: TimedMidi): void;
  /** A port has been plugged in or unplugged. */
  changed(): void;
}

const nameOf = (port: MIDIPort): string => port.name ?? port.id;

function connected<P extends MIDIPort>(ports: { forEach(visit: (port: P) => void): void }): P[] {
  const list: P[] = [];
  ports.forEach((port) => port.state === 'connected' && list.push(port));
  return list;
}

export class WebMidi {
  private readonly sender = new MidiSender();
  private inputs: MIDIInput[] = [];
  private outputs: MIDIOutput[] = [];

  constructor(
    private readonly access: MIDIAccess,
    private readonly clock: AudioClock,
    private readonly listener: MidiListener,
    private choices: MidiChoices = { unlisted: [] },
  ) {
    access.onstatechange = () => {
      this.survey();
      listener.changed();
    };
    this.survey();
  }

  get inputNames(): string[] {
    return this.inputs.map(nameOf);
  }

  get outputNames(): string[] {
    return this.outputs.map(nameOf);
  }

  choose(choices: MidiChoices): void {
    for (const name of choices.unlisted) if (!this.choices.unlisted.includes(name)) this.letGo(name);
    this.choices = choices;
    this.sender.silence((device) => this.outputFor(device));
  }

  /** The port for a name in a piece, where '' is the default. A chosen port that is away has no stand-in. */
  outputFor(device: string): MIDIOutput | undefined {
    const wanted = device || this.choices.output;
    if (wanted === undefined) return this.outputs.find((port) => !LOOPBACK.test(nameOf(port)));
    const exact = this.outputs.find((port) => nameOf(port) === wanted);
    return exact ?? this.outputs.find((port) => device && matchesDevice(device, nameOf(port)));
  }

  send(message: TimedMidi): void {
    this.sender.send(this.outputFor(message.device), message, this.clock.toPage(message.time));
  }

  /** Ends every note that has been sent, and stops every clock. */
  silence(): void {
    this.sender.silence();
  }

  private survey(): void {
    const inputs = connected<MIDIInput>(this.access.inputs);
    for (const port of this.inputs) if (!inputs.includes(port)) this.letGo(nameOf(port));
    for (const port of inputs) port.onmidimessage ??= (event) => this.receive(nameOf(port), event);
    this.inputs = inputs;
    this.outputs = connected<MIDIOutput>(this.access.outputs);
    this.sender.silence((device) => this.outputFor(device));
  }

  /** The keys of a device that has gone will never come up by themselves. */
  private letGo(device: string): void {
    this.listener.message({ device, bytes: [STATUS.reset], time: 0 });
  }

  private receive(device: string, { data, timeStamp }: MIDIMessageEvent): void {
    if (!data?.length || data[0] === SYSTEM_EXCLUSIVE || data[0] === ACTIVE_SENSING) return;
    const unlisted = this.choices.unlisted.includes(device);
    this.listener.message({ device, unlisted, bytes: [...data], time: this.clock.toAudio(timeStamp) });
  }
}
