/** The control beside each `slider(…)`. It is drawn from the text, so it is there before the piece plays. */
import { syntaxTree } from '@codemirror/language';
import { Prec, StateEffect, type Extension } from '@codemirror/state';
import {
  Decoration,
  ViewPlugin,
  WidgetType,
  type DecorationSet,
  type EditorView,
  type ViewUpdate,
} from '@codemirror/view';
import type { App } from '../contract.ts';
import { element } from '../dom.ts';
import { literalAt, literalsIn, sliderStep, sliderText, type Literal } from './literals.ts';
import { endsOf, touch, type Ends } from './slider-ends.ts';

/** An arrow key moves a slider by this share of its length. */
const KEY_SHARE = 0.01;
/** The thumb's width, as a share of the slider's height. */
const THUMB_SHARE = 0.5;
const ARROWS: Record<string, number> = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };

export const redrawSliders = StateEffect.define<null>();

class SliderWidget extends WidgetType {
  constructor(
    private readonly sliders: Sliders,
    private readonly literal: Literal,
    private readonly ends: Ends,
  ) {
    super();
  }

  override eq({ literal, ends }: SliderWidget): boolean {
    return literal.value === this.literal.value && ends.lo === this.ends.lo && ends.hi === this.ends.hi;
  }

  toDOM(): HTMLElement {
    // It runs from 0 to 1 whatever its ends, since `lo` may be the higher.
    const input = element('input', { type: 'range', className: 'slider', min: '0', max: '1', step: 'any' });
    this.sliders.listenTo(input);
    this.updateDOM(input);
    return input;
  }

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

/** CodeMirror may remake an element whenever it redraws a line, so drags and the focus are kept by place. */
class Sliders {
  decorations: DecorationSet;
  /** The place of the slider under each pointer that is down. */
  private readonly held = new Map<number, number>();
  private focused: { input: HTMLElement; position: number } | undefined;

  constructor(
    private readonly app: App,
    private readonly view: EditorView,
  ) {
    this.decorations = this.draw();
  }

  update({ docChanged, viewportChanged, transactions, changes, state, startState }: ViewUpdate): void {
    for (const [pointer, position] of this.held) this.held.set(pointer, changes.mapPos(position, -1));
    if (this.focused?.input === document.activeElement) {
      this.focused.position = changes.mapPos(this.focused.position, -1);
      const { focused } = this;
      queueMicrotask(() => this.refocus(focused.position));
    }
    const asked = transactions.some(({ effects }) => effects.some((effect) => effect.is(redrawSliders)));
    if (docChanged || viewportChanged || asked || syntaxTree(state) !== syntaxTree(startState))
      this.decorations = this.draw();
  }

  listenTo(input: HTMLInputElement): void {
    const position = (): number => this.view.posAtDOM(input);
    input.onfocus = () => (this.focused = { input, position: position() });
    input.onpointerdown = (event) => event.button === 0 && this.drag(input, event);
    input.oninput = () => void (this.held.size || this.move(position(), () => input.valueAsNumber));
    input.onkeydown = (event) => {
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      this.move(position(), (value, { lo, hi }) => {
        const step = event.shiftKey ? sliderStep(lo, hi) / Math.abs(hi - lo) : KEY_SHARE;
        return (value - lo) / (hi - lo) + ARROWS[event.key] * step;
      });
    };
  }

  private draw(): DecorationSet {
    const { state, viewport } = this.view;
    return Decoration.set(
      literalsIn(syntaxTree(state), state.doc, viewport).flatMap((literal) => {
        const ends = literal.slides && endsOf(this.app, literal);
        return ends
          ? Decoration.widget({ widget: new SliderWidget(this, literal, ends), side: -1 }).range(literal.from)
          : [];
      }),
    );
  }

  private refocus(position: number): void {
    if (document.activeElement !== document.body) return;
    const inputs = [...this.view.contentDOM.querySelectorAll<HTMLElement>('.slider')];
    inputs.find((input) => this.view.posAtDOM(input) === position)?.focus({ preventScroll: true });
  }

  /** Moves the slider at `position` to a share of its length; if `shareOf` gives none, it is only touched. */
  private move(position: number, shareOf: (value: number, ends: Ends) => number | undefined): void {
    const { state } = this.view;
    const literal = literalAt(syntaxTree(state), state.doc, position);
    const ends = literal?.slides && endsOf(this.app, literal);
    if (!ends) return;
    touch(this.app, literal);
    const share = shareOf(literal.value, ends);
    if (share !== undefined)
      this.app.setNumber(literal, sliderText(ends.lo * (1 - share) + ends.hi * share, ends.lo, ends.hi));
  }

  private drag(input: HTMLInputElement, down: PointerEvent): void {
    const { left, width, height } = input.getBoundingClientRect();
    const thumb = height * THUMB_SHARE;
    const shareAt = ({ clientX }: PointerEvent): number => (clientX - left - thumb / 2) / (width - thumb);
    const done = new AbortController();
    const on = (
      type: 'pointermove' | 'pointerup' | 'pointercancel',
      act: (event: PointerEvent) => void,
    ): void =>
      addEventListener(type, (event) => event.pointerId === down.pointerId && act(event), {
        signal: done.signal,
      });
    const release = (): void => {
      done.abort();
      this.held.delete(down.pointerId);
    };
    const position = this.view.posAtDOM(input);
    this.held.set(down.pointerId, position);
    on('pointermove', (event) => this.move(this.held.get(down.pointerId) ?? position, () => shareAt(event)));
    on('pointerup', release);
    on('pointercancel', release);
    // Taking hold of the thumb does not move it.
    const onThumb = Math.abs(shareAt(down) - input.valueAsNumber) * (width - thumb) <= thumb / 2;
    this.move(position, () => (onThumb ? undefined : shareAt(down)));
  }
}

/** At the lowest precedence, no mark is wrapped around a slider. */
export const sliders = (app: App): Extension =>
  Prec.lowest(
    ViewPlugin.define((view) => new Sliders(app, view), { decorations: (plugin) => plugin.decorations }),
  );
