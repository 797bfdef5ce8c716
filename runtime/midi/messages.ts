/** The parts of MIDI 1.0 that Starling speaks. */

export const STATUS = {
  noteOff: 0x80,
  noteOn: 0x90,
  control: 0xb0,
  pressure: 0xd0,
  bend: 0xe0,
  songPosition: 0xf2,
  pulse: 0xf8,
  start: 0xfa,
  continue: 0xfb,
  stop: 0xfc,
  reset: 0xff,
} as const;

export const CONTROL = { sustain: 64, allSoundOff: 120, resetControllers: 121, allNotesOff: 123 } as const;

export interface MidiMessage {
  /** When it happens, in the engine's frames. A clock pulse may fall between two. */
  readonly frame: number;
  /** Coming in, the device's name; going out, what the piece asked for, or '' for the default. */
  readonly device: string;
  readonly bytes: readonly number[];
  /** Coming in: the user has switched this device off, so only a unit that names it hears it. */
  readonly unlisted?: boolean;
  /** Going out: a clock pulse that begins a bar. */
  readonly onBar?: boolean;
}

/** Stands for the name of a MIDI file, which answers to every name. */
export const ANY_DEVICE = '*';
