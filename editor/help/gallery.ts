/** Every piece that comes with Starling. */
import { postedLength, withoutComments } from '../code/length.ts';
import type { App } from '../contract.ts';
import { element, prose } from '../dom.ts';
import { blurbOf } from './blurb.ts';
import './help.css';

const FILES = import.meta.glob<string>('../../snippets/*.ts', {
  query: '?raw',
  import: 'default',
  eager: true,
});

function entry(app: App, path: string, text: string): HTMLElement {
  const name = path.replace(/^.*\/|\.ts$/g, '');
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
    element('span', {}, ...prose(line), ' ', element('small', {}, credit ?? '')),
  );
  if (app.text === text) button.setAttribute('aria-current', 'true');
  return element('li', {}, button);
}

export function show(app: App): void {
  const entries = Object.entries(FILES).map(([path, text]) => entry(app, path, text));
  const note = element(
    'p',
    { className: 'muted' },
    'Choose a piece to open and play it. Your own work is kept.',
  );
  app.showPanel('Gallery', element('div', { className: 'gallery' }, note, element('ul', {}, ...entries)));
}
