// Installs and builds whatever is missing or stale, so that `npm start` works on a fresh clone.
// npm runs it with --prepare: to install from git, to pack, and before every npx in the clone.
// With --web, it also builds the WebAssembly core, if Rust has that target; --insist fails without it.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { QUICK_BUILD, QUICK_MARK } from './quick-build.js';
import { CORE, hasTarget, requireTarget } from './web/toolchain.js';

function run(command, advice, stdio = ['ignore', process.stderr, process.stderr]) {
  if (spawnSync(command, { shell: true, stdio }).status !== 0) {
    console.error(`error: \`${command}\` failed. ${advice}`);
    process.exit(1);
  }
}

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** When the last of a folder's files with such a name changed; 0 if it has none. */
function newest(folder, pattern) {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  const times = names
    .filter((name) => pattern.test(name))
    .map((name) => modified(join(folder, name)));
  return Math.max(0, ...times);
}

const core = Math.max(newest('crates', /\.(rs|toml)$/), modified('Cargo.lock'));

function isBuilt() {
  if (!QUICK_BUILD && existsSync(join('binding', QUICK_MARK))) return false;
  const native = Math.min(newest('binding', /\.node$/), modified('binding/THIRD-PARTY-NOTICES'));
  return native > core && modified('dist/index.js') > newest('src', /\.(tsx?|css)$/);
}

if (process.argv.includes('--insist')) requireTarget();
const isPrepare = process.argv.includes('--prepare');
// npm 10 prepares even for `npm pack --ignore-scripts`.
const isUnwanted = process.env.npm_command === 'pack' && process.env.npm_config_ignore_scripts;
const needsWeb = process.argv.includes('--web') && modified(CORE) <= core && hasTarget();
// A needless build would also replace the files under a sweep that is running.
const maySkip = (isPrepare || QUICK_BUILD) && !needsWeb;
if ((isPrepare && isUnwanted) || (maySkip && isBuilt())) process.exit();

run('cargo --version', 'Install Rust 1.89 or later, with rustup.', 'ignore');
const lacksPackages = isPrepare
  ? !existsSync('node_modules/@napi-rs/cli')
  : modified('node_modules/.package-lock.json') < modified('package-lock.json');
if (lacksPackages) {
  run(
    'npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error',
    'See the message above.',
  );
}
if (needsWeb) run('node scripts/web/build-core.js', 'See the message above.');
// An older core must not be bundled with newer TypeScript.
else if (modified(CORE) <= core) rmSync(CORE, { force: true });
run('npm run --silent build', 'See the message above.');
