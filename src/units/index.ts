/** The registry. Every unit that one of these modules exports is in scope in every piece. */
import { unitsOf, type Sections, type Unit } from '../graph/unit.ts';
import * as controls from './controls.ts';
import * as delays from './delays.ts';
import * as filters from './filters.ts';
import * as mapping from './mapping.ts';
import * as maths from './maths.ts';
import * as oscillators from './oscillators.ts';
import * as random from './random.ts';
import * as reverb from './reverb.ts';
import * as smoothing from './smoothing.ts';
import * as structure from './structure.ts';
import { SECTIONS as adaptive } from './adaptive/index.ts';
import { SECTIONS as devices } from './devices/index.ts';
import { SECTIONS as listening } from './listening/index.ts';
import { SECTIONS as rhythm } from './rhythm/index.ts';
import { SECTIONS as swarms } from './swarms/index.ts';

export const SECTIONS: Sections = {
  Structure: unitsOf(structure),
  Oscillators: unitsOf(oscillators),
  Random: unitsOf(random),
  Filters: unitsOf(filters, smoothing),
  Delays: unitsOf(delays, reverb),
  Maths: unitsOf(maths, mapping),
  ...rhythm,
  Control: unitsOf(controls),
  ...devices,
  ...swarms,
  ...listening,
  ...adaptive,
};

export const UNITS: ReadonlyMap<string, Unit> = new Map(
  Object.values(SECTIONS).flatMap((units) => units.map((unit) => [unit.info.name, unit] as const)),
);
