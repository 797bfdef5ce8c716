import { unitsOf, type Sections } from '../../graph/unit.ts';
import * as boids from './boids.ts';
import * as fireflies from './fireflies.ts';
import * as granulate from './granulate.ts';
import * as improvise from './improvise.ts';
import * as kuramoto from './kuramoto.ts';
import * as pitch from './pitch.ts';
import * as swarm from './swarm.ts';

export const SECTIONS: Sections = {
  Swarms: unitsOf(kuramoto, fireflies, boids, swarm, improvise, granulate, pitch),
};
