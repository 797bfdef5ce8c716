import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parsePattern } from '../../src/units/rhythm/pattern/parse.ts';
import { NotationError } from '../../src/units/rhythm/pattern/tokens.ts';
import { mean, triggers } from '../support/measure.js';
import { refusal, render } from '../support/render.js';

// At this tempo a bar is 2,400 samples.
const BAR = 2400;
const piece = (text) => `bpm(4800);p=pat(${JSON.stringify(text)});[p,p.trig,p.gate]`;

/** For each channel, its notes: value, and start and length in bars. */
async function notes(text, bars, options) {
  const all = await render(piece(text), (bars * BAR) / 48000, options);
  const width = all.length / 3;
  return all.slice(0, width).map((value, c) => {
    const [trig, gate] = [all[width + c], all[2 * width + c]];
    expect(triggers(gate)).toEqual(triggers(trig));
    return triggers(trig).map((i) => ({
      value: value[i],
      at: i / BAR,
      length: (gate.indexOf(0, i) + 2 - i) / BAR,
    }));
  });
}

/** Draws the notes on a grid, `.` for no note, with `|` between bars and ` & ` between channels. */
async function grid(text, expected) {
  const bars = expected.split(' & ')[0].split('|');
  const cells = bars[0].length;
  const rows = (await notes(text, bars.length)).map((channel) => {
    const row = Array(cells * bars.length).fill('.');
    for (const { at, value } of channel) {
      expect(at * cells).toBeCloseTo(Math.round(at * cells), 9);
      row[Math.round(at * cells)] = value;
    }
    return bars.map((_, bar) => row.slice(bar * cells, (bar + 1) * cells).join('')).join('|');
  });
  return rows.join(' & ');
}

test.each([
  ['1 2 3', '123|123'],
  ['1 [2 3] ~ 4', '1.23..4.'],
  ['1 - x 0', '1.10'],
  ['1 [2 [3 4]]', '1...2.34'],
  ['<1 2 3> 4', '14|24|34|14'],
  ['<1 <2 3>>', '1|2|1|3'],
  ['<1@2 2 [3 4]>', '1.|..|2.|34'],
  ['<1 2>*2 3', '123.|123.'],
  ['<1 2 3>*2', '12|31|23'],
  ['1*3 2', '1112..'],
  ['[1 2]*1.5', '121|212'],
  ['1*<1 2 4>', '1...|1.1.|1111'],
  ['1*0 2', '.2'],
  ['[1 2 3 4]/2', '12|34|12'],
  ['1/2 2', '12|.2|12'],
  ['[1 2 3]/2 4', '1.24..|.3.4..'],
  ['1!3 2', '1112'],
  ['1! 2 ! 3', '11223'],
  ['<1 2>!2', '11|22'],
  ['<1!2 2>', '1|1|2'],
  ['1@3 2', '1..2'],
  ['1 _ _ 2', '1..2'],
  ['1@1.5 2@.5', '1..2'],
  ['1(3,8)', '1..1..1.'],
  ['1(3, 8, 2)', '.1..1.1.'],
  ['1(3,8,-1)', '.1..1..1'],
  ['<1 2>(<3 5>,8)', '1..1..1.|2.22.22.'],
  ['1 2 . 3 4 5', '1..2..3.4.5.'],
  ['{1 2 3}%4', '1231|2312'],
  ['{1 2, 3 4 5}', '12|12 & 34|53'],
  ['1 2, 3 4 5', '1..2.. & 3.4.5.'],
  ['1 [2,3,4]', '12 & .3 & .4'],
  ['<1 2, 3 4 5>', '1|2|1 & 3|4|5'],
  ['1\n\t2\u00a0\u200b3 \u2212 4', '123.4'],
])('%j plays %s', async (text, expected) => {
  expect(await grid(text, expected)).toBe(expected);
});

test('note names are Hz, and a chord name makes channels', async () => {
  const [line] = await notes('a4 c4 C#4 db4 cs4 bb2 b2 a -1.5 1e3', 1);
  const expected = [440, 261.626, 277.183, 277.183, 277.183, 116.541, 123.471, 220, -1.5, 1000];
  expect(line.map((note) => note.value)).toEqual(expected.map((hz) => expect.closeTo(hz, 2)));
  const chord = await notes('a3:min7', 1);
  expect(chord.map(([note]) => Math.round(12 * Math.log2(note.value / 220)))).toEqual([0, 3, 7, 10]);
});

test('a value is held through a rest, and the gate lasts as long as the note', async () => {
  const [value] = await render(piece('~ 5 ~ 7'), BAR / 48000);
  expect([0, 0.3, 0.6, 0.9].map((at) => value[at * BAR])).toEqual([5, 5, 5, 7]);
  const [line] = await notes('1@2 2 ~ 3 3', 1);
  expect(line.map((note) => note.length * 6)).toEqual([2, 1, 1, 1]);
});

test('`?` drops its share of notes, whole chords at a time, and `|` picks anew each bar', async () => {
  expect(Math.abs((await notes('1*8?', 250))[0].length / 2000 - 0.5)).toBeLessThan(0.045);
  expect(Math.abs((await notes('[1?.2]*8', 250))[0].length / 2000 - 0.8)).toBeLessThan(0.04);
  const [low, high] = await notes('[1,2]*8?', 10);
  expect(low.map((note) => note.at)).toEqual(high.map((note) => note.at));
  const [picked] = await notes('1 1 | 2 2 | 3 3', 400);
  expect(picked.every((note, i) => note.value === picked[i & ~1].value)).toBe(true);
  for (const n of [1, 2, 3])
    expect(Math.abs(mean(picked.map(({ value }) => +(value === n))) - 1 / 3)).toBeLessThan(0.09);
  expect(await notes('1*8?', 4, { seed: 1 })).not.toEqual(await notes('1*8?', 4));
});

test('alternations of any lengths need no common period', async () => {
  const primes = [7, 11, 13, 17, 19, 23, 29, 31];
  const text = primes.map((n) => `<${[...Array(n).keys()].join(' ')}>`).join(' ');
  const [line] = await notes(text, 40);
  expect(line.slice(-8).map((note) => note.value)).toEqual(primes.map((n) => 39 % n));
});

test('an edit on a note’s first sample opens the gate anew', async () => {
  const [, trig, gate] = await render(piece('1'), BAR / 48000, { swaps: [[BAR / 96000, piece('1 2')]] });
  expect([triggers(trig), triggers(gate)]).toEqual([
    [0, BAR / 2],
    [0, BAR / 2 + 1],
  ]);
});

test.each([
  ['c2 [e2 g2', 3, 'never closed'],
  ['c2 e2]', 5, 'closes nothing'],
  ['[c2 e2>', 6, 'closed by `]`'],
  ['c2 h2 e2', 3, '`h2` is not a number'],
  ['c2 e2*', 5, 'must come a number'],
  ['c2*e2', 3, 'must come a number'],
  ['c2/0', 3, 'from 0.001'],
  ['c2*<2 -1>', 6, 'must come a number'],
  ['c2(3)', 4, 'hits and steps'],
  ['c2(3,0)', 5, 'from 1 to'],
  ['c2?2', 3, 'from 0 to 1'],
  ['c2!1.5', 3, 'whole number'],
  ['*2', 0, 'must follow a step'],
  ['c2 [] e2', 4, 'step is missing'],
  ['c2,', 2, 'step is missing'],
  ['c2 $', 3, 'means nothing'],
  ['c2:mn7', 2, 'Did you mean'],
  ['['.repeat(40), 32, 'nested'],
])('%j is refused at character %i', async (text, at, words) => {
  const { from, message } = await refusal(`sine(pat('${text}'))`);
  expect([from - "sine(pat('".length, message]).toEqual([at, expect.stringContaining(words)]);
});

test('a mistake is found in a variable, a method call and past escapes; in computed text it is counted', async () => {
  for (const text of [
    "t='1 q';pat(t)",
    "'1 q'.pat()",
    "pat('1\\t\\u0032 q')",
    'pat(`1\r\n q`)',
    "const t:string='1 q';pat(t)",
  ])
    expect((await refusal(text)).at).toBe('q');
  expect(await refusal("pat('1 '+'q')")).toMatchObject({
    at: "'1 '+'q'",
    message: expect.stringContaining('character 3'),
  });
  expect(await refusal("pat('')")).toMatchObject({ at: "''" });
});

const SIGNS = [...'[]<>{}()*/!@?,|._~% ', ' ', ' ', ' 1', '2', ' c3', '(3,8)', ' [1 2]', ' <2 3>'];
const soup = fc
  .array(fc.constantFrom(...SIGNS), { minLength: 1, maxLength: 9 })
  .map((signs) => signs.join(''));

test('any text either plays or is refused at a place inside it', async () => {
  const accepted = fc.sample(soup, { seed: 4, numRuns: 5000 }).filter((text) => {
    try {
      return parsePattern(text);
    } catch (error) {
      expect(error, text).toBeInstanceOf(NotationError);
      expect(error.span.to).toBeLessThanOrEqual(text.length);
      return false;
    }
  });
  expect(accepted.length).toBeGreaterThan(100);
  for (const text of accepted.sort((a, b) => b.length - a.length).slice(0, 20))
    expect((await render(piece(text), 0.1)).faults, text).toEqual([]);
});
