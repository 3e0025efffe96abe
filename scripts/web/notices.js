// The licences of all that the bundles hold: packages, and the crates of the core.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bundledFiles } from './for-browsers.js';
import { CORE_NOTICES } from './toolchain.js';

function noticeOf(folder) {
  const read = (name) => readFileSync(join(folder, name), 'utf8').trim();
  const { name, version, license } = JSON.parse(read('package.json'));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} has no file with its licence`);
  return [`${name} ${version}\nLicence: ${license}`, ...files.map(read)].join('\n\n');
}

export function noticesText() {
  const folders = [...bundledFiles].flatMap(
    (file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [],
  );
  const notices = ['.', ...new Set(folders.sort())].map(noticeOf);
  return [...notices, readFileSync(CORE_NOTICES, 'utf8')].join(`\n\n${'='.repeat(80)}\n\n`);
}
