import type { App } from '../contract.ts';
import { element } from '../dom.ts';
import { clearHistory, readHistory, type Evaluation } from './history.ts';
import { button, carefulButton, controls, field, list, panel, row, when } from './rows.ts';
import { storageTrouble } from './trouble.ts';

/** Entries mostly differ in a line or two, so the preview starts at the first line that is new. */
function fromFirstChange(text: string, earlier = ''): string {
  const [lines, old] = [text.split('\n'), earlier.split('\n')];
  const first = lines.findIndex((line, i) => line !== old[i]);
  return first > 0 ? `… ${lines.slice(first).join('\n')}` : text;
}

export async function showHistory(app: App): Promise<void> {
  const fail = (error: unknown): void =>
    app.notify('history', { kind: 'warning', text: `${storageTrouble(error)}, so there is no history.` });
  const entries = await readHistory().catch(fail);
  if (!entries) return;
  const search = element('input', { type: 'search' });
  const found = element('div');

  const drawEntry = (entry: Evaluation, earlier?: Evaluation): HTMLElement => {
    const { text, seed, name, from, time, refusal } = entry;
    const restore = (): void => {
      close();
      app.load({ text, seed, name, from });
    };
    const detail = [name, refusal && `did not play: ${refusal.replaceAll('`', '')}`]
      .filter(Boolean)
      .join(' · ');
    const action = button('Restore', restore, `Restore ${when(time)}`);
    return row(when(time), detail, fromFirstChange(text, earlier?.text), action);
  };
  const draw = (): void => {
    const wanted = search.value.toLowerCase();
    const matches = entries.filter(({ text, name = '' }) =>
      `${name}\n${text}`.toLowerCase().includes(wanted),
    );
    const empty = wanted ? 'No evaluation has that in it.' : 'Each evaluation will be listed here.';
    found.replaceChildren(list(matches, (entry, i) => drawEntry(entry, matches[i + 1]), empty));
  };
  search.oninput = draw;
  draw();
  const clear = carefulButton('Clear', 'the history', () => void clearHistory().then(close, fail));
  const close = app.showPanel('History', panel(controls(field('Search', search), clear), found));
}
