/** Turns the events of `note`, `ccout` and `clockout` into messages, and sees that every note is ended. */
import type { Probe } from '../../src/compiler/program.ts';
import { BEATS_PER_BAR } from '../../src/limits.ts';
import { MIDI_EVENT, PULSES_PER_BEAT } from '../../src/units/devices/wiring.ts';
import type { Memory } from '../memory.ts';
import { STATUS, type MidiMessage } from './messages.ts';
import { cellOf } from './route.ts';

const NONE = -1;

interface Sender {
  readonly device: string;
  /** The note that it holds. */
  channel: number;
  key: number;
  /** Whether its clock has sent a start, and the last pulse. */
  started: boolean;
  pulse: number;
}

const within = (x: number, lo: number, hi: number): number => Math.max(lo, Math.min(hi, Math.round(x) || 0));

export class MidiOutput {
  /** Takes each message, in order. */
  send: (message: MidiMessage) => void = () => undefined;
  private readonly senders = new Map<number, Sender>();

  constructor(private readonly memory: Memory) {}

  /** Tells each node who it is, and ends what the nodes that have gone left sounding. */
  attach(probes: readonly Probe[], frame: number): void {
    const { cells } = this.memory;
    const present = new Set<number>();
    for (const probe of probes) {
      if (!['note', 'ccout', 'clockout'].includes(probe.kernel)) continue;
      const known = this.senders.get(probe.uid);
      // Its state has been cleared, so it no longer knows of its note.
      if (known && cells[cellOf(probe, 'sender')] !== probe.uid) this.endNote(known, frame);
      const device = probe.options.device as string;
      if (!known) this.senders.set(probe.uid, { device, channel: 0, key: NONE, started: false, pulse: NONE });
      cells[cellOf(probe, 'sender')] = probe.uid;
      present.add(probe.uid);
    }
    for (const [uid, sender] of this.senders) {
      if (present.has(uid)) continue;
      this.end(sender, frame);
      this.senders.delete(uid);
    }
  }

  /** Ends every note and stops every clock. */
  stop(frame: number): void {
    for (const sender of this.senders.values()) this.end(sender, frame);
  }

  /** Gives whether the event at `cells[at]` was MIDI. */
  take(cells: Float64Array, at: number): boolean {
    const kind = cells[at + 1];
    const sender = kind < 0 && kind >= MIDI_EVENT.pulse ? this.senders.get(cells[at + 2]) : undefined;
    if (!sender) return false;
    const frame = cells[at];
    const channel = within(cells[at + 3], 1, 16) - 1;
    if (kind === MIDI_EVENT.noteOn) this.startNote(sender, frame, channel, cells[at + 4], cells[at + 5]);
    else if (kind === MIDI_EVENT.noteOff) this.endNote(sender, frame);
    else if (kind === MIDI_EVENT.pulse) this.pulse(sender, frame, cells[at + 3]);
    else this.emit(sender, frame, STATUS.control | channel, within(cells[at + 4], 0, 127), cells[at + 5]);
    return true;
  }

  private emit({ device }: Sender, frame: number, ...bytes: number[]): void {
    this.send({ frame, device, bytes });
  }

  private startNote(sender: Sender, frame: number, channel: number, key: number, velocity: number): void {
    this.endNote(sender, frame);
    // A key has one note at a time, or the earlier note's end would cut the later short.
    for (const other of this.senders.values())
      if (other.key === key && other.channel === channel && other.device === sender.device)
        this.endNote(other, frame);
    sender.channel = channel;
    sender.key = key;
    this.emit(sender, frame, STATUS.noteOn | channel, key, velocity);
  }

  private endNote(sender: Sender, frame: number): void {
    if (sender.key === NONE) return;
    this.emit(sender, frame, STATUS.noteOff | sender.channel, sender.key, 0);
    sender.key = NONE;
  }

  private stopClock(sender: Sender, frame: number): void {
    if (sender.started) this.emit(sender, frame, STATUS.stop);
    sender.started = false;
  }

  private end(sender: Sender, frame: number): void {
    this.endNote(sender, frame);
    this.stopClock(sender, frame);
  }

  /** Much gear ignores song position, so a start on a bar line is the one sure way to line bars up. */
  private pulse(sender: Sender, frame: number, pulse: number): void {
    if (pulse !== sender.pulse + 1) this.stopClock(sender, frame);
    const onBar = pulse % (PULSES_PER_BEAT * BEATS_PER_BAR) === 0;
    if (onBar && !sender.started) {
      this.emit(sender, frame, STATUS.start);
      sender.started = true;
    }
    sender.pulse = pulse;
    this.send({ frame, device: sender.device, bytes: [STATUS.pulse], onBar });
  }
}
