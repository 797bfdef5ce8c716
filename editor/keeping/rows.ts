/** The lists in the panels of pieces, history and recordings. */
import { element } from '../dom.ts';
import './keeping.css';

/** Three lines, of at most 140 characters each. */
const PREVIEW = /^.{0,140}(\n.{0,140}){0,2}/u;

export const button = (
  label: string,
  onclick: () => void,
  ariaLabel: string | null = null,
): HTMLButtonElement => element('button', { type: 'button', onclick, ariaLabel }, label);

/** For what cannot be undone: it acts on the second press. */
export function carefulButton(label: string, what: string, run: () => void): HTMLButtonElement {
  const rest = (): void => void Object.assign(made, { textContent: label, ariaLabel: `${label} ${what}` });
  const made = button(label, () => {
    if (made.textContent !== label) return run();
    Object.assign(made, { textContent: `${label} for good?`, ariaLabel: null });
  });
  made.onblur = rest;
  rest();
  return made;
}

export const field = (label: string, control: HTMLElement): HTMLElement =>
  element('label', { className: 'kept-field' }, element('span', {}, label), control);

export const controls = (...children: (Node | string)[]): HTMLElement =>
  element('div', { className: 'kept-controls' }, ...children);

export const hint = (text: string): HTMLElement => element('p', { className: 'kept-hint' }, text);

export const panel = (...children: Node[]): HTMLElement => element('div', { className: 'kept' }, ...children);

export const when = (time: number): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });

export function row(title: string, detail: string, code: string, ...actions: HTMLElement[]): HTMLElement {
  const heading = element(
    'span',
    { className: 'kept-title' },
    element('strong', {}, title),
    ' ',
    element('small', {}, detail),
  );
  const start = PREVIEW.exec(code)?.[0] ?? '';
  const preview = start.length < code.trimEnd().length ? `${start}…` : start;
  return element('li', {}, controls(heading, ...actions), ...(code ? [element('pre', {}, preview)] : []));
}

const PAGE_ROWS = 50;

/** Draws a page of rows at a time, since a history can hold many thousands. */
export function list<T>(
  items: readonly T[],
  draw: (item: T, index: number) => HTMLElement,
  empty: string,
): HTMLElement {
  if (!items.length) return hint(empty);
  const rows = element('ul', { className: 'kept-list' });
  let shown = 0;
  const showMore = (): void => {
    rows.append(...items.slice(shown, shown + PAGE_ROWS).map((item, i) => draw(item, shown + i)));
    shown += PAGE_ROWS;
    if (shown >= items.length) more.remove();
  };
  const more = button('Show older', showMore);
  const whole = element('div', {}, rows, more);
  showMore();
  return whole;
}
