// Builds the binding. Usage: node scripts/build-native.js [FLAGS OF NAPI BUILD]
import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { QUICK_BUILD, QUICK_MARK } from './quick-build.js';

const unoptimised = (name) => `--config profile.dev.package.${name}.opt-level=0`;
const CARGO_FLAGS = {
  // Built together, the binding and the tests want the same features of each crate.
  'with-tests': '--workspace --exclude zmatch-fuzz --lib --tests',
  unoptimised: ['zmatch', 'zmatch-formats', 'zmatch-node'].map(unoptimised).join(' '),
};

const mark = `binding/${QUICK_MARK}`;
if (QUICK_BUILD) {
  if (!Object.hasOwn(CARGO_FLAGS, QUICK_BUILD)) {
    console.error(`error: ZMATCH_QUICK_BUILD must be ${Object.keys(CARGO_FLAGS).join(' or ')}`);
    process.exit(1);
  }
  mkdirSync('binding', { recursive: true });
  writeFileSync(mark, 'This binary is not fully optimised. `npm run setup` replaces it.\n');
}
const command = [
  'napi build --platform --manifest-path crates/zmatch-node/Cargo.toml',
  '--output-dir binding --js index.cjs --dts index.d.cts',
  ...process.argv.slice(2).map((word) => `"${word}"`),
  QUICK_BUILD ? `-- ${CARGO_FLAGS[QUICK_BUILD]}` : '--release',
];
if (spawnSync(command.join(' '), { shell: true, stdio: 'inherit' }).status !== 0) process.exit(1);
if (!QUICK_BUILD) rmSync(mark, { force: true });
