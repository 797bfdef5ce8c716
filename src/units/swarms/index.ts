import { unitsOf, type Sections } from '../../graph/unit.ts';
import * as boids from './boids.ts';
import * as kuramoto from './kuramoto.ts';

export const SECTIONS: Sections = { Swarms: unitsOf(kuramoto, boids) };
