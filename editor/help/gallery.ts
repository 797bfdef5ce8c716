/** Every piece that comes with Starling. */
import { postedLength, withoutComments } from '../code/length.ts';
import type { App } from '../contract.ts';
import { element, isTouchScreen, prose } from '../dom.ts';
import { blurbOf } from './blurb.ts';
import './help.css';

const FILES = import.meta.glob<string>('../../snippets/*.ts', {
  query: '?raw',
  import: 'default',
  eager: true,
});

const PIECES = Object.entries(FILES)
  .map(([path, text]) => ({ name: path.replace(/^.*\/|\.ts$/g, ''), text }))
  .sort((a, b) => a.name.localeCompare(b.name));

function entry(app: App, name: string, text: string): HTMLElement {
  const { line, credit } = blurbOf(text);
  const onclick = (): void => {
    for (const other of button.closest('ul')?.querySelectorAll('button') ?? [])
      other.removeAttribute('aria-current');
    button.setAttribute('aria-current', 'true');
    app.load({ text, name, from: 'gallery' });
    void app.evaluate({ restart: 'all' });
  };
  const button = element(
    'button',
    { onclick },
    element('b', {}, name),
    element('small', { className: 'length' }, `${postedLength(withoutComments(text))} characters`),
    element('span', {}, ...prose(line)),
    element('small', { className: 'credit' }, credit ?? ''),
  );
  if (app.text === text) button.setAttribute('aria-current', 'true');
  return element('li', {}, button);
}

export function show(app: App): void {
  const entries = PIECES.map(({ name, text }) => entry(app, name, text));
  const filter = (): void => {
    const words = search.value.toLowerCase().split(/\s+/);
    PIECES.forEach(({ name, text }, i) => {
      entries[i].hidden = !words.every((word) => `${name} ${text}`.toLowerCase().includes(word));
    });
    none.hidden = entries.some(({ hidden }) => !hidden);
  };
  const search = element('input', {
    type: 'search',
    placeholder: `Search ${PIECES.length} pieces by name, author or unit`,
    ariaLabel: 'Search the pieces',
    autofocus: !isTouchScreen(),
    oninput: filter,
  });
  const note = element('p', { className: 'muted' }, 'Choose one to play it. Your own work is kept.');
  const none = element('p', { hidden: true }, 'No piece matches.');
  app.showPanel(
    'Gallery',
    element('div', { className: 'gallery' }, search, note, none, element('ul', {}, ...entries)),
  );
}
