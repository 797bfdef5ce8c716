import { unitsOf, type Sections } from '../../graph/unit.ts';
import * as clock from './clock.ts';

export const SECTIONS: Sections = { Clock: unitsOf(clock) };
