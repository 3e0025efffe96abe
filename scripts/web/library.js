// Writes dist/web/, which is `zmatch-native/web`. Its exports are those of src/index.ts that a browser can use.
import { readFileSync, writeFileSync } from 'node:fs';
import { bundle, scriptOf } from './for-browsers.js';

const PORTABLE = /^\.\/(base|graph|solve|files|ensembles)\//;
const NEED_PATHS = ['writeAssignment', 'writeGraph', 'writeMatchings'];

/** With paths that start so. */
function portableExports(start) {
  const lists = readFileSync('src/index.ts', 'utf8').matchAll(
    /(export (?:type )?)\{(.*?)\} from '(.*?)';/gs,
  );
  return [...lists]
    .filter(([, , , path]) => PORTABLE.test(path))
    .flatMap(([, keywords, list, path]) => {
      const names = list.split(',').map((name) => name.trim());
      const kept = names.filter((name) => name && !NEED_PATHS.includes(name));
      return kept.length > 0
        ? `${keywords}{ ${kept.join(', ')} } from '${start}${path.slice(2)}';\n`
        : [];
    })
    .join('');
}

export function writeTypes() {
  const init = [
    "export type { InitOptions } from '../host/web/init-type.js';",
    "export declare const init: import('../host/web/init-type.js').Init;",
  ];
  writeFileSync('dist/web/index.d.ts', `${portableExports('../')}${init.join('\n')}\n`);
}

export async function writeLibrary() {
  const contents = `${portableExports('./')}export { init } from './host/web/init.js';`;
  const entry = { stdin: { contents, resolveDir: 'src', loader: 'ts' }, entryNames: 'index' };
  // Errors and stack traces keep their names.
  const options = { ...entry, outdir: 'dist/web', format: 'esm', splitting: true, minify: false };
  await bundle(options, await scriptOf('src/host/web/worker.ts'));
}
