import { unitsOf, type Sections } from '../../graph/unit.ts';
import * as clock from './clock.ts';
import * as envelopes from './envelopes.ts';
import * as pulses from './pulses.ts';
import * as scales from './scales.ts';
import * as sequences from './sequences.ts';

export const SECTIONS: Sections = {
  Clock: unitsOf(clock, pulses),
  Patterns: unitsOf(sequences),
  Scales: unitsOf(scales),
  Envelopes: unitsOf(envelopes),
};
