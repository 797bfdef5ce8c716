/** Moving a number by hand: with a modifier and the mouse, or on a touch screen with a dial under it. */
import type { EditorState, Extension } from '@codemirror/state';
import { EditorView, showTooltip, type Tooltip } from '@codemirror/view';
import type { App } from '../contract.ts';
import { element, isTouchScreen } from '../dom.ts';
import { literalAt, stepped, valueOf, sliderText, type Literal } from './literals.ts';
import { endsOf, touch } from './slider-ends.ts';
import { treeOf } from './syntax.ts';

const PIXELS_PER_STEP = 4;
export const COARSE_STEPS = 10;

const numberAt = (state: EditorState, position: number): Literal | undefined =>
  literalAt(treeOf(state), state.doc, position);

export const numberAtCursor = (state: EditorState): Literal | undefined =>
  numberAt(state, state.selection.main.head);

/** Moves `literal` to so many steps from `start`. A slider's value stays between its ends. */
export function nudge(app: App, literal: Literal, steps: number, start = literal): void {
  const written = stepped(start, steps);
  const ends = literal.slides && endsOf(app, literal);
  if (!ends) return app.setNumber(literal, written);
  const value = valueOf(written);
  const outside = (value - ends.lo) * (value - ends.hi) > 0;
  touch(app, literal);
  app.setNumber(literal, outside ? sliderText(value, ends.lo, ends.hi) : written);
}

/** Follows the pointer until it is released: right or up is more. */
function drag(app: App, start: Literal, down: MouseEvent): void {
  const done = new AbortController();
  let { clientX, clientY } = down;
  let [pixels, steps] = [0, 0];
  const move = (event: PointerEvent): void => {
    pixels += (event.clientX - clientX - (event.clientY - clientY)) * (event.shiftKey ? COARSE_STEPS : 1);
    ({ clientX, clientY } = event);
    // The cursor stays on the number, also if something else edits the text meanwhile.
    const literal = numberAtCursor(app.view.state);
    if (!literal || steps === Math.trunc(pixels / PIXELS_PER_STEP)) return;
    steps = Math.trunc(pixels / PIXELS_PER_STEP);
    nudge(app, literal, steps, start);
  };
  app.view.dispatch({ selection: { anchor: start.to } });
  addEventListener('pointermove', move, { signal: done.signal });
  for (const type of ['pointerup', 'pointercancel', 'blur'])
    addEventListener(type, () => done.abort(), { signal: done.signal });
}

const grabs = (event: MouseEvent | KeyboardEvent): boolean => event.altKey || event.ctrlKey || event.metaKey;

function byMouse(app: App): Extension {
  const showGrab = (event: MouseEvent | KeyboardEvent, view: EditorView): void =>
    void view.scrollDOM.classList.toggle('grabbing', grabs(event));
  return [
    EditorView.domEventObservers({ mousemove: showGrab, keyup: showGrab }),
    EditorView.domEventHandlers({
      mousedown(event, view) {
        const token = event.button === 0 && grabs(event) && (event.target as Element).closest('.tok-number');
        const literal = token && numberAt(view.state, view.posAtDOM(token));
        if (!literal) return false;
        view.focus();
        drag(app, literal, event);
        return true;
      },
    }),
  ];
}

function byTouch(app: App): Extension {
  const withNumber = (act: (literal: Literal) => void): void => {
    const literal = numberAtCursor(app.view.state);
    if (literal) act(literal);
  };
  const create: Tooltip['create'] = () => {
    const button = (label: string, ariaLabel: string, steps: number): HTMLElement =>
      element(
        'button',
        { ariaLabel, onclick: () => withNumber((literal) => nudge(app, literal, steps)) },
        label,
      );
    const wheel = element('span', {
      className: 'wheel',
      onpointerdown: (event) => withNumber((literal) => drag(app, literal, event)),
    });
    const onmousedown = (event: MouseEvent): void => event.preventDefault();
    return {
      dom: element(
        'div',
        { className: 'dial', onmousedown },
        button('−', 'Less', -1),
        wheel,
        button('+', 'More', 1),
      ),
    };
  };
  return showTooltip.compute(['selection', 'doc'], (state) => {
    const literal = state.selection.main.empty && numberAtCursor(state);
    return literal && isTouchScreen() ? { pos: literal.from, create } : null;
  });
}

export const dragging = (app: App): Extension => [byMouse(app), byTouch(app)];
