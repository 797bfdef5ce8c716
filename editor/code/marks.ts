/** Named layers of marks on the code, which follow the text as it is edited. */
import { StateEffect, StateField } from '@codemirror/state';
import { Decoration, EditorView, type DecorationSet } from '@codemirror/view';
import type { Span } from '../../src/errors.ts';
import './marks.css';

/** How long each brief layer is shown, in milliseconds. */
const BRIEF = { evaluated: 350, kept: 1800, fresh: 1800 };

type Brief = keyof typeof BRIEF;
type Layer = Brief | 'unplayed' | 'removed' | 'silenced';
type Layers = Partial<Record<Layer, readonly Span[]>>;

const setLayers = StateEffect.define<Layers>();

export const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(before, { changes, effects, newDoc }) {
    let now = before.map(changes);
    for (const effect of effects) {
      if (!effect.is(setLayers)) continue;
      const add = Object.entries(effect.value).flatMap(([layer, spans]) => {
        const mark = Decoration.mark({ class: `mark-${layer}`, layer });
        return spans
          .filter(({ from, to }) => from < to && to <= newDoc.length)
          .map(({ from, to }) => mark.range(from, to));
      });
      now = now.update({ filter: (_from, _to, { spec }) => !(spec.layer in effect.value), add, sort: true });
    }
    return now;
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** Replaces the given layers. */
export const mark = (view: EditorView, layers: Layers): void =>
  view.dispatch({ effects: setLayers.of(layers) });

const timers = new Map<Brief, number>();

/** Shows the given layers for a moment. */
export function flash(view: EditorView, layers: Pick<Layers, Brief>): void {
  mark(view, layers);
  for (const layer of Object.keys(layers) as Brief[]) {
    clearTimeout(timers.get(layer));
    timers.set(
      layer,
      window.setTimeout(() => mark(view, { [layer]: [] }), BRIEF[layer]),
    );
  }
}
