/**
 * Remembers what every MIDI channel is doing, and writes it into the nodes that listen. Because the
 * memory is here and not in a node, a unit that an edit adds knows the knobs and the keys at once.
 */
import type { Probe } from '../../src/compiler/program.ts';
import { PLAYED_QUEUE } from '../../src/units/devices/wiring.ts';
import type { Memory } from '../memory.ts';
import { CONTROL, STATUS, type MidiMessage } from './messages.ts';
import { cellOf, hears, type Origin } from './route.ts';
import { assignVoices, skipEndedNotes, type Note } from './voices.ts';

/** The wheel and the pressure are kept beside the 128 controllers. */
const [WHEEL, PRESSURE, VALUES] = [128, 129, 130];

/** One channel of one device. */
interface Channel extends Origin {
  readonly number: number;
  unlisted: boolean | undefined;
  readonly values: Float64Array;
  /** When each value was last set, counted in messages; 0 for never. */
  readonly setAt: Float64Array;
}

interface Sounding extends Note {
  readonly channel: Channel;
  /** False once only the pedal holds it. */
  down: boolean;
}

export class MidiInput {
  private readonly channels: Channel[] = [];
  private notes: Sounding[] = [];
  private count = 0;
  private listeners: readonly Probe[] = [];

  constructor(private readonly memory: Memory) {}

  attach(probes: readonly Probe[]): void {
    this.listeners = probes.filter(({ kernel }) => ['cc', 'keys', 'played'].includes(kernel));
    this.refresh();
  }

  receive(message: MidiMessage): void {
    const [status, first, second] = message.bytes;
    this.count++;
    if (status === STATUS.reset) {
      for (const channel of this.channels) if (channel.device === message.device) this.silence(channel);
      return this.refresh();
    }
    const channel = this.channel(message);
    const kind = status & 0xf0;
    if (kind === STATUS.noteOn && second > 0) this.press(channel, first, second / 127);
    else if (kind === STATUS.noteOn || kind === STATUS.noteOff) this.lift(channel, first);
    else if (kind === STATUS.control) this.control(channel, first, second);
    else if (kind === STATUS.pressure) this.set(channel, PRESSURE, first / 127);
    else if (kind === STATUS.bend) {
      const offset = second * 128 + first - 8192;
      this.set(channel, WHEEL, offset / (offset > 0 ? 8191 : 8192));
    }
    this.refresh();
  }

  /** Drops the triggers of what was played and let go while the engine stood still. */
  skipBacklog(): void {
    const { cells } = this.memory;
    for (const probe of this.listeners) {
      if (probe.kernel === 'played') cells[cellOf(probe, 'read')] = cells[cellOf(probe, 'written')];
      if (probe.kernel === 'keys') skipEndedNotes(cells, probe);
    }
  }

  private channel({ device, unlisted, bytes }: MidiMessage): Channel {
    const number = (bytes[0] & 15) + 1;
    let channel = this.channels.find((known) => known.device === device && known.number === number);
    if (!channel) {
      channel = {
        device,
        number,
        unlisted,
        values: new Float64Array(VALUES),
        setAt: new Float64Array(VALUES),
      };
      this.channels.push(channel);
    }
    channel.unlisted = unlisted;
    return channel;
  }

  private set(channel: Channel, index: number, value: number): void {
    channel.values[index] = value;
    channel.setAt[index] = this.count;
  }

  private press(channel: Channel, key: number, velocity: number): void {
    this.lift(channel, key);
    this.notes = this.notes.filter((note) => note.channel !== channel || note.key !== key);
    this.notes.push({ number: this.count, key, velocity, channel, down: true });
    this.announce(channel, key, velocity);
  }

  /** Lets go of one key, or of all. */
  private lift(channel: Channel, key?: number): void {
    for (const note of this.notes) {
      if (note.channel !== channel || !note.down || note.key !== (key ?? note.key)) continue;
      note.down = false;
      this.announce(channel, note.key, 0);
    }
    this.dropUnheld();
  }

  private dropUnheld(): void {
    this.notes = this.notes.filter((note) => note.down || note.channel.values[CONTROL.sustain] >= 0.5);
  }

  private control(channel: Channel, number: number, value: number): void {
    this.set(channel, number, value / 127);
    if (number === CONTROL.allSoundOff) this.silence(channel);
    else if (number === CONTROL.resetControllers) this.resetControllers(channel);
    else if (number >= CONTROL.allNotesOff) this.lift(channel);
    else if (number === CONTROL.sustain) this.dropUnheld();
  }

  /** Knobs stay where they are: only what springs back is reset. */
  private resetControllers(channel: Channel): void {
    for (const index of [CONTROL.sustain, WHEEL, PRESSURE])
      if (channel.setAt[index]) this.set(channel, index, 0);
    this.dropUnheld();
  }

  private silence(channel: Channel): void {
    this.lift(channel);
    this.resetControllers(channel);
  }

  private announce(channel: Channel, key: number, velocity: number): void {
    const { cells } = this.memory;
    for (const probe of this.listeners) {
      if (probe.kernel !== 'played' || !hears(probe, channel, channel.number)) continue;
      const written = cells[cellOf(probe, 'written')]++;
      const slot = cellOf(probe, 'queue') + 2 * (written % PLAYED_QUEUE);
      cells[slot] = key;
      cells[slot + 1] = velocity;
      // In a flood the oldest events give way.
      const read = cellOf(probe, 'read');
      cells[read] = Math.max(cells[read], written + 1 - PLAYED_QUEUE);
    }
  }

  /** The value that was set last among the channels that a node hears. */
  private latest(probe: Probe, index: number, otherwise: number): number {
    let value = otherwise;
    let newest = 0;
    for (const channel of this.channels) {
      if (channel.setAt[index] <= newest || !hears(probe, channel, channel.number)) continue;
      value = channel.values[index];
      newest = channel.setAt[index];
    }
    return value;
  }

  private refresh(): void {
    const { cells } = this.memory;
    for (const probe of this.listeners) {
      if (probe.kernel === 'cc') {
        cells[cellOf(probe, 'received')] = this.latest(probe, cells[cellOf(probe, 'number')], -1);
        continue;
      }
      const notes = this.notes.filter(({ channel }) => hears(probe, channel, channel.number));
      if (probe.kernel === 'played') {
        cells[cellOf(probe, 'held')] = notes.filter((note) => note.down).length;
      } else {
        cells[cellOf(probe, 'wheel')] = this.latest(probe, WHEEL, 0);
        cells[cellOf(probe, 'pressure')] = this.latest(probe, PRESSURE, 0);
        assignVoices(cells, probe, notes, this.count);
      }
    }
  }
}
