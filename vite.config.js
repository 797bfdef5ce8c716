import { defineConfig } from 'vite';
import { library } from './runtime/build/library.js';
import { licences } from './runtime/build/licences.js';
import { offline } from './runtime/build/offline.js';
import { quiet } from './runtime/build/quiet.js';

const page = {
  root: 'editor',
  // Relative, so that the folder works under any sub-path.
  base: './',
  plugins: [offline(), licences('licences.txt')],
  worker: { format: 'es', plugins: () => [licences()], rolldownOptions: quiet },
  build: {
    outDir: '../dist/editor',
    emptyOutDir: true,
    target: 'es2022',
    chunkSizeWarningLimit: 1000,
    reportCompressedSize: false,
    rolldownOptions: quiet,
  },
};

const node = {
  build: {
    outDir: 'dist/node',
    target: 'node20',
    rolldownOptions: {
      ...quiet,
      input: { cli: 'runtime/node/cli.ts', index: 'runtime/node/api.ts' },
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
};

const browser = {
  plugins: [library(), licences('licences.txt')],
  build: {
    outDir: 'dist/browser',
    target: 'es2022',
    reportCompressedSize: false,
    rolldownOptions: quiet,
    lib: { entry: 'runtime/browser/api.ts', formats: ['es'], fileName: 'starling' },
  },
};

export default defineConfig(({ isSsrBuild, mode }) => ({
  logLevel: 'warn',
  ...(isSsrBuild ? node : mode === 'library' ? browser : page),
}));
