/** Exports everything that the browser keeps, and imports it without overwriting anything. */
import { isSampleFile, sampleName } from '../../runtime/audio/samples.ts';
import { listSamples, readSample, saveSample } from '../../runtime/browser/sample-store.ts';
import type { App } from '../contract.ts';
import { BadArchive, readArchive, writeArchive, type Archive } from './archive.ts';
import { download } from './files.ts';
import { readHistory, writeHistory } from './history.ts';
import { timeStamp } from './names.ts';
import { PIECE_KEY, listPieces, newId, storedKeys, writePiece, type StoredPiece } from './pieces.ts';
import { storageTrouble } from './trouble.ts';

const isSetting = (key: string): boolean => key.startsWith('starling') && !key.startsWith(PIECE_KEY);
const count = (n: number, thing: string): string => `${n} ${thing}${n === 1 ? '' : 's'}`;
const summary = (pieces: number, evaluations: number, samples: number): string =>
  `${count(pieces, 'piece')}, ${count(evaluations, 'evaluation')} and ${count(samples, 'sample')}`;

async function readSamples(): Promise<Archive['samples']> {
  const samples = new Map<string, Uint8Array>();
  for (const name of await listSamples()) {
    const bytes = await readSample(name);
    if (bytes) samples.set(name, bytes);
  }
  return samples;
}

export async function exportEverything(app: App): Promise<void> {
  // What can be read is exported even if the rest cannot: that is when an export matters most.
  const missing: string[] = [];
  const history = await readHistory().catch(() => (missing.push('history'), []));
  const samples = await readSamples().catch(() => (missing.push('samples'), new Map()));
  const settings = Object.fromEntries(
    storedKeys()
      .filter(isSetting)
      .map((key) => [key, localStorage.getItem(key) ?? '']),
  );
  const pieces = listPieces();
  const zip = writeArchive({ pieces, history, settings, samples });
  download(new Blob([zip], { type: 'application/zip' }), `starling ${timeStamp()}.zip`);
  const text = `Exported ${summary(pieces.length, history.length, samples.size)}.`;
  const warning = `${text} The ${missing.join(' and ')} could not be read.`;
  app.notify('backup', missing.length ? { kind: 'warning', text: warning } : { text });
}

function addPieces(pieces: readonly StoredPiece[]): number {
  const present = listPieces();
  const isKnown = ({ text, name, seed }: StoredPiece): boolean =>
    present.some((piece) => piece.text === text && piece.name === name && piece.seed === seed);
  const fresh = pieces.filter((piece) => !isKnown(piece));
  for (const piece of fresh) writePiece({ ...piece, id: newId() });
  return fresh.length;
}

async function addHistory(entries: readonly StoredPiece[]): Promise<number> {
  const known = new Set((await readHistory()).map(({ id }) => id));
  const fresh = entries.filter(({ id }) => !known.has(id));
  await writeHistory(fresh);
  return fresh.length;
}

/** Gives the name that it was added under, or nothing if it was there already. */
async function addSample(file: string, bytes: Uint8Array): Promise<string | undefined> {
  const stem = sampleName(file);
  for (let n = 1; ; n++) {
    const name = n === 1 ? file : `${stem}-${n}${file.slice(stem.length)}`;
    const present = await readSample(name);
    if (!present) return saveSample(name, bytes).then(() => name);
    if (present.length === bytes.length && present.every((byte, i) => byte === bytes[i])) return undefined;
  }
}

async function add({
  pieces,
  history,
  settings,
  samples,
}: Archive): Promise<{ text: string; renamed: string[] }> {
  const [newPieces, newEntries] = [addPieces(pieces), await addHistory(history)];
  const renamed: string[] = [];
  let newSamples = 0;
  for (const [file, bytes] of samples) {
    const name = isSampleFile(file) ? await addSample(file, bytes) : undefined;
    if (name) newSamples++;
    if (name && name !== file) renamed.push(`You have another ${file}, so this one is ${name}.`);
  }
  const newSettings = Object.keys(settings).filter(
    (key) => isSetting(key) && localStorage.getItem(key) === null,
  );
  for (const key of newSettings) localStorage.setItem(key, settings[key]);
  const later = newSettings.length ? ' The settings apply from the next visit.' : '';
  return { text: `Imported ${summary(newPieces, newEntries, newSamples)}.${later}`, renamed };
}

export async function importEverything(app: App, file: File): Promise<void> {
  try {
    const { text, renamed } = await add(readArchive(new Uint8Array(await file.arrayBuffer())));
    app.notify('backup', { kind: renamed.length ? 'warning' : 'info', text: [text, ...renamed].join(' ') });
  } catch (error) {
    const text =
      error instanceof BadArchive
        ? `${file.name} cannot be imported. ${error.message}`
        : `${storageTrouble(error)}, so not all of ${file.name} was imported. Keep the file.`;
    app.notify('backup', { kind: 'error', text });
  }
}
