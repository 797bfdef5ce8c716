/** The panel beside the code. It is not modal, so the piece can be played and edited while it is open. */
import { byId, element, isTouchScreen } from '../dom.ts';

let closeOpenPanel: (() => void) | undefined;

/** `returnFocus` is called if the focus was in the panel when it closed. */
export function showPanel(title: string, content: HTMLElement, returnFocus: () => void): () => void {
  closeOpenPanel?.();
  const close = (): void => {
    if (!dialog.isConnected) return;
    const hadFocus = dialog.contains(document.activeElement);
    dialog.close();
    dialog.remove();
    removeEventListener('keydown', escape);
    if (hadFocus && !isTouchScreen()) returnFocus();
  };
  const escape = (event: KeyboardEvent): void => {
    if (event.key === 'Escape' && !event.defaultPrevented) close();
  };
  const body = element('div', { className: 'panel-body', tabIndex: 0 }, content);
  const head = element(
    'div',
    { className: 'panel-head' },
    element('h2', {}, title),
    element('button', { className: 'close', ariaLabel: 'Close', onclick: close }),
  );
  const dialog = element('dialog', { className: 'panel', ariaLabel: title, onclose: close }, head, body);
  byId('desk').after(dialog);
  dialog.show();
  (body.querySelector<HTMLElement>('[autofocus]') ?? body).focus();
  addEventListener('keydown', escape);
  closeOpenPanel = close;
  return close;
}
