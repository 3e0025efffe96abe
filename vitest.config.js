import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { defineConfig } from 'vitest/config';
import { CORE } from './scripts/web/toolchain.js';

const project = (name, include, limit, env) => ({
  extends: true,
  // Hooks remove installed projects, which on a busy disk outlasts their default limit.
  test: { name, include: [include], testTimeout: limit, hookTimeout: limit, env },
});

/** These tests of the solvers run once more, on the WebAssembly core. */
const ON_WASM = [
  'problems/{assign,library-input,matcher,matching,matrix,solve-call}',
  'rules/{draws,library}',
  'sweeps/generate',
  ...(process.env.ZMATCH_QUICK_BUILD
    ? []
    : ['problems/{regions,small-graphs,solutions,structure}', 'rules/{combinations,drawn}']),
];
const onWasm = existsSync(CORE) ? `__test__/{${ON_WASM}}.test.ts` : 'nothing';
const wasm = project('wasm', onWasm, 240_000, { ZMATCH_TESTS_WASM: '1' });
wasm.test.alias = [{ find: /^.*\/binding\.js$/, replacement: resolve('__test__/web/binding.ts') }];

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
        '__test__/{,sweeps/,ensembles/,models/,analysis/,problems/,rules/,web/}*.test.ts',
        240_000,
        {
          NODE_EXTRA_CA_CERTS: '',
        },
      ),
      wasm,
      // These download the dependencies, and one compiles the core.
      project('install', '__test__/install/*.test.ts', 600_000),
    ],
  },
});
