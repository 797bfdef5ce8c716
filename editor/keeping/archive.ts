/** The file that "Export everything" writes: a zip, whose format docs/sharing.md gives. */
import { strFromU8, strToU8, unzipSync, zipSync, type Zippable } from 'fflate';
import { fileStem, fileText } from './names.ts';
import { isStoredPiece, type StoredPiece } from './pieces.ts';

const VERSION = 1;
const INDEX = 'starling.json';
const SAMPLES = 'samples/';
const MOST_BYTES = 2 ** 31;

export interface Archive {
  readonly pieces: readonly StoredPiece[];
  readonly history: readonly StoredPiece[];
  readonly settings: Readonly<Record<string, string>>;
  readonly samples: ReadonlyMap<string, Uint8Array>;
}

/** The file cannot be imported. The message says why. */
export class BadArchive extends Error {}

export function writeArchive({ pieces, history, settings, samples }: Archive): Uint8Array<ArrayBuffer> {
  const files: Zippable = {
    [INDEX]: strToU8(JSON.stringify({ version: VERSION, pieces, history, settings })),
  };
  // These are for people, and for `starling render`; an import reads only the index.
  for (const piece of pieces)
    files[`${fileStem(piece.name ?? 'untitled')} ${fileStem(piece.id)}.ts`] = strToU8(fileText(piece));
  for (const [name, bytes] of samples) files[SAMPLES + name] = [bytes, { level: 0 }];
  return zipSync(files) as Uint8Array<ArrayBuffer>;
}

function unzip(bytes: Uint8Array): Record<string, Uint8Array> {
  let total = 0;
  return unzipSync(bytes, {
    filter({ originalSize }) {
      total += originalSize;
      if (total > MOST_BYTES) throw new BadArchive('It unpacks to more than 2 GB.');
      return true;
    },
  });
}

function read(bytes: Uint8Array): Archive {
  const files = unzip(bytes);
  // Safari unpacks what it downloads, and zipping that folder again puts everything one level down.
  const index = Object.keys(files).find((path) => `/${path}`.endsWith(`/${INDEX}`)) ?? INDEX;
  const { version, pieces, history, settings } = JSON.parse(strFromU8(files[index]));
  if (version > VERSION)
    throw new BadArchive('It was exported by a newer Starling. Update Starling to import it.');
  const isSound =
    [...pieces, ...history].every(isStoredPiece) &&
    Object.values(settings).every((value) => typeof value === 'string');
  if (version !== VERSION || !isSound) throw new TypeError('The index is not as it should be.');

  const folder = index.replace(INDEX, SAMPLES);
  const paths = Object.keys(files).filter((path) => path.startsWith(folder) && !path.endsWith('/'));
  return {
    pieces,
    history,
    settings,
    samples: new Map(paths.map((path) => [path.slice(folder.length), files[path]])),
  };
}

/** Throws `BadArchive`. */
export function readArchive(bytes: Uint8Array): Archive {
  try {
    return read(bytes);
  } catch (error) {
    throw error instanceof BadArchive
      ? error
      : new BadArchive('It is not an export from Starling, or it is damaged.');
  }
}
