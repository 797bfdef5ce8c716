/** Finds a piece's samples beside it, or in the folder `samples` there. */
import { readFile, readdir, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join } from 'node:path';
import type { SampleLookup } from '../../src/graph/sound.ts';
import { isSampleFile, matchSample, sampleLookup, type SampleFile } from '../audio/samples.ts';
import { nodeBinaries } from './binaries.ts';

/** The file's `name` is its path. A piece may be a stranger's, so it reaches only sound files under `folder`. */
export async function findSampleFile(folder: string, name: string): Promise<SampleFile | undefined> {
  if (isAbsolute(name) || name.split(/[\\/]/).includes('..'))
    throw new Error(`The sample '${name}' is outside the piece's folder, where a piece cannot reach.`);
  for (const base of [folder, join(folder, 'samples')]) {
    const inner = join(base, dirname(name));
    const found = matchSample(basename(name), (await readdir(inner).catch(() => [])).filter(isSampleFile));
    const path = found && join(inner, found);
    const facts = path && (await stat(path).catch(() => undefined));
    if (facts && facts.isFile())
      return {
        name: path,
        version: `${facts.ino} ${facts.size} ${facts.mtimeMs}`,
        read: () => readFile(path),
      };
  }
  return undefined;
}

/** The option `samples` of an evaluation, for a piece in `folder`. */
export const samplesIn = (folder: string): SampleLookup =>
  sampleLookup(
    (name) => findSampleFile(folder, name),
    nodeBinaries,
    'Put the file beside the piece, or in a folder `samples` there.',
  );
