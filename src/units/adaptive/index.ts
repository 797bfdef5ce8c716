import { unitsOf, type Sections } from '../../graph/unit.ts';
import * as chaos from './chaos.ts';
import * as dynamics from './dynamics.ts';
import * as filtering from './filtering.ts';
import * as grains from './grains.ts';
import * as heads from './heads.ts';
import * as modulation from './modulation.ts';
import * as networks from './networks.ts';
import * as reshape from './reshape.ts';
import * as room from './room.ts';
import * as saturators from './saturators.ts';
import * as zgrain from './zgrain.ts';

export const SECTIONS: Sections = {
  Transforming: unitsOf(grains, zgrain, heads, reshape, modulation, filtering),
  Stability: unitsOf(saturators, dynamics),
  Networks: unitsOf(networks, room),
  Chaos: unitsOf(chaos),
};
