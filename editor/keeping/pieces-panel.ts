import type { App } from '../contract.ts';
import { element } from '../dom.ts';
import { recordingsSection } from '../recording/recordings.ts';
import type { Desk } from './desk.ts';
import { listPieces, readPiece, type StoredPiece } from './pieces.ts';
import { button, carefulButton, controls, field, hint, list, panel, row, when } from './rows.ts';

export function showPieces(app: App, desk: Desk): void {
  const name = element('input', { value: desk.piece.name ?? '', placeholder: 'Untitled', maxLength: 100 });
  const pieces = element('div');

  const drawPiece = (piece: StoredPiece): HTMLElement => {
    const title = piece.name ?? 'Untitled';
    const open = (): void => {
      close();
      desk.open(readPiece(piece.id) ?? piece);
    };
    const remove = (): void => {
      desk.remove(piece.id);
      draw();
      name.focus();
    };
    const detail = when(piece.time) + (piece.id === desk.piece.id ? ' · open now' : '');
    return row(
      title,
      detail,
      piece.text,
      button('Open', open, `Open ${title}`),
      carefulButton('Delete', title, remove),
    );
  };
  const draw = (): void =>
    pieces.replaceChildren(list(listPieces(), drawPiece, 'Whatever you change is kept here as you type.'));

  const rename = (event: Event): void => {
    event.preventDefault();
    desk.rename(name.value);
    draw();
    // Asks the browser not to clear this site's storage when space runs low.
    navigator.storage?.persist?.().catch(() => false);
  };
  const form = element(
    'form',
    { onsubmit: rename },
    controls(field('Name of the open piece', name), element('button', {}, 'Save name')),
  );
  const note = hint('These are in this browser only. “Export everything” makes a file to keep or to move.');
  draw();
  const close = app.showPanel('My pieces', panel(form, pieces, recordingsSection(), note));
}
