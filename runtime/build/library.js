/**
 * Folds the player's worker, worklet and sandbox into the library's one file, so that it works from any
 * bundler, from none, and from another origin. What few pieces need stays beside it.
 */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { bundle } from './bundle.js';

const locate = createRequire(import.meta.url).resolve;
/** The type stripper, and the decoders of compressed sound. */
const BESIDE = [
  'esbuild-wasm/esbuild.wasm',
  'minimp3-wasm/dist/decoder.opt.wasm',
  'ogv/dist/ogv-decoder-audio-opus-wasm.wasm',
  'ogv/dist/ogv-decoder-audio-vorbis-wasm.wasm',
];
const WORKER = "new URL('./worker.ts', import.meta.url)";
const WORKLET = './worklet.ts?worker&url';

/** Answers imports with the given code. */
const provide = (modules) => ({
  name: 'starling-provide',
  enforce: 'pre',
  resolveId: (id) => (id in modules ? `\0${Object.keys(modules).indexOf(id)}` : undefined),
  load: (id) => (/^\0\d+$/.test(id) ? Object.values(modules)[Number(id.slice(1))]() : undefined),
});

const scriptUrl = (...parts) => `URL.createObjectURL(new Blob([${parts}], { type: 'text/javascript' }))`;

async function workerModule() {
  const sandbox = readFileSync(locate('@jitl/quickjs-wasmfile-release-sync/wasm'), 'base64');
  const code = await bundle('runtime/browser/worker.ts', [
    provide({
      '@jitl/quickjs-wasmfile-release-sync/wasm?url': () =>
        `export default 'data:application/wasm;base64,${sandbox}'`,
      ...Object.fromEntries(
        BESIDE.map((file, i) => [`${file}?url`, () => `export default globalThis.beside[${i}]`]),
      ),
    }),
    // The sandbox's loader names its binary too, which would be folded in a second time.
    {
      name: 'starling-sandbox-once',
      enforce: 'pre',
      transform: (source) =>
        source.replace(/new URL\("emscripten-module\.wasm",\s*import\.meta\.url\)/, '({})'),
    },
  ]);
  const urls = BESIDE.map((file) => `new URL(/* @vite-ignore */ './${basename(file)}', import.meta.url)`);
  const preface = `'globalThis.beside=' + JSON.stringify([${urls}]) + ';'`;
  return `let url; export default () => url ??= ${scriptUrl(preface, JSON.stringify(code))}`;
}

async function workletModule() {
  return `export default ${scriptUrl(JSON.stringify(await bundle('runtime/browser/worklet.ts')))}`;
}

export function library() {
  return [
    provide({ 'starling:worker': workerModule, [WORKLET]: workletModule }),
    {
      name: 'starling-library',
      enforce: 'pre',
      transform(source, id) {
        if (!id.endsWith('runtime/browser/player.ts')) return undefined;
        if (!source.includes(WORKER) || !source.includes(WORKLET))
          this.error(`The library expects the player to use ${WORKER} and ${WORKLET}.`);
        return `import workerUrl from 'starling:worker';${source.replace(WORKER, 'workerUrl()')}`;
      },
      generateBundle() {
        for (const file of BESIDE)
          this.emitFile({ type: 'asset', fileName: basename(file), source: readFileSync(locate(file)) });
      },
      // Left in, this comment would stop the user's own Vite from copying the file.
      renderChunk: (code) => code.replace(/\/\* @vite-ignore \*\//g, ''),
    },
  ];
}
