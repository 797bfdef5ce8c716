/** Pieces to and from the user's disk. */
import { MOST_PIECE_BYTES, NotText, decodePiece } from '../../runtime/decode-piece.ts';
import { describeProblem } from '../../src/errors.ts';
import type { App } from '../contract.ts';
import { element } from '../dom.ts';
import { fileStem, fileText } from './names.ts';

/** Long enough for the user to answer the browser's question about where to save. */
const DOWNLOAD_MS = 10 * 60_000;

export function download(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}

export function chooseFile(accept: string, then: (file: File) => void): void {
  const input = element('input', { type: 'file', accept });
  input.onchange = () => input.files?.[0] && then(input.files[0]);
  input.click();
}

export function savePieceFile(piece: { text: string; seed?: number; name?: string }): void {
  download(new Blob([fileText(piece)], { type: 'application/typescript' }), `${fileStem(piece.name)}.ts`);
}

export async function openPieceFile(app: App, file: File): Promise<void> {
  try {
    const { text, doubt } = decodePiece(
      new Uint8Array(await file.slice(0, MOST_PIECE_BYTES + 1).arrayBuffer()),
    );
    app.load({ text, name: fileStem(file.name), from: 'file' });
    const problem = doubt && { message: doubt.message, span: { from: doubt.offset, to: doubt.offset } };
    app.notify('file', problem && { kind: 'warning', text: describeProblem(file.name, text, problem) });
  } catch (error) {
    const reason = error instanceof NotText ? error.message : 'It could not be read.';
    app.notify('file', { kind: 'error', text: `${file.name}: ${reason}` });
  }
}
