/** Lights the step of each pattern that is sounding. */
import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view';
import type { Span } from '../../src/errors.ts';
import type { App } from '../contract.ts';
import { watchPatterns } from '../rhythm/sounding.ts';
import '../rhythm/steps.css';

const light = Decoration.mark({ class: 'step-sounding' });
const setLights = StateEffect.define<readonly Span[]>();

const lights = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(before, { changes, effects }) {
    const spans = effects.findLast((effect) => effect.is(setLights))?.value as readonly Span[] | undefined;
    const ranges = spans?.map(({ from, to }) => light.range(from, to));
    return ranges ? Decoration.set(ranges, true) : before.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});

export function install(app: App): void {
  let sounding: ReturnType<typeof watchPatterns> | undefined;
  let shown = '[]';
  const show = (spans: readonly Span[]): void => {
    const key = JSON.stringify(spans);
    if (key !== shown) app.view.dispatch({ effects: setLights.of(spans) });
    shown = key;
  };

  app.addExtension(lights);
  app.on('evaluated', ({ text, outcome }) => {
    if (outcome.ok) sounding = watchPatterns(text, outcome.probes);
  });
  app.on('frame', (status) => {
    const spans = (sounding?.(status) ?? []).flatMap((span) => app.locate(span) ?? []);
    show(spans.filter(({ from, to }) => from < to));
  });
  app.on('stopped', () => {
    sounding = undefined;
    show([]);
  });
}
