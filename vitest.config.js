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
        // Real-time audio should not compete with rendering, so these run last, and only two at a time.
        test: {
          name: 'built',
          include: BUILT,
          globalSetup: 'tests/support/build.js',
          maxWorkers: 2,
          // A stall of the machine can upset a test that runs in real time. The report names each one that was retried.
          retry: 1,
          sequence: { groupOrder: 1 },
          testTimeout: 120_000,
          hookTimeout: 300_000,
          expect: { poll: { timeout: 20_000 } },
        },
      },
    ],
  },
});
