/** What the device units and the hosts that serve them have to agree on. */

/** The values of a kernel's `needs`. */
export const NEEDS = {
  input: 'input',
  /** Heard if the user has switched the microphone on, but never a reason to ask for it. */
  optionalInput: 'optional input',
  midiIn: 'midi in',
  midiOut: 'midi out',
} as const;

/** Which messages a node hears, or where its own go. Channel 0 is every channel; device '' is the default. */
export type Route = { readonly channel: number; readonly device: string };

/** The first field of the events that MIDI kernels emit. The second is the node's `sender` cell. */
export const MIDI_EVENT = { noteOn: -1, noteOff: -2, control: -3, pulse: -4 } as const;

export const PULSES_PER_BEAT = 24;
/** `played` holds this many events that it has not given out yet, each a key and a velocity. */
export const PLAYED_QUEUE = 64;

/** Names are matched by any part, in either case. */
export const matchesDevice = (wanted: string, name: string): boolean =>
  name.toLowerCase().includes(wanted.toLowerCase());
