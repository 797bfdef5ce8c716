/** Compiles the works, with Starling and with Faust. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { FaustCompiler, LibFaust, instantiateFaustModuleFromFile } from '@grame/faustwasm/dist/esm/index.js';
import { Session } from '../../src/session.ts';
import { evaluate } from '../support/render.js';
import { SR } from './race.js';

export const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');

export async function starling(text, options = {}) {
  return { plan: new Session(SR).propose(await evaluate(text, { sr: SR, ...options })).plan };
}

const SETTINGS = ['-single', '-double'].flatMap((precision) =>
  ['-ftz 0', '-ftz 2', '-ftz 0 -mcd 0', '-ftz 0 -vec -lv 1 -vs 32'].map((rest) => `${precision} ${rest}`),
);
let compiler;

/** The programs, each at every setting that Faust's Wasm back end accepts for it. */
export async function faustEntrants(names) {
  const library = createRequire(import.meta.url).resolve('@grame/faustwasm/libfaust-wasm/libfaust-wasm.js');
  compiler ??= new FaustCompiler(new LibFaust(await instantiateFaustModuleFromFile(library)));
  const entrants = [];
  for (const name of names) {
    for (const flags of SETTINGS) {
      try {
        const { code, json } = await compiler.createMonoDSPFactory(name, read(`faust/${name}.dsp`), flags);
        entrants.push({ name, flags, code, json, version: compiler.version() });
      } catch (error) {
        console.error(`  Faust cannot compile ${name} with ${flags}: ${error.message.split('\n')[0]}`);
      }
    }
  }
  return entrants;
}
