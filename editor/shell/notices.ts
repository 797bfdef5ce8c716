/** Lines of news over the foot of the code. */
import type { Notice } from '../contract.ts';
import { element, prose } from '../dom.ts';

const INFO_MS = 8000;

interface Shown {
  notice: Notice;
  readonly line: HTMLElement;
  readonly words: HTMLElement;
  timer?: number;
}

const labels = ({ actions = [] }: Notice): string => actions.map(({ label }) => label).join('\n');

export class Notices {
  private readonly shown = new Map<string, Shown>();

  constructor(private readonly home: HTMLElement) {}

  show(key: string, notice?: Notice): void {
    const old = this.shown.get(key);
    clearTimeout(old?.timer);
    // A line that reports progress keeps its buttons, so that a click on one is not lost.
    const kept = old && notice && labels(old.notice) === labels(notice) ? old : undefined;
    if (!kept) {
      old?.line.remove();
      this.shown.delete(key);
    }
    if (!notice) return;
    const shown = kept ?? this.add(key, notice);
    const kind = notice.kind ?? 'info';
    if (!kept || kept.notice.text !== notice.text) shown.words.replaceChildren(...prose(notice.text));
    shown.notice = notice;
    shown.line.className = `notice ${kind}`;
    if (kind === 'info' && !notice.actions?.length)
      shown.timer = window.setTimeout(() => this.show(key), INFO_MS);
  }

  private add(key: string, notice: Notice): Shown {
    const buttons = (notice.actions ?? []).map(({ label }, i) => {
      const onclick = (): void => {
        this.show(key);
        shown.notice.actions?.[i].run();
      };
      return element('button', { onclick }, label);
    });
    if (!buttons.length)
      buttons.push(
        element('button', { className: 'close', ariaLabel: 'Dismiss', onclick: () => this.show(key) }),
      );
    const words = element('span');
    const shown: Shown = { notice, words, line: element('p', {}, words, ...buttons) };
    shown.line.dataset.key = key;
    this.home.append(shown.line);
    this.shown.set(key, shown);
    return shown;
  }
}
