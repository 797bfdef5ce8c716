/** Decides which piece the page starts with, and keeps the user's pieces. */
import type { App } from '../contract.ts';
import { exportEverything, importEverything } from '../keeping/backup.ts';
import { Desk } from '../keeping/desk.ts';
import { chooseFile, openPieceFile, savePieceFile } from '../keeping/files.ts';
import { showHistory } from '../keeping/history-panel.ts';
import { keepHistory } from '../keeping/keep-history.ts';
import { isOnePiece } from '../keeping/names.ts';
import { showPieces } from '../keeping/pieces-panel.ts';
import { hasUnsaved, listPieces } from '../keeping/pieces.ts';
import { Links } from '../sharing/address.ts';
import { followFile, isWatching } from '../sharing/watching.ts';

function openFirst(app: App, desk: Desk): void {
  if (new Links(app).openAddress()) return;
  const piece = Desk.remembered() ?? listPieces()[0];
  if (piece) desk.open(piece);
  if (isWatching()) followFile(app);
}

function openDroppedPieces(app: App): void {
  addEventListener(
    'dragover',
    (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault(),
  );
  const drop = (event: DragEvent): void => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (!isOnePiece(files)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    void openPieceFile(app, files[0]);
  };
  addEventListener('drop', drop, { capture: true });
}

export function install(app: App): void {
  const desk = new Desk(app);
  keepHistory(app, desk);
  openFirst(app, desk);
  openDroppedPieces(app);
  addEventListener('beforeunload', (event) => hasUnsaved() && event.preventDefault());

  const add = (id: string, title: string, key: string, run: () => void | Promise<void>): void =>
    app.addCommand({ id, title, group: 'Piece', keys: [key], run });
  add('new', 'New piece', 'Alt-n', () => app.load({ text: '', from: 'own' }));
  add('pieces', 'My pieces', 'Alt-p', () => showPieces(app, desk));
  add('history', 'History', 'Alt-h', () => showHistory(app));
  add('open', 'Open a file', 'Mod-o', () => chooseFile('', (file) => void openPieceFile(app, file)));
  add('save', 'Save as a file', 'Mod-s', () => savePieceFile(desk.piece));
  add('export', 'Export everything', 'Alt-x', () => exportEverything(app));
  add('import', 'Import an export', 'Alt-i', () =>
    chooseFile('.zip', (file) => void importEverything(app, file)),
  );
}
