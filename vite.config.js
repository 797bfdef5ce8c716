import { defineConfig } from 'vite';

const page = {
  root: 'editor',
  // Relative, so that the folder works under any sub-path.
  base: './',
  worker: { format: 'es' },
  build: { outDir: '../dist/editor', emptyOutDir: true, target: 'es2022', chunkSizeWarningLimit: 1000 },
};

const node = {
  build: {
    outDir: 'dist/node',
    target: 'node20',
    rollupOptions: { input: { cli: 'runtime/node/cli.ts' }, output: { chunkFileNames: '[name]-[hash].js' } },
  },
};

export default defineConfig(({ isSsrBuild }) => ({ logLevel: 'warn', ...(isSsrBuild ? node : page) }));
