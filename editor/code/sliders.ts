/** The control beside each `slider(…)`. It is drawn from the text, so it is there before the piece plays. */
import { syntaxTree } from '@codemirror/language';
import { StateEffect, type Extension } from '@codemirror/state';
import {
  Decoration,
  ViewPlugin,
  WidgetType,
  type DecorationSet,
  type EditorView,
  type ViewUpdate,
} from '@codemirror/view';
import type { Probe } from '../../src/compiler/program.ts';
import type { App } from '../contract.ts';
import { element } from '../dom.ts';
import { literalAt, literalsIn, asLiteral, sliderStep, sliderText, type Literal } from './literals.ts';
import { callsAround, textOf } from './syntax.ts';

interface Ends {
  readonly lo: number;
  readonly hi: number;
}

/** An arrow key moves a slider by this share of its length. */
const KEY_SHARE = 0.01;
const ARROWS: Record<string, number> = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };

const probeAt = (app: App, literal: Literal): Probe | undefined =>
  app.playing?.outcome.probes.find(
    ({ kernel, options, args }) =>
      kernel === 'slider' && 'lo' in options && args.length > 0 && app.locate(args[0])?.from === literal.from,
  );

/** An end that is written as an expression is known once a slider with that very expression has played. */
function playedEnd({ playing }: App, written: string, index: number): number | undefined {
  const probe = playing?.outcome.probes.find(
    ({ kernel, args }) =>
      kernel === 'slider' && args[index] && playing.text.startsWith(written, args[index].from),
  );
  return probe?.options[index === 1 ? 'lo' : 'hi'] as number | undefined;
}

export function endsOf(app: App, literal: Literal): Ends | undefined {
  const { state } = app.view;
  const [{ args }] = callsAround(syntaxTree(state), state.doc, literal.to);
  const end = (index: number, fallback: number): number | undefined =>
    args[index]
      ? (asLiteral(args[index], state.doc)?.value ?? playedEnd(app, textOf(state.doc, args[index]), index))
      : fallback;
  const [lo, hi] = [end(1, 0), end(2, 1)];
  return lo === undefined || hi === undefined || lo === hi ? undefined : { lo, hi };
}

export function touch(app: App, literal: Literal): void {
  const probe = probeAt(app, literal);
  if (probe) app.touchSlider(probe.uid);
}

class SliderWidget extends WidgetType {
  constructor(
    private readonly app: App,
    private readonly literal: Literal,
    private readonly ends: Ends,
  ) {
    super();
  }

  override eq({ literal, ends }: SliderWidget): boolean {
    return literal.value === this.literal.value && ends.lo === this.ends.lo && ends.hi === this.ends.hi;
  }

  toDOM(view: EditorView): HTMLElement {
    const { app } = this;
    // It runs from 0 to 1 whatever its ends, since `lo` may be the higher.
    const input = element('input', { type: 'range', className: 'slider', min: '0', max: '1', step: 'any' });
    const withLiteral = (act: (literal: Literal, ends: Ends) => void): void => {
      const literal = literalAt(syntaxTree(view.state), view.state.doc, view.posAtDOM(input));
      const ends = literal?.slides && endsOf(app, literal);
      if (!ends) return;
      touch(app, literal);
      act(literal, ends);
    };
    input.onpointerdown = () => withLiteral(() => undefined);
    input.oninput = () =>
      withLiteral((literal, { lo, hi }) => {
        const share = input.valueAsNumber;
        app.setNumber(literal, sliderText(lo * (1 - share) + hi * share, lo, hi));
      });
    input.onkeydown = (event) => {
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      withLiteral((literal, { lo, hi }) => {
        const step = event.shiftKey ? Math.sign(hi - lo) * sliderStep(lo, hi) : (hi - lo) * KEY_SHARE;
        app.setNumber(literal, sliderText(literal.value + ARROWS[event.key] * step, lo, hi));
      });
    };
    this.updateDOM(input);
    return input;
  }

  /** The element lives on, or a drag would end at the first change of the text. */
  override updateDOM(input: HTMLInputElement): boolean {
    const { lo, hi } = this.ends;
    const share = Math.max(0, Math.min(1, (this.literal.value - lo) / (hi - lo)));
    input.valueAsNumber = share;
    input.style.setProperty('--share', `${100 * share}%`);
    input.setAttribute('aria-label', `Slider from ${lo} to ${hi}`);
    input.setAttribute('aria-valuetext', this.literal.written);
    return true;
  }
}

export const redrawSliders = StateEffect.define<null>();

export function sliders(app: App): Extension {
  const draw = ({ state, viewport }: EditorView): DecorationSet =>
    Decoration.set(
      literalsIn(syntaxTree(state), state.doc, viewport).flatMap((literal) => {
        const ends = literal.slides && endsOf(app, literal);
        return ends
          ? Decoration.widget({ widget: new SliderWidget(app, literal, ends), side: -1 }).range(literal.from)
          : [];
      }),
    );
  return ViewPlugin.define(
    (view) => ({
      decorations: draw(view),
      update({ docChanged, viewportChanged, transactions, state, startState }: ViewUpdate) {
        const asked = transactions.some(({ effects }) => effects.some((effect) => effect.is(redrawSliders)));
        if (docChanged || viewportChanged || asked || syntaxTree(state) !== syntaxTree(startState))
          this.decorations = draw(view);
      },
    }),
    { decorations: (plugin) => plugin.decorations },
  );
}
