// Writes dist/web/ and dist/app.html. Without the WebAssembly core, the library only says how to get it.
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { writeLibrary, writeTypes } from './library.js';
import { noticesText } from './notices.js';
import { writePage } from './page.js';
import { CORE } from './toolchain.js';

for (const path of ['dist/web', 'dist/app.html']) rmSync(path, { recursive: true, force: true });
mkdirSync('dist/web', { recursive: true });
writeTypes();
if (existsSync(CORE)) {
  await writeLibrary();
  await writePage();
  writeFileSync('dist/web/THIRD-PARTY-NOTICES', noticesText());
} else {
  const advice =
    'this copy of zmatch-native was built without WebAssembly; install a release, or run npm run build:web in a clone';
  writeFileSync('dist/web/index.js', `throw new Error('${advice}');\n`);
}
