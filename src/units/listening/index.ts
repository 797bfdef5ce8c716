import { unitsOf, type Sections } from '../../graph/unit.ts';
import * as analytic from './analytic.ts';
import * as events from './events.ts';
import * as form from './form.ts';
import * as level from './level.ts';
import * as logic from './logic.ts';
import * as maps from './maps.ts';
import * as plot from './plot.ts';
import * as responses from './responses.ts';
import * as spectrum from './spectrum.ts';
import * as texture from './texture.ts';

export const SECTIONS: Sections = {
  Listening: unitsOf(level, spectrum, texture, analytic, events, form, plot),
  Relating: unitsOf(maps, logic, responses),
};
