/** Reads a standard MIDI file into timed messages. */
import { parseMidi, type MidiData, type MidiEvent } from 'midi-file';
import { ANY_DEVICE, STATUS, type MidiMessage } from './messages.ts';

export interface MidiScore {
  readonly messages: readonly MidiMessage[];
  /** Starts with the tempo at frame 0. */
  readonly tempos: readonly { readonly frame: number; readonly bpm: number }[];
}

const DEFAULT_MICROSECONDS = 500_000;

function bytesOf(event: MidiEvent): number[] | undefined {
  switch (event.type) {
    case 'noteOn':
    case 'noteOff':
      return [STATUS[event.type] | event.channel, event.noteNumber, event.velocity];
    case 'controller':
      return [STATUS.control | event.channel, event.controllerType, event.value];
    case 'channelAftertouch':
      return [STATUS.pressure | event.channel, event.amount];
    case 'pitchBend':
      return [STATUS.bend | event.channel, (event.value + 8192) & 127, (event.value + 8192) >> 7];
    default:
      return undefined;
  }
}

function parse(bytes: Uint8Array): MidiData {
  if (String.fromCharCode(...bytes.subarray(0, 4)) !== 'MThd') throw new Error('it is not a MIDI file');
  let data: MidiData;
  try {
    data = parseMidi(bytes);
  } catch {
    throw new Error('it is a damaged MIDI file');
  }
  if (data.header.format > 1)
    throw new Error(`it is of type ${data.header.format}, and only 0 and 1 are read`);
  const broken = (event: MidiEvent): boolean =>
    Boolean(
      bytesOf(event)
        ?.slice(1)
        .some((byte) => !(byte < 128)),
    ) ||
    (event.type === 'setTempo' && !event.microsecondsPerBeat);
  const whole = (track: MidiEvent[]): boolean => track.at(-1)?.type === 'endOfTrack' && !track.some(broken);
  const { ticksPerBeat, ticksPerFrame, numTracks } = data.header;
  if (data.tracks.length < numTracks || !data.tracks.every(whole) || !(ticksPerBeat || ticksPerFrame))
    throw new Error('it is a damaged MIDI file');
  return data;
}

/** Throws an error whose message is the reason, as in "it is not a MIDI file". */
export function readMidiFile(bytes: Uint8Array, sr: number): MidiScore {
  const { header, tracks } = parse(bytes);
  const events = tracks.flatMap((track) => {
    let tick = 0;
    return track.map((event) => ({ event, tick: (tick += event.deltaTime) }));
  });
  const { ticksPerBeat, framesPerSecond = 0, ticksPerFrame = 0 } = header;
  const filmRate = framesPerSecond === 29 ? 30_000 / 1001 : framesPerSecond;
  const tickSeconds = (microseconds: number): number =>
    ticksPerBeat ? microseconds / 1e6 / ticksPerBeat : 1 / (filmRate * ticksPerFrame);

  const messages: MidiMessage[] = [];
  const tempos = [{ frame: 0, bpm: 6e7 / DEFAULT_MICROSECONDS }];
  let anchor = { tick: 0, seconds: 0, microseconds: DEFAULT_MICROSECONDS };
  for (const { event, tick } of events.sort((a, b) => a.tick - b.tick)) {
    const seconds = anchor.seconds + (tick - anchor.tick) * tickSeconds(anchor.microseconds);
    const frame = Math.round(seconds * sr);
    const message = bytesOf(event);
    if (message) messages.push({ frame, device: ANY_DEVICE, bytes: message });
    if (event.type !== 'setTempo') continue;
    anchor = { tick, seconds, microseconds: event.microsecondsPerBeat };
    tempos.push({ frame, bpm: 6e7 / event.microsecondsPerBeat });
  }
  return { messages, tempos };
}
