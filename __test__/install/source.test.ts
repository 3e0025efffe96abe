import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test } from 'vitest';
import { ROOT, scratch } from '../support.js';
import { expectToWork, projectWith, succeed, userEnvironment } from './consumer.js';

test('a git URL builds from source', async () => {
  const env = {
    ...userEnvironment({ rust: true }),
    // Without the minutes that optimising takes, and with the dependencies that the tests have built.
    ZMATCH_QUICK_BUILD: 'unoptimised',
    CARGO_TARGET_DIR: process.env.CARGO_TARGET_DIR ?? join(ROOT, 'target'),
  };
  // A repository of the files as they are now, committed or not.
  const repository = scratch();
  const names = await succeed('git ls-files -z --cached --others --exclude-standard', ROOT, env);
  for (const name of names.split('\0').filter((its) => its && existsSync(join(ROOT, its)))) {
    cpSync(join(ROOT, name), join(repository, name));
  }
  const commit = 'git -c user.name=test -c user.email= -c commit.gpgsign=false commit -qm test';
  await succeed(`git init -q && git add . && ${commit}`, repository, env);
  const words = ['--allow-git=root', `git+${pathToFileURL(repository)}`];
  await expectToWork(await projectWith(words, env));
});
