import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // These need the .NET SDK, and have a configuration of their own.
    exclude: ['test/dotnet/**'],
    // Most of a test's time is spent waiting for git, so no core needs to be kept free.
    maxWorkers: '100%',
    // The files of one worker share the loaded modules and the grammar. Spies are undone after each test.
    isolate: false,
    restoreMocks: true,
    // Tests start git and the bundle; the limit only stops a hang on a loaded machine.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    coverage: { include: ['src/**/*.ts'], reporter: ['text-summary', 'json-summary'] },
  },
});
