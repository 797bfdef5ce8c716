import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const BUILT = ['tests/browser/**/*.test.js', 'tests/cli/**/*.test.js'];

export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: 'source',
          include: ['tests/**/*.test.js'],
          exclude: BUILT,
          testTimeout: 120_000,
          isolate: false,
          maxWorkers: Math.min(4, availableParallelism()),
        },
      },
      {
        // Real-time audio needs the machine to itself, so these run last and one at a time.
        test: {
          name: 'built',
          include: BUILT,
          globalSetup: 'tests/support/build.js',
          fileParallelism: false,
          sequence: { groupOrder: 1 },
          testTimeout: 120_000,
          hookTimeout: 300_000,
          expect: { poll: { timeout: 20_000 } },
        },
      },
    ],
  },
});
