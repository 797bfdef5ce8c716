import { expect, test } from 'vitest';
import { Taps } from '../../editor/rhythm/taps.ts';
import { changed, tempoChange } from '../../editor/rhythm/tempo-text.ts';

function tapped(times) {
  const taps = new Taps();
  return times.map((ms) => taps.tap(ms));
}

test('the fourth tap gives a tempo, and more taps average out a shaky hand', () => {
  expect(tapped([0, 500, 1000, 1500])).toEqual([undefined, undefined, undefined, 120]);
  const shaky = Array.from({ length: 16 }, (_, i) => (i * 60000) / 137 + (i % 3) * 20);
  expect(tapped(shaky).at(-1)).toBe(137);
});

test('a pause or a missed tap starts a new count, and a held key counts for nothing', () => {
  expect(tapped([0, 500, 1000, 1500, 9000, 9400, 9800, 10200]).slice(4)).toEqual([
    undefined,
    undefined,
    undefined,
    150,
  ]);
  expect(tapped([0, 500, 1000, 1500, 2500]).at(-1)).toBeUndefined();
  expect(tapped(Array.from({ length: 99 }, (_, i) => i * 33)).filter(Boolean)).toEqual([]);
});

test.each([
  ['bpm(120);kick()', 'bpm(96);kick()'],
  ['bpm(slider(120,60,180))', 'bpm(slider(96,60,180))'],
  ['// bpm(1)\n[kick()]', '// bpm(1)\nbpm(96);\n[kick()]'],
  ['bpm(1);bpm(2);sine(', 'bpm(1);bpm(96);sine('],
])('a tempo is written into %j', (text, expected) => {
  expect(changed(text, tempoChange(text, 96))).toBe(expected);
});

test('a computed tempo is left alone', () => {
  expect(tempoChange('bpm(120+sine(.1)*9)', 96)).toBeUndefined();
});
