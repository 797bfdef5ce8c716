import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import type { Binaries } from '../audio/decoded.ts';

const FILES = {
  mp3: 'minimp3-wasm/dist/decoder.opt.wasm',
  vorbis: 'ogv/dist/ogv-decoder-audio-vorbis-wasm.wasm',
  opus: 'ogv/dist/ogv-decoder-audio-opus-wasm.wasm',
};

export const nodeBinaries: Binaries = (name) => readFile(createRequire(import.meta.url).resolve(FILES[name]));
