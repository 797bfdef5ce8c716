/** What has been released stays. `released.json` is only ever added to. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { UNITS } from '../src/units/index.ts';
import { surfaceOf } from './support/surface.js';
import { mono } from './support/render.js';

const released = JSON.parse(readFileSync(new URL('released.json', import.meta.url), 'utf8'));

test('every unit keeps its name, the places and defaults of its parameters, its options and its parts', () => {
  const present = new Set([...UNITS.values()].flatMap(surfaceOf));
  expect(released.surface.flatMap((line) => line.split(' | ')).filter((fact) => !present.has(fact))).toEqual(
    [],
  );
});

test.each(Object.entries(released.draws))('%s draws what it always has', async (text, expected) => {
  expect((await mono(text, 0.01, { seed: 1 })).at(-1)).toBeCloseTo(expected, 6);
});
