/** Adds to the built editor its service worker, its manifest, and compressed copies for `starling serve`. */
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { bundle } from './bundle.js';

/** Besides the page's own script, these are what the first sound needs. */
const FIRST =
  /^(?!assets\/|licences)|\.(css|woff2|svg)$|^assets\/(worker|worklet|emscripten-module|ffi|module)[-.]/;
/** The type stripper is the only such file. Compressing it would double the build's time. */
const LARGE_BYTES = 2 ** 21;
const COMPRESSIBLE = /\.(html|js|css|wasm|svg|json)$/;
const COLOUR = '#0b0e15';
const ICON_SIZES = [192, 512];

const MANIFEST = {
  name: 'Starling',
  description: 'A live-coding instrument for music that organises itself.',
  start_url: './',
  display: 'standalone',
  background_color: COLOUR,
  theme_color: COLOUR,
  icons: ICON_SIZES.map((size) => ({ src: `icon-${size}.png`, sizes: `${size}x${size}`, type: 'image/png' })),
};

const link = (rel, href) => ({ tag: 'link', attrs: { rel, href }, injectTo: 'head' });

export function offline() {
  return {
    name: 'starling-offline',
    apply: 'build',
    transformIndexHtml: () => [
      link('manifest', './manifest.webmanifest'),
      link('apple-touch-icon', './icon-192.png'),
    ],

    generateBundle() {
      const emit = (fileName, source) => this.emitFile({ type: 'asset', fileName, source });
      emit('manifest.webmanifest', JSON.stringify(MANIFEST));
      for (const { src } of MANIFEST.icons) emit(src, readFileSync(`editor/offline/${src}`));
    },

    async writeBundle({ dir }, output) {
      const [first, later] = [[], []];
      const entry = Object.values(output).find((file) => file.isEntry);
      const scripts = [entry.fileName, ...entry.imports];
      const hash = createHash('sha256');
      for (const name of Object.keys(output).sort()) {
        const content = readFileSync(join(dir, name));
        const isLarge = content.length > LARGE_BYTES;
        (FIRST.test(name) || scripts.includes(name) ? first : later).push(name);
        hash.update(name).update(isLarge ? '' : content);
        if (!isLarge && COMPRESSIBLE.test(name)) writeFileSync(join(dir, `${name}.gz`), gzipSync(content));
      }
      const build = { id: hash.digest('hex').slice(0, 12), first, later };
      const code = await bundle('editor/offline/service-worker.ts');
      writeFileSync(join(dir, 'service-worker.js'), `const BUILD = ${JSON.stringify(build)};\n${code}`);
    },
  };
}
