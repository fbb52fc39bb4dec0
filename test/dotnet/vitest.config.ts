// The tests that need the .NET SDK: `npm run test:dotnet`.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    name: 'dotnet',
    include: ['test/dotnet/**/*.test.ts'],
    globalSetup: 'test/dotnet/support/build-host.ts',
    setupFiles: 'test/dotnet/support/stop-host.ts',
    // Each worker keeps a second core busy with its compiler.
    maxWorkers: '50%',
    isolate: false,
    // The limit only stops a hang on a loaded machine.
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
