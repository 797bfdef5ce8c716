/** From the name in a piece to a sound, wherever the files are kept. */
import { Sound, type SampleLookup } from '../../src/graph/sound.ts';
import type { Binaries } from './decoded.ts';
import { readAudio } from './read.ts';

/** Where a name fits several files, the earlier extension wins. */
const EXTENSIONS = ['wav', 'wave', 'aif', 'aiff', 'aifc', 'flac', 'ogg', 'oga', 'opus', 'mp3'];
const EXTENSION = new RegExp(`\\.(${EXTENSIONS.join('|')})$`, 'i');
const CACHE_BYTES = 512 * 2 ** 20;

export const SAMPLE_EXTENSIONS: readonly string[] = EXTENSIONS.map((extension) => `.${extension}`);
export const isSampleFile = (file: string): boolean => EXTENSION.test(file);
/** What a piece may call the file. */
export const sampleName = (file: string): string => file.replace(EXTENSION, '');

/** The file that `name` means: it may leave out the extension, and its case does not matter. */
export function matchSample(name: string, files: readonly string[]): string | undefined {
  const folded = (text: string): string => text.normalize().toLowerCase();
  for (const wanted of [name, ...SAMPLE_EXTENSIONS.map((extension) => name + extension)]) {
    const found = files.includes(wanted) ? wanted : files.find((file) => folded(file) === folded(wanted));
    if (found !== undefined) return found;
  }
  return undefined;
}

export interface SampleFile {
  /** What messages call it. */
  readonly name: string;
  /** Changes when the contents do. */
  readonly version: string;
  read(): Promise<Uint8Array>;
}

export type SampleFinder = (name: string) => Promise<SampleFile | undefined>;

/** The most recently used come last. */
const cache = new Map<string, Sound>();

function remember(key: string, sound: Sound): Sound {
  cache.delete(key);
  let bytes = [...cache.values(), sound].reduce((total, { table }) => total + table.data.byteLength, 0);
  for (const [oldest, { table }] of cache) {
    if (bytes <= CACHE_BYTES) break;
    bytes -= table.data.byteLength;
    cache.delete(oldest);
  }
  cache.set(key, sound);
  return sound;
}

/** `advice` is the sentence that follows "There is no sample …". */
export function sampleLookup(find: SampleFinder, binaries: Binaries, advice: string): SampleLookup {
  return {
    advice,
    async load(name, sr) {
      const file = await find(name);
      if (!file) return undefined;
      const key = `${file.name} ${file.version} ${sr}`;
      try {
        return remember(
          key,
          cache.get(key) ?? new Sound(key, await readAudio(await file.read(), sr, binaries)),
        );
      } catch (error) {
        throw new Error(`The sample ${file.name} cannot be read: ${(error as Error).message}.`, {
          cause: error,
        });
      }
    },
  };
}
