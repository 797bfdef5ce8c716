import fc from 'fast-check';
import { expect, test } from 'vitest';
import { highestAsControl } from '../../editor/code/as-control.ts';
import { literalAt, sliderText, stepped, valueOf } from '../../editor/code/literals.ts';
import { parse } from '../../editor/code/syntax.ts';

/** The literal at the `|`. */
function at(marked) {
  const text = marked.replace('|', '');
  const tree = parse(text);
  return { text, tree, literal: literalAt(tree, text, marked.indexOf('|')) };
}

test.each([
  ['f(|440)', 1, 'f(441)'],
  ['f(440|)', -10, 'f(430)'],
  ['x*.|2', 1, 'x*.21'],
  ['x*.2|9', 1, 'x*.30'],
  ['0.2|5', -1, '0.24'],
  ['1.|7', 1, '1.8'],
  ['1|e3', 1, '1.1e3'],
  ['2|5e-3', 1, '26e-3'],
  ['f(|1)', -3, 'f(-2)'],
  ['f(-|1)', 1, 'f(0)'],
  ['f(|-.05)', 5, 'f(.00)'],
  ['a-|1', -3, 'a-0'],
  ['|2**x', -5, '0**x'],
  ['0x|ff', 1, '0x100'],
  ['1_0|00', 1, '1001'],
  ['44|0..sine()', 1, '441..sine()'],
])('%s moved by %i is %s', (marked, steps, wanted) => {
  const { text, literal } = at(marked);
  expect(text.slice(0, literal.from) + stepped(literal, steps) + text.slice(literal.to)).toBe(wanted);
});

test.each(['lp|1(x)', '// 4|4', '"4|4"', '1|0n'])('%s is not a number to move', (marked) => {
  expect(at(marked).literal).toBeUndefined();
});

test('only the first argument of a slider slides', () => {
  const marked = [
    'slider(|3,0,9)',
    'slider(-|3,-9,9)',
    'slider(3,|0,9)',
    'slider(|3*2,0,9)',
    'x.slider(|0,9)',
  ];
  expect(marked.map((one) => at(one).literal.slides)).toEqual([true, true, false, false, false]);
});

test('a slider writes a short number between its ends, within a 400th of its length', () => {
  const end = fc.integer({ min: -2e6, max: 2e6 }).map((n) => n / 100);
  const share = fc.double({ min: -0.5, max: 1.5, noNaN: true });
  const law = (lo, hi, t) => {
    fc.pre(lo !== hi);
    const written = sliderText(lo + t * (hi - lo), lo, hi);
    const position = (valueOf(written) - lo) / (hi - lo);
    expect(position).toBeGreaterThanOrEqual(0);
    expect(position).toBeLessThanOrEqual(1);
    expect(Math.abs(position - Math.max(0, Math.min(1, t)))).toBeLessThan(1 / 399);
    expect(written.length).toBeLessThan(13);
  };
  fc.assert(fc.property(end, end, share, law), { seed: 1, numRuns: 300 });
});

test.each([
  ['saw(|55).delay(3)', Infinity],
  ['saw(55).delay(|.3)', 2],
  ['comb(saw(55),|.3,9)', 2],
  ['comb(saw(55),.3,|9)', Infinity],
  ['saw(55).delay(|3,4)', Infinity],
  ['saw(55).delay(|1*3)', -Infinity],
  ['Array(|3).fill(55).saw()', -Infinity],
  ['n=|3;new Array(n).fill(55).saw()', -Infinity],
  ['Array(3).fill(|55).saw()', Infinity],
  ['t=|1;saw(55).delay(t*3)', -Infinity],
  ['t=1;saw(|55).delay(t*3)', Infinity],
])('%s may be played as a control up to %d', (marked, ceiling) => {
  const { tree, text, literal } = at(marked);
  expect(highestAsControl(tree, text, literal)).toBe(ceiling);
});
