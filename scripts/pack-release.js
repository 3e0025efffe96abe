// Packs a release into OUT: a tarball for each platform, and the root package, which has no binary
// and depends on those. It publishes nothing.
// Usage: node scripts/pack-release.js BINARIES OUT [--tag v1.2.3] [--repository URL] [--allow-missing]

import { execSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { QUICK_BUILD, QUICK_MARK } from './quick-build.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const NOTICES = 'THIRD-PARTY-NOTICES';
const packageIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

function refuse(message) {
  console.error(`error: ${message}`);
  process.exit(1);
}

/** Packs what `fill` puts into a new folder, with this as its package.json. */
function pack(description, out, fill) {
  const stage = mkdtempSync(join(out, 'stage-'));
  try {
    fill(stage);
    cpSync(join(ROOT, 'LICENSE'), join(stage, 'LICENSE'));
    writeFileSync(join(stage, 'package.json'), `${JSON.stringify(description, null, 2)}\n`);
    const name = execSync('npm pack --loglevel=error', { cwd: stage, encoding: 'utf8' }).trim();
    renameSync(join(stage, name), join(out, name));
    console.log(join(out, name));
  } finally {
    rmSync(stage, { recursive: true });
  }
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    tag: { type: 'string' },
    repository: { type: 'string' },
    'allow-missing': { type: 'boolean' },
  },
});
if (positionals.length !== 2) refuse('give the folder of the binaries, and one for the tarballs');
const [binaries, out] = positionals.map((path) => resolve(path));

const { scripts, devDependencies, overrides, napi, ...root } = packageIn(ROOT);
if (values.tag !== undefined && values.tag !== `v${root.version}`) {
  refuse(`the tag is ${values.tag}, but package.json has version ${root.version}`);
}
// npm trusts a workflow only with packages that name its repository.
const repository = values.repository && { type: 'git', url: `git+${values.repository}.git` };
const platforms = readdirSync(join(ROOT, 'npm')).map((name) => {
  const folder = join(ROOT, 'npm', name);
  const description = { ...packageIn(folder), version: root.version, repository };
  const size = statSync(join(binaries, description.main), { throwIfNoEntry: false })?.size;
  return { folder, description, isBuilt: size > 0 };
});
if (platforms.length !== napi.targets.length)
  refuse('npm/ does not match napi.targets; run napi create-npm-dirs');
const missing = platforms.filter(({ isBuilt }) => !isBuilt);
if (missing.length > 0 && !values['allow-missing']) {
  refuse(`${binaries} lacks ${missing.map(({ description }) => description.main).join(', ')}`);
}
if (!existsSync(join(ROOT, 'dist', 'app.html')) && !values['allow-missing']) {
  refuse('dist lacks the page and the library for browsers; run npm run build:web');
}
if (!QUICK_BUILD && existsSync(join(binaries, QUICK_MARK))) {
  refuse(`${binaries} has a quick build, which is only for checks; run npm run build`);
}
const notices = join(binaries, NOTICES);
if (!existsSync(notices)) refuse(`${binaries} lacks ${NOTICES}, which npm run build:native writes`);
const noticesText = readFileSync(notices, 'utf8');
const uncovered = napi.targets.filter((target) => !noticesText.includes(`\n  ${target}\n`));
if (uncovered.length > 0) {
  refuse(
    `${notices} leaves out ${uncovered.join(', ')}; run cargo fetch --locked, and build again`,
  );
}

mkdirSync(out, { recursive: true });
for (const { folder, description } of platforms.filter(({ isBuilt }) => isBuilt)) {
  pack(description, out, (stage) => {
    cpSync(join(folder, 'README.md'), join(stage, 'README.md'));
    cpSync(join(binaries, description.main), join(stage, description.main));
    cpSync(notices, join(stage, NOTICES));
  });
}
// They stand in no committed file: until they are published, they would break `npm ci`.
const optionalDependencies = Object.fromEntries(
  platforms.map(({ description }) => [description.name, root.version]),
);
pack({ ...root, repository, optionalDependencies }, out, (stage) => {
  const filter = (path) => !path.endsWith('.node');
  for (const name of [...root.files, 'README.md']) {
    cpSync(join(ROOT, name), join(stage, name), { recursive: true, filter });
  }
  cpSync(notices, join(stage, 'binding', NOTICES));
});
