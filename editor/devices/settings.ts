/** The user's choices of devices. Where storage is blocked they last until the page is closed. */
import { storeFields, storedObject } from '../shell/stored.ts';

/** A knob that moves a slider. */
export interface Binding {
  readonly device: string;
  readonly channel: number;
  readonly controller: number;
  /** How the slider is found again: see `placeOf`. */
  place: string;
}

export interface DeviceSettings {
  /** Audio devices by id; '' is the system's default. */
  input: string;
  output: string;
  /** The output's buffer, in milliseconds; 0 for the shortest that the device allows. */
  bufferMs: number;
  /** MIDI devices by name. */
  unlistedMidi: string[];
  midiOutput: string | undefined;
  bindings: Binding[];
}

export const BUFFERS_MS = [0, 40, 100];

const KEY = 'starling.devices';
const VERSION = 1;

const isText = (value: unknown): value is string => typeof value === 'string';

function isBinding(value: unknown): value is Binding {
  const { device, channel, controller, place } = { ...(value as Partial<Binding>) };
  return isText(device) && isText(place) && Number.isInteger(channel) && Number.isInteger(controller);
}

function read(): DeviceSettings {
  const { input, output, bufferMs, unlistedMidi, midiOutput, bindings } = storedObject(KEY);
  return {
    input: isText(input) ? input : '',
    output: isText(output) ? output : '',
    bufferMs: BUFFERS_MS.find((ms) => ms === bufferMs) ?? 0,
    unlistedMidi: Array.isArray(unlistedMidi) ? unlistedMidi.filter(isText) : [],
    midiOutput: isText(midiOutput) ? midiOutput : undefined,
    bindings: Array.isArray(bindings) ? bindings.filter(isBinding) : [],
  };
}

export const settings: Readonly<DeviceSettings> = read();

export function choose(choice: Partial<DeviceSettings>): void {
  Object.assign(settings, choice);
  storeFields(KEY, { ...choice, version: VERSION });
}
