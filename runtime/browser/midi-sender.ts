/** Sends a piece's MIDI to ports, and remembers what each has been told so that nothing is left hanging. */
import { STATUS } from '../midi/messages.ts';
import type { TimedMidi } from './protocol.ts';

interface Told {
  readonly port: MIDIOutput;
  /** The note-offs that it is owed, by channel and key. */
  readonly owed: Map<number, number[]>;
  running: boolean;
}

export class MidiSender {
  /** By the device that the piece asked for. */
  private readonly told = new Map<string, Told>();
  private latest = 0;

  private transmit(port: MIDIOutput, bytes: readonly number[], at: number): void {
    // Ports sort by time, so a stamp that ran backwards could put a note's end before its start.
    this.latest = Math.max(this.latest, at);
    try {
      port.send([...bytes], this.latest);
    } catch {
      // It has just been unplugged; the change of state that follows tells the user.
    }
  }

  /** `at` is in `performance.now()`'s milliseconds. With no port, the message is dropped. */
  send(port: MIDIOutput | undefined, { device, bytes, onBar }: TimedMidi, at: number): void {
    if (this.told.get(device)?.port !== port) this.release(device);
    if (!port) return;
    if (!this.told.has(device)) this.told.set(device, { port, owed: new Map(), running: false });
    const told = this.told.get(device) as Told;
    const [status, key] = bytes;
    const [kind, channel] = [status & 0xf0, status & 15];
    if (kind === STATUS.noteOn) told.owed.set(channel * 128 + key, [STATUS.noteOff | channel, key, 0]);
    if (kind === STATUS.noteOff && !told.owed.delete(channel * 128 + key)) return;
    if (status === STATUS.stop && !told.running) return;
    // A port that was plugged in or allowed after the start gets one of its own.
    if (onBar && !told.running) this.transmit(port, [STATUS.start], at);
    if (onBar || status === STATUS.start || status === STATUS.stop) told.running = status !== STATUS.stop;
    this.transmit(port, bytes, at);
  }

  private release(device: string): void {
    const told = this.told.get(device);
    if (!told) return;
    for (const bytes of told.owed.values()) this.transmit(told.port, bytes, 0);
    if (told.running) this.transmit(told.port, [STATUS.stop], 0);
    this.told.delete(device);
  }

  /** Ends the notes and stops the clocks of every device, or of those whose port is no longer `current`. */
  silence(current?: (device: string) => MIDIOutput | undefined): void {
    for (const [device, { port }] of this.told) if (current?.(device) !== port) this.release(device);
  }
}
