import { unitsOf, type Sections } from '../../graph/unit.ts';
import * as clock from './clock.ts';
import * as drums from './drums.ts';
import * as dynamics from './dynamics.ts';
import * as effects from './effects.ts';
import * as envelopes from './envelopes.ts';
import * as pat from './pat.ts';
import * as pulses from './pulses.ts';
import * as scales from './scales.ts';
import * as sequences from './sequences.ts';
import * as voices from './voices.ts';

export const SECTIONS: Sections = {
  Clock: unitsOf(clock, pulses),
  Patterns: unitsOf(pat, sequences),
  Scales: unitsOf(scales),
  Envelopes: unitsOf(envelopes),
  Instruments: unitsOf(drums, voices),
  Effects: unitsOf(effects, dynamics),
};
