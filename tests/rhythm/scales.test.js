import { expect, test } from 'vitest';
import { triggers } from '../support/measure.js';
import { mono, refusal, render } from '../support/render.js';

/** Adding a signal that is 0 keeps the values from being worked out at evaluation. */
const values = async (text) => (await render(`z=time*0;z+${text}`, 1 / 48000)).map((x) => x[0]);
const near = (numbers) => numbers.map((n) => expect.closeTo(n, 2));
const semitones = (list, root) => near(list.map((n) => root * 2 ** (n / 12)));

test.each(['', '+z'])('degrees climb a scale through the octaves (%s)', async (plus) => {
  expect(await values(`scale([-8,-1,0,1.6,6,7,9]${plus},'a3 minor')`)).toEqual(
    semitones([-14, -2, 0, 3, 10, 12, 15], 220),
  );
  expect(await values(`scale([0,1,2,3,4,5,6]${plus},'major just',240)`)).toEqual(
    near([240, 270, 300, 320, 360, 400, 450]),
  );
  expect(await values(`scale([1,2,3,4,5,6]${plus},'major pythagorean',384)`)).toEqual(
    near([432, 486, 512, 576, 648, 729]),
  );
  expect(await values(`scale([-2,-1,0,4]${plus},'harmonics',60)`)).toEqual(near([20, 30, 60, 300]));
  expect(await values(`scale([1,2,3]${plus},[1,3,7/4],100)`)).toEqual(near([150, 175, 200]));
  expect(await values(`scale([11]${plus},'19edo',100)`)).toEqual(near([100 * 2 ** (11 / 19)]));
});

test('chords take a description or a root', async () => {
  expect(await values("chord('a3 min7')")).toEqual(semitones([0, 3, 7, 10], 220));
  expect(await values("chord(200+z,'just')")).toEqual(near([200, 250, 300]));
  expect(await values("chord(225,'dim just')")).toEqual(near([225, 270, 320]));
  expect(await values("hz('a4 a2')")).toEqual([440, 110]);
});

test.each([
  [
    "'a minor pentatonic'",
    [-3, -2, -1, 0, 1, 2, 3, 4].flatMap((o) => [0, 3, 5, 7, 10].map((n) => 220 * 2 ** (o + n / 12))),
  ],
  ['[5/4,7/4],100', [1, 2, 4, 8, 16, 32].flatMap((o) => [31.25 * o, 43.75 * o, 1000 * o, 1400 * o])],
  ["'harmonics',55", Array.from({ length: 60 }, (_, i) => 55 * (i + 1))],
])('snap to %s gives the pitch nearest in cents', async (key, pitches) => {
  const [free, snapped] = await render(`f=xline(40,3000,.1);[f,f.snap(${key})]`, 0.1);
  const distance = (a, b) => Math.abs(Math.log2(a / b));
  const wrong = [...free].filter((f, i) => {
    const inKey = pitches.some((pitch) => distance(pitch, snapped[i]) < 1e-6);
    return !inKey || pitches.some((pitch) => distance(pitch, f) < distance(snapped[i], f) - 1e-6);
  });
  expect(wrong).toEqual([]);
});

test('a pattern keeps its trigger through scale, snap and chord', async () => {
  expect(triggers(await mono("pat('0 ~ 2 2').scale().snap().chord().trig", 2))).toEqual([0, 48000, 72000]);
});

test.each([
  ["scale(0,'a dorain')", "'a dorain'", 'Did you mean `dorian`'],
  ["snap(1,'major jsut')", "'major jsut'", 'Did you mean `just`'],
  ['snap(1,[1,0])', '[1,0]', 'ratios above 0'],
  ["chord(220,'wrong')", "'wrong'", 'The chords are'],
  ["chord('a wrong')", "'a wrong'", 'The chords are'],
  ["hz('h2')", "'h2'", 'not a note name'],
])('%s is refused', async (text, at, words) => {
  expect(await refusal(text)).toMatchObject({ at, message: expect.stringContaining(words) });
});
