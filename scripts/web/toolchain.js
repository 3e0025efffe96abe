// The Rust that builds the WebAssembly core: that in the folder ZMATCH_WEB_RUST, or else the usual one.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export const TARGET = 'wasm32-unknown-unknown';
/** The built core, with the notices of its crates. */
export const CORE = 'target/web/core.wasm';
export const CORE_NOTICES = 'target/web/THIRD-PARTY-NOTICES';

const { ZMATCH_WEB_RUST: folder, PATH } = process.env;
export const env = {
  ...process.env,
  ...(folder && { PATH: join(folder, 'bin') + delimiter + PATH }),
};

export function hasTarget() {
  const words = ['--print', 'target-libdir', '--target', TARGET];
  const { status, stdout } = spawnSync('rustc', words, { env, encoding: 'utf8' });
  return status === 0 && existsSync(stdout.trim());
}

const HOW_TO_GET = `Rust lacks the target ${TARGET}. Add it with

  rustup target add ${TARGET}

Without rustup, install a Rust that has it, and set ZMATCH_WEB_RUST to its folder:

  micromamba create -p ~/rust-web -c conda-forge rust=1.96 rust-std-${TARGET}=1.96`;

export function requireTarget() {
  if (hasTarget()) return;
  console.error(`error: ${HOW_TO_GET}`);
  process.exit(1);
}
