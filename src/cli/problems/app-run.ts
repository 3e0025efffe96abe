/** What `app` does, apart from its flags. */

import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import open from 'open';
import { invalidOption, ZMatchError } from '../../base/errors.js';
import { promisedFormat } from '../../base/file-names.js';
import { refuseReadOnly, replaceFile } from '../../host/disk/replace-file.js';
import { printLines } from '../output.js';

const PAGE = new URL('../../app.html', import.meta.url);

export async function runApp(out: string | undefined): Promise<void> {
  if (out !== undefined && !['html', 'htm'].includes(promisedFormat(out) ?? ''))
    throw invalidOption('out', `must name an HTML file, such as zmatch.html, not ${out}`);
  if (!existsSync(PAGE)) {
    const advice = 'install a release, or run npm run build:web in a clone';
    throw new ZMatchError('no-binary', `this copy was built without the page; ${advice}`);
  }
  if (out !== undefined) {
    refuseReadOnly(out);
    replaceFile(out, readFileSync(PAGE));
    return printLines([`The page is in ${out}. Open it in any browser.`]);
  }
  printLines([
    `Opening ${PAGE.href}`,
    'If no browser shows it, write a copy with --out zmatch.html, and open that.',
  ]);
  await open(fileURLToPath(PAGE));
}
