// The package ships the two fonts that its figures use, and their licence.
import { cpSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';

const { resolve } = createRequire(import.meta.url);
for (const file of [
  'ttf/DejaVuSerifCondensed.ttf',
  'ttf/DejaVuSerifCondensed-Italic.ttf',
  'LICENSE',
]) {
  cpSync(resolve(`dejavu-fonts-ttf/${file}`), `dist/fonts/${basename(file)}`);
}
