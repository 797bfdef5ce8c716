/** Writes timed messages as a standard MIDI file, whose tempo map keeps them on the piece's beats. */
import { writeMidi, type MidiEvent } from 'midi-file';
import { STATUS, type MidiMessage } from './messages.ts';
import type { MidiScore } from './read-file.ts';

const TICKS_PER_BEAT = 1920;
/** A file cannot stand still or race, so past these its beats part from the piece's; its times stay right. */
const [SLOWEST_BPM, FASTEST_BPM] = [20, 2000];

interface Anchor {
  readonly tick: number;
  readonly seconds: number;
  readonly microseconds: number;
}

interface Placed {
  readonly tick: number;
  readonly event: MidiEvent;
}

const tickAt = (anchor: Anchor, seconds: number): number =>
  anchor.tick + Math.round(((seconds - anchor.seconds) * 1e6 * TICKS_PER_BEAT) / anchor.microseconds);

/** Each anchor has the time that a reader will work out for it, so that rounding never adds up. */
function tempoMap(tempos: MidiScore['tempos'], sr: number): Anchor[] {
  const anchors: Anchor[] = [];
  for (const { frame, bpm } of tempos) {
    const microseconds = Math.round(6e7 / Math.max(SLOWEST_BPM, Math.min(FASTEST_BPM, bpm)));
    const last = anchors.at(-1);
    if (last?.microseconds === microseconds) continue;
    const tick = last ? Math.max(last.tick, tickAt(last, frame / sr)) : 0;
    const seconds = last ? last.seconds + ((tick - last.tick) * last.microseconds) / 1e6 / TICKS_PER_BEAT : 0;
    anchors.push({ tick, seconds, microseconds });
  }
  return anchors;
}

function eventOf({ bytes: [status, first, second] }: MidiMessage): MidiEvent {
  const common = { deltaTime: 0, channel: status & 15 };
  if ((status & 0xf0) === STATUS.control)
    return { ...common, type: 'controller', controllerType: first, value: second };
  const note = { ...common, noteNumber: first, velocity: second };
  return (status & 0xf0) === STATUS.noteOn ? { ...note, type: 'noteOn' } : { ...note, type: 'noteOff' };
}

function track(events: readonly Placed[], end: number): MidiEvent[] {
  const ordered = [...events].sort((a, b) => a.tick - b.tick);
  const last = Math.max(end, ordered.at(-1)?.tick ?? 0);
  ordered.push({ tick: last, event: { deltaTime: 0, meta: true, type: 'endOfTrack' } });
  return ordered.map(({ tick, event }, i) => ({ ...event, deltaTime: tick - (ordered[i - 1]?.tick ?? 0) }));
}

/** Type 0 if everything goes to one channel of one device; otherwise type 1, with a track for each. */
export function writeMidiFile({ messages, tempos }: MidiScore, sr: number, frames: number): Uint8Array {
  const anchors = tempoMap(tempos, sr);
  let current = 0;
  const tickOf = (frame: number): number => {
    while (anchors[current + 1]?.seconds <= frame / sr) current++;
    return tickAt(anchors[current], frame / sr);
  };
  const parts = new Map<string, Placed[]>();
  // A file has no clock messages: its tempo map takes their place.
  for (const message of messages.filter(({ bytes }) => bytes[0] < 0xf0).sort((a, b) => a.frame - b.frame)) {
    const text = `${message.device} channel ${(message.bytes[0] & 15) + 1}`.trim();
    if (!parts.has(text))
      parts.set(text, [{ tick: 0, event: { deltaTime: 0, meta: true, type: 'trackName', text } }]);
    parts.get(text)?.push({ tick: tickOf(message.frame), event: eventOf(message) });
  }
  const conductor = anchors.map(({ tick, microseconds }): Placed => ({
    tick,
    event: { deltaTime: 0, meta: true, type: 'setTempo', microsecondsPerBeat: microseconds },
  }));
  const ordered = [...parts].sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }));
  const all = [conductor, ...ordered.map(([, events]) => events)];
  const tracks = (parts.size > 1 ? all : [all.flat()]).map((events) => track(events, tickOf(frames)));
  const header = {
    format: parts.size > 1 ? 1 : 0,
    numTracks: tracks.length,
    ticksPerBeat: TICKS_PER_BEAT,
  } as const;
  return Uint8Array.from(writeMidi({ header, tracks }));
}
