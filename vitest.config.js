import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const PATIENCE = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    // Vitest would leave one core idle, which is half of a small machine.
    maxWorkers: availableParallelism(),
    globalSetup: 'test/support/global-setup.ts',
    projects: [
      {
        test: {
          ...PATIENCE,
          name: 'engine',
          sequence: { groupOrder: 2 },
          include: ['test/{core,cli,documents,utility,fuzz}/**/*.test.ts'],
          exclude: process.env.SEALBENCH_TEST_QUICK ? ['**/*.slow.test.ts'] : [],
        },
      },
      // A machine has one smart card service, so these take turns. They go first, while the static checks use the
      // core that they leave.
      {
        test: {
          ...PATIENCE,
          name: 'devices',
          include: ['test/{card,window}/**/*.test.ts'],
          fileParallelism: false,
          sequence: { groupOrder: 1 },
        },
      },
      {
        test: {
          testTimeout: 600_000,
          hookTimeout: 600_000,
          name: 'shipping',
          sequence: { groupOrder: 2 },
          include: ['test/{windows,packaging,release}/**/*.test.ts'],
        },
      },
    ],
  },
});
