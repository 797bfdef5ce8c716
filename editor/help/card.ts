/** Everything about one unit, as the hover and the reference show it. */
import { signature, type UnitInfo } from '../../src/graph/unit.ts';
import type { App } from '../contract.ts';
import { element, prose } from '../dom.ts';
import { playable } from './code-sample.ts';
import { rowsOf } from './entries.ts';
import './help.css';

/** Plays an example in place of whatever is playing, and leaves the editor's text alone. */
async function playExample(app: App, { name, example }: UnitInfo): Promise<void> {
  const outcome = await app.perform(example, 'example', { restart: 'all', now: true, seed: undefined });
  if (!outcome.ok) return;
  app.notify('example', {
    text: `Playing the example of \`${name}\`.`,
    actions: [
      { label: 'Play my piece', run: () => void app.evaluate() },
      { label: 'Stop', run: () => app.stop() },
    ],
  });
}

export function heading(info: UnitInfo): HTMLElement {
  const name = element('b', { className: 'tok-call' }, info.name);
  return element('code', { className: 'signature' }, name, signature(info).slice(info.name.length));
}

export function parameters(info: UnitInfo): HTMLElement {
  const rows = rowsOf(info).flatMap(({ name, fallback, doc }) => [
    element(
      'dt',
      {},
      element(
        'code',
        {},
        name,
        fallback === undefined ? '' : element('span', { className: 'tok-number' }, `=${fallback}`),
      ),
    ),
    element('dd', {}, ...prose(doc)),
  ]);
  return element('dl', { hidden: !rows.length }, ...rows);
}

export const details = (app: App, info: UnitInfo): HTMLElement[] => [
  playable(info.example, `the example of ${info.name}`, () => void playExample(app, info)),
  parameters(info),
  ...(info.credit ? [element('small', {}, info.credit)] : []),
];

export const card = (app: App, info: UnitInfo): HTMLElement =>
  element(
    'div',
    { className: 'unit card' },
    heading(info),
    element('p', {}, ...prose(info.doc)),
    ...details(app, info),
  );
