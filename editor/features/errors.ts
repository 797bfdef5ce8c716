/** Says what is wrong and underlines where, while the last good piece plays on. */
import { setDiagnostics } from '@codemirror/lint';
import type { Problem, Span } from '../../src/errors.ts';
import { changesBetween } from '../code/changes.ts';
import '../code/errors.css';
import type { App } from '../contract.ts';

/** A fault that lasts is reported twice a second, so one that has not been for this long is over. */
const FAULT_MS = 5000;

export function install(app: App): void {
  let refused = false;
  let faultTimer: number | undefined;

  const underline = (span?: Span, message = '', severity: 'error' | 'warning' = 'error'): void => {
    const diagnostics = span ? [{ ...span, message, severity }] : [];
    app.view.dispatch(setDiagnostics(app.view.state, diagnostics));
  };

  const placed = (message: string, span: Span | undefined): string =>
    span ? `Line ${app.view.state.doc.lineAt(span.from).number}: ${message}` : message;

  /** Where a problem in `text` is in the editor. One at the very end is put on the last character. */
  const placeOf = ({ span }: Problem, text: string): Span | undefined => {
    if (span.to === 0) return undefined;
    const changes = changesBetween(text, app.text);
    const [from, to] = [span.from, span.to].map((offset) => changes.mapPos(Math.min(offset, text.length)));
    return { from: Math.max(0, Math.min(from, to - 1)), to };
  };

  const endFault = (): void => {
    clearTimeout(faultTimer);
    app.notify('fault');
    if (!refused) underline();
  };

  app.on('evaluated', ({ text, outcome, cause }) => {
    refused = !outcome.ok;
    if (outcome.ok) {
      endFault();
      const warning = outcome.warnings.join(' ');
      app.notify('evaluation', warning ? { kind: 'warning', text: warning } : undefined);
      return;
    }
    const span = cause === 'example' ? undefined : placeOf(outcome, text);
    underline(span, outcome.message);
    app.notify('evaluation', { kind: 'error', text: placed(outcome.message, span) });
  });

  app.on('loaded', () => {
    refused = false;
    app.notify('evaluation');
    endFault();
  });

  app.on('player', (player) =>
    player.on('fault', ({ message, span }) => {
      const place = app.locate(span);
      if (!refused) underline(place, message, 'warning');
      app.notify('fault', { kind: 'warning', text: placed(message, place) });
      clearTimeout(faultTimer);
      faultTimer = window.setTimeout(endFault, FAULT_MS);
    }),
  );
}
