import { readFileSync } from 'node:fs';
import { CompletionContext } from '@codemirror/autocomplete';
import { typescriptLanguage } from '@codemirror/lang-javascript';
import { EditorState } from '@codemirror/state';
import { describe, expect, test } from 'vitest';
import { blurbOf } from '../../editor/help/blurb.ts';
import { complete } from '../../editor/help/completion.ts';
import { relevance } from '../../editor/help/entries.ts';
import { referenceMarkdown } from '../../editor/help/markdown.ts';
import { STEPS } from '../../editor/help/steps.ts';
import { SECTIONS, UNITS } from '../../src/units/index.ts';
import { peak, rms } from '../support/measure.js';
import { render } from '../support/render.js';

test('docs/reference.md is current', () => {
  const written = readFileSync(new URL('../../docs/reference.md', import.meta.url), 'utf8');
  const current = written.replaceAll('\r\n', '\n') === referenceMarkdown(SECTIONS);
  expect(current, 'Run `npx tsx tests/support/write-reference.js`').toBe(true);
});

test('the reference has every unit, with its defaults and physical units', () => {
  const page = referenceMarkdown(SECTIONS);
  for (const name of UNITS.keys()) expect(page).toContain(`\n### ${name}\n`);
  const lpf = page.split('### lpf\n')[1].split('###')[0];
  expect(lpf).toContain('`lpf(x, f, q=.707)`');
  expect(lpf).toMatch(/\| `f` \| +\| .*\(Hz\) \|/);
});

test('a search puts the unit of that name first, and needs every word', () => {
  const score = (name, query) => relevance(UNITS.get(name).info, '', query);
  expect(score('sin', 'sin')).toBeGreaterThan(score('sine', 'sin'));
  expect(score('sine', 'sin')).toBeGreaterThan(score('kuramoto', 'sin'));
  expect(score('kuramoto', 'PULL phases')).toBeGreaterThan(0);
  expect(score('kuramoto', 'pull xylophone')).toBe(0);
});

describe('completion', () => {
  /** What is offered at the `|`. */
  function offered(marked) {
    const state = EditorState.create({ doc: marked.replace('|', ''), extensions: typescriptLanguage });
    const result = complete(new CompletionContext(state, marked.indexOf('|'), false));
    return result?.options.map(({ label, detail }) => label + (detail ?? '')) ?? [];
  }

  test.each([
    ['lp|', 'lpf(x, f, q=.707)'],
    ['saw(55).lp|', 'lpf(f, q=.707)'],
    ['saw(55)\n  .|', 'lpf(f, q=.707)'],
    ['[1,2].|', 'map((x, i) => …)'],
    ['k=kuramoto([1,2],1);k.|', 'psi of kuramoto'],
    ['drone=saw(55)\ndr|', 'drone'],
    ['fb(echo=>ec|)', 'echo'],
    ['boids(9,{|})', /^cohere=/],
    ['boids(9,{avoid:max(1,2), co|})', /^cohere=/],
    ['n=9;n.boids({co|', /^cohere=/],
    ['boids(9,{cohere:sl|})', 'slider(value, lo=0, hi=1)'],
    ['boids(9,{start:[1,si|]})', 'sine(f, phase=0)'],
  ])('%j offers %s', (marked, wanted) => {
    expect(offered(marked)).toContainEqual(
      typeof wanted === 'string' ? wanted : expect.stringMatching(wanted),
    );
  });

  test.each(['sine(1)*.|', 'sine(1.|', 'sine(1e|', '// si|', 'pat("si|")', 'const si|', 'sine(|'])(
    '%j offers nothing',
    (marked) => expect(offered(marked)).toEqual([]),
  );
});

test.each(STEPS)('the tutorial step "$title" is audible and stays clear of the limiter', async ({ code }) => {
  const output = await render(code, 2, { raw: false });
  expect(output.faults).toEqual([]);
  expect(rms(output[0])).toBeGreaterThan(0.01);
  expect(peak(output[0])).toBeLessThan(0.8);
});

test('a first line gives the gallery a sentence and a credit', () => {
  expect(blurbOf('// A drone (in D) (after A. Author (1999)).\nsaw(1)')).toEqual({
    line: 'A drone (in D).',
    credit: 'after A. Author (1999)',
  });
  expect(blurbOf('// Two saws.\nsaw(1)')).toEqual({ line: 'Two saws.', credit: undefined });
});
