import type { Sections } from '../../graph/unit.ts';

export const SECTIONS: Sections = {};
