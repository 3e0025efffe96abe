// Builds the binding as WebAssembly.
import { spawnSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { CORE, CORE_NOTICES, env, requireTarget, TARGET } from './toolchain.js';

function run(program, ...words) {
  if (spawnSync(program, words, { env, stdio: 'inherit' }).status !== 0) process.exit(1);
}

requireTarget();
// Another toolchain would rebuild the macros in a shared folder each time.
const flags = `--package zmatch-node --profile web --target ${TARGET} --target-dir target/web`;
run('cargo', 'build', ...flags.split(' '));
run(process.execPath, 'scripts/write-notices.js', CORE_NOTICES, TARGET);
copyFileSync(`target/web/${TARGET}/web/zmatch_node.wasm`, CORE);
