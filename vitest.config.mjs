import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // A limit for hangs only: no test asserts on time.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The hotel is in Madrid, so a rule that read the process's zone would show.
    env: { TZ: 'UTC' },
  },
});
