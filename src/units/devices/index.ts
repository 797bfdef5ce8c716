import { unitsOf, type Sections } from '../../graph/unit.ts';
import * as cloud from './cloud.ts';
import * as input from './input.ts';
import * as midiIn from './midi-in.ts';
import * as midiOut from './midi-out.ts';
import * as sample from './sample.ts';

export const SECTIONS: Sections = {
  'Input and samples': unitsOf(input, sample, cloud),
  MIDI: unitsOf(midiIn, midiOut),
};
