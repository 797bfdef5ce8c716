/** Every unit, in a list that can be searched. */
import type { UnitInfo } from '../../src/graph/unit.ts';
import { SECTIONS, UNITS } from '../../src/units/index.ts';
import type { App } from '../contract.ts';
import { element, isTouchScreen, prose } from '../dom.ts';
import { details, heading } from './card.ts';
import { listed, relevance } from './entries.ts';

function entry(app: App, info: UnitInfo, open: boolean): HTMLElement {
  const summary = element('summary', {}, heading(info), element('span', {}, ...prose(info.doc)));
  const made = element('details', { className: 'unit', open }, summary);
  const fill = (): void => void (made.children.length === 1 && made.append(...details(app, info)));
  if (open) fill();
  else made.ontoggle = fill;
  return made;
}

function listing(app: App, query: string): HTMLElement[] {
  const sections = listed(SECTIONS);
  if (!query.trim())
    return sections.flatMap(([title, units]) => [
      element('h3', {}, title),
      ...units.map((info) => entry(app, info, false)),
    ]);
  const found = sections
    .flatMap(([title, units]) => units.map((info) => ({ info, score: relevance(info, title, query) })))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
  if (!found.length) return [element('p', { className: 'muted' }, 'No unit matches.')];
  return found.map(({ info }, i) => entry(app, info, i === 0));
}

/** Opens at the unit under the cursor, if there is one. */
export function show(app: App): void {
  const { state } = app.view;
  const range = state.wordAt(state.selection.main.head);
  const word = range ? state.sliceDoc(range.from, range.to) : '';
  const list = element('div');
  const fill = (): void => list.replaceChildren(...listing(app, search.value));
  const search = element('input', {
    type: 'search',
    placeholder: `Search ${UNITS.size} units`,
    ariaLabel: 'Search the units',
    autofocus: !isTouchScreen(),
    value: UNITS.has(word) ? word : '',
    oninput: fill,
  });
  fill();
  app.showPanel('Reference', element('div', { className: 'reference' }, search, list));
  if (search.autofocus) search.select();
}
