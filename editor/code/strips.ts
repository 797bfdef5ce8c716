/** A voice's meter and switches, in the gutter; for a voice that does not start its line, in the line itself. */
import { RangeSet, StateEffect, StateField, type Range } from '@codemirror/state';
import {
  Decoration,
  EditorView,
  gutter,
  GutterMarker,
  WidgetType,
  type DecorationSet,
} from '@codemirror/view';
import { element } from '../dom.ts';
import './strips.css';

export type Switch = 'mute' | 'solo';

export interface ShownStrip {
  readonly position: number;
  readonly index: number;
  readonly name: string;
  readonly mute: boolean;
  readonly solo: boolean;
  readonly audible: boolean;
  toggle(which: Switch): void;
}

function draw(strip: ShownStrip): HTMLElement {
  const button = (which: Switch, verb: string): HTMLElement => {
    const made = element('button', {
      className: which,
      title: `${verb} ${strip.name}`,
      ariaLabel: `${verb} ${strip.name}`,
      // The keyboard reaches these through commands, which act on the voice under the cursor.
      tabIndex: -1,
      onmousedown: (event) => event.preventDefault(),
      onclick: () => strip.toggle(which),
    });
    made.setAttribute('aria-pressed', String(strip[which]));
    return made;
  };
  const meter = element('span', { className: 'voice-meter' });
  meter.dataset.strip = String(strip.index);
  const className = strip.audible ? 'strip' : 'strip silent';
  return element('span', { className }, button('mute', 'Mute'), button('solo', 'Solo'), meter);
}

class InGutter extends GutterMarker {
  constructor(private readonly strip: ShownStrip) {
    super();
  }

  override toDOM(): HTMLElement {
    return draw(this.strip);
  }
}

class InLine extends WidgetType {
  constructor(private readonly strip: ShownStrip) {
    super();
  }

  toDOM(): HTMLElement {
    return draw(this.strip);
  }
}

export const showStrips = StateEffect.define<readonly ShownStrip[]>();

export const strips = StateField.define<{ gutter: RangeSet<GutterMarker>; inline: DecorationSet }>({
  create: () => ({ gutter: RangeSet.empty, inline: Decoration.none }),
  update(before, { effects, changes, newDoc }) {
    const shown = effects.find((effect) => effect.is(showStrips))?.value as readonly ShownStrip[] | undefined;
    if (!shown)
      return changes.empty
        ? before
        : { gutter: before.gutter.map(changes), inline: before.inline.map(changes) };
    const markers = new Map<number, InGutter>();
    const widgets: Range<Decoration>[] = [];
    for (const strip of shown) {
      const { from } = newDoc.lineAt(strip.position);
      if (markers.has(from))
        widgets.push(Decoration.widget({ widget: new InLine(strip), side: -1 }).range(strip.position));
      else markers.set(from, new InGutter(strip));
    }
    return {
      gutter: RangeSet.of(
        [...markers].map(([from, marker]) => marker.range(from)),
        true,
      ),
      inline: Decoration.set(widgets, true),
    };
  },
  provide: (field) => [
    gutter({ class: 'strips', markers: (view) => view.state.field(field).gutter }),
    EditorView.decorations.from(field, ({ inline }) => inline),
  ],
});
