import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const project = (name, include, limit, env) => ({
  extends: true,
  // Hooks remove installed projects, which on a busy disk outlasts their default limit.
  test: { name, include: [include], testTimeout: limit, hookTimeout: limit, env },
});

export default defineConfig({
  test: {
    // The default leaves one core idle, which on two cores doubles the time.
    maxWorkers: Math.min(4, availableParallelism()),
    server: { deps: { external: [/\/binding\//] } },
    // No test measures time. The limits only end one that hangs.
    projects: [
      // They start Node hundreds of times, and reading certificates would double each start.
      project(
        'product',
        '__test__/{,sweeps/,ensembles/,models/,analysis/,problems/,rules/}*.test.ts',
        240_000,
        {
          NODE_EXTRA_CA_CERTS: '',
        },
      ),
      // These download the dependencies, and one compiles the core.
      project('install', '__test__/install/*.test.ts', 600_000),
    ],
  },
});
