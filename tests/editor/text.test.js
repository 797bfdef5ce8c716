import { Text } from '@codemirror/state';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { blockAt, withBlock } from '../../editor/code/blocks.ts';
import { changesBetween, mapSpan } from '../../editor/code/changes.ts';
import { postedLength, withoutComments } from '../../editor/code/length.ts';

/** In these tables `¶` is a blank line and `|` the cursor. */
const spelt = (text) => text.replaceAll('¶', '\n\n');

describe('evaluating one block', () => {
  test.each([
    ['with nothing playing', '', 'saw(1)¶|saw(2)', 'saw(2)'],
    ['beside an edited one', 'a: saw(1)¶b: saw(2)', 'a: saw(9)¶b: saw(3)|', 'a: saw(1)¶b: saw(3)'],
    ['below a half-typed one', 'a: saw(1)¶b: saw(2)', 'a: saw(1).lpf(¶|b: saw(3)', 'a: saw(1)¶b: saw(3)'],
    ['below a dangling operator', 'saw(1)¶tri(2)', 'saw(1)+¶|tri(3)', 'saw(1)¶tri(3)'],
    ['below an open brace', 'saw(1)¶tri(2)', 'f=x=>{¶saw(1)¶|tri(3)', 'saw(1)¶tri(3)'],
    ['above a half-typed one', 'saw(1)¶tri(2)', '|saw(5)¶tri(2,[', 'saw(5)¶tri(2)'],
    ['that is new', 'saw(1)¶tri(2)', 'saw(1)¶|dust(7)¶tri(2', 'saw(1)¶dust(7)¶tri(2)'],
    ['that is new at the top', 'saw(1)', '|dust(7)¶saw(1)', 'dust(7)¶saw(1)'],
    ['that is a changed copy', 'saw(1)*.1', 'saw(1)*.1¶saw(2)*.1|', 'saw(1)*.1¶saw(2)*.1'],
    ['typed over another', 'saw(1)¶tri(2)', 'saw(1)¶|dust(7)', 'saw(1)¶dust(7)'],
    ['beside a deleted one', 'saw(1)¶tri(2)', '|saw(3)', 'saw(3)¶tri(2)'],
    ['that lost a line', 'saw(1)\ndust(7)¶tri(2)', '|saw(1)¶tri(4)', 'saw(1)¶tri(2)'],
    ['that gained a line', 'saw(1)¶tri(2)', 'saw(1)\n|dust(7)¶tri(4)', 'saw(1)\ndust(7)¶tri(2)'],
    ['split from another', 'a: saw(1)\nb: saw(2)', 'a: saw(7)¶|b: saw(3)', 'a: saw(1)\nb: saw(3)'],
    ['joined to another', 'saw(1)¶tri(2)', 'saw(1)\ntri(3)|', 'saw(1)\ntri(3)'],
    ['that has moved', 'a: saw(1)¶b: tri(2)', '|b: tri(3)¶a: saw(1)', 'a: saw(1)¶b: tri(3)'],
    ['muted by its label', 'a: saw(1)¶b: tri(2)', '|_a: dust(9)¶b: tri(', '_a: dust(9)¶b: tri(2)'],
    ['commented out', 'saw(1)¶tri(2)', '// saw(1)|¶tri(3)', '// saw(1)¶tri(2)'],
    ['from the line below it', 'saw(1)', 'saw(2)\n|', 'saw(2)'],
    [
      'with a blank line in a function',
      'f=x=>{\ny=1¶return y}',
      'f=x=>{\ny=2¶|return y}',
      'f=x=>{\ny=2¶return y}',
    ],
  ])('%s', (_, playing, marked, wanted) => {
    const text = spelt(marked).replace('|', '');
    const block = blockAt(text, spelt(marked).indexOf('|'));
    expect(withBlock(spelt(playing), text, block)).toBe(spelt(wanted));
  });

  test('far from any code there is no block', () => {
    expect(blockAt('saw(1)\n\n\n\nsaw(2)', 8)).toBeUndefined();
  });

  test('evaluating each block in any order, while all are edited, ends at the whole text', () => {
    const voices = fc.array(fc.tuple(fc.nat(4), fc.nat(4), fc.nat(99)), { minLength: 1, maxLength: 6 });
    const law = (numbers) => {
      const piece = (which) => numbers.map((n, i) => `v${i}: saw(${n[which]})*.1`).join('\n\n');
      const text = piece(1);
      const order = [...numbers.keys()].sort((a, b) => numbers[a][2] - numbers[b][2]);
      const step = (playing, i) => withBlock(playing, text, blockAt(text, text.indexOf(`v${i}`)));
      expect(order.reduce(step, piece(0))).toBe(text);
      expect(order.reduce(step, '')).toBe(text);
    };
    fc.assert(fc.property(voices, law), { seed: 1, numRuns: 60 });
  });
});

test('the changes between two texts turn one into the other', () => {
  const text = fc.string({
    unit: fc.constantFrom('saw', '(', ')', '1', '.5', '\n', ' ', '🐦'),
    maxLength: 30,
  });
  const law = (before, after) =>
    changesBetween(before, after)
      .apply(Text.of(before.split('\n')))
      .toString() === after;
  fc.assert(fc.property(text, text, law), { seed: 1, numRuns: 300 });
});

test('a changed number keeps its place among equal ones', () => {
  expect(mapSpan(changesBetween('f([1,2,2])', 'f([2,2,2])'), { from: 3, to: 4 })).toEqual({ from: 3, to: 4 });
});

test.each([
  ['saw(1)\n', 6],
  ['a\nb', 3],
  ['e\u0301', 1],
  ['ω—', 2],
  ['鳥…', 4],
  ['🐦', 2],
  ['👩‍👩‍👧 1', 4],
])('%j counts as %i', (text, length) => expect(postedLength(text)).toBe(length));

test('comments go with their lines, and strings keep their slashes', () => {
  expect(withoutComments('// a\nsaw(1) // b\n  // c\npat("x // y")/* d */*2').trim()).toBe(
    'saw(1)\npat("x // y")*2',
  );
});
