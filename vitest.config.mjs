import { defineConfig } from 'vitest/config';

const project = (name, include, exclude = []) => ({
  test: {
    name,
    include,
    exclude,
    // Loading and warming the code again for each file would take a quarter of the time.
    isolate: false,
    // A check makes many short-lived objects. With more room for them, V8 collects less often.
    execArgv: ['--min-semi-space-size=64', '--max-semi-space-size=64'],
    unstubEnvs: true,
    // A limit for hangs only: no test asserts on time.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The hotel is in Madrid, so a rule that read the process's zone would show.
    env: { TZ: 'UTC', TEST_STORE: name },
  },
});

const onBothStores = [
  'test/{hotel,sandbox,faults,postgres}/*.test.ts',
  'test/contract/guide-forms.test.ts',
  'test/store/formats.test.ts',
  'test/conformance/reference.test.ts',
];

export default defineConfig({
  test: {
    // Vitest would leave one core idle, which on two cores doubles the time.
    maxWorkers: '100%',
    projects: [
      project('sqlite', ['test/**/*.test.ts'], ['test/postgres/**']),
      ...(process.env.ROOMMATIK_TEST_POSTGRES ? [project('postgres', onBothStores)] : []),
    ],
  },
});
