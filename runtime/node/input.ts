/** `--in`: a sound file as what `input()` hears. After its end there is silence. */
import { readFile } from 'node:fs/promises';
import { readAudio } from '../audio/read.ts';
import type { Addon } from './addon.ts';
import { nodeBinaries } from './binaries.ts';
import { fileError } from './failure.ts';

export async function inputAddon(file: string, sr: number): Promise<Addon> {
  const channels = await readFile(file)
    .then((bytes) => readAudio(bytes, sr, nodeBinaries))
    .catch((error: unknown) => {
      throw fileError(file, 'read', error);
    });
  return { inputs: (frame, frames) => channels.map((channel) => channel.subarray(frame, frame + frames)) };
}
