/** Sliders, and dragging or nudging any number. */
import { COARSE_STEPS, dragging, nudge, numberAtCursor } from '../code/dragging.ts';
import '../code/numbers.css';
import { redrawSliders, sliders } from '../code/sliders.ts';
import type { App } from '../contract.ts';

const NUDGES: [id: string, title: string, key: string, steps: number][] = [
  ['raise', 'Raise this number', 'Alt-ArrowUp', 1],
  ['lower', 'Lower this number', 'Alt-ArrowDown', -1],
  ['raise-more', 'Raise it by ten steps', 'Alt-Shift-ArrowUp', COARSE_STEPS],
  ['lower-more', 'Lower it by ten steps', 'Alt-Shift-ArrowDown', -COARSE_STEPS],
];

export function install(app: App): void {
  app.addExtension([sliders(app), dragging(app)]);
  app.on('evaluated', () => app.view.dispatch({ effects: redrawSliders.of(null) }));
  for (const [id, title, key, steps] of NUDGES) {
    const run = (): void => {
      const literal = numberAtCursor(app.view.state);
      if (literal) nudge(app, literal, steps);
      else app.notify('hint', { text: 'Put the cursor on a number to nudge it.' });
    };
    app.addCommand({ id, title, group: 'Edit', keys: [key], yieldsToFields: true, run });
  }
}
