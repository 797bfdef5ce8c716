/** Shows what was evaluated, what kept its state and what is new, and what differs from the playing text. */
import type { Span } from '../../src/errors.ts';
import { changesBetween } from '../code/changes.ts';
import { flash, mark, marks } from '../code/marks.ts';
import type { App } from '../contract.ts';

/** Comparing waits for a pause in the typing. */
const PAUSE_MS = 80;

function markDifferences({ view, text, sounding, playing }: App): void {
  const [unplayed, removed]: Span[][] = [[], []];
  if (sounding !== undefined && playing?.cause !== 'example') {
    changesBetween(sounding, text).iterChangedRanges((oldFrom, oldTo, from, to) => {
      if (text.slice(from, to).trim()) unplayed.push({ from, to });
      else if (sounding.slice(oldFrom, oldTo).trim()) {
        // What was deleted shows as a bar after the character before it.
        const end = Math.max(1, text.slice(0, from).trimEnd().length);
        removed.push({ from: end - 1, to: end });
      }
    });
  }
  mark(view, { unplayed, removed });
}

export function install(app: App): void {
  let timer: number | undefined;
  const compareSoon = (): void => {
    clearTimeout(timer);
    timer = window.setTimeout(() => markDifferences(app), PAUSE_MS);
  };
  const located = (spans: readonly Span[]): Span[] => spans.flatMap((span) => app.locate(span) ?? []);

  app.addExtension(marks);
  app.on('edited', compareSoon);
  app.on('evaluated', ({ text, outcome, cause }) => {
    if (!outcome.ok) return;
    compareSoon();
    if (cause !== 'text' && cause !== 'block') return;
    const evaluated = cause === 'text' ? located([{ from: 0, to: text.length }]) : [];
    flash(app.view, { evaluated, kept: located(outcome.kept), fresh: located(outcome.fresh) });
  });
}
