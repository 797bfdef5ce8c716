import { unitsOf, type Sections } from '../../graph/unit.ts';
import * as input from './input.ts';
import * as midiIn from './midi-in.ts';
import * as midiOut from './midi-out.ts';

export const SECTIONS: Sections = {
  'Input and samples': unitsOf(input),
  MIDI: unitsOf(midiIn, midiOut),
};
