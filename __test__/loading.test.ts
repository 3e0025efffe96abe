// The built library, whose calls load their modules when they are first made.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as source from '../src/index.js';
import { ROOT, scratch } from './support.js';

const IMPORT = "import * as zmatch from 'zmatch-native';";
const GRAPH = "zmatch.graphFromEdges([['ann', 'mon', 1], ['bo', 'mon', 2], ['bo', 'tue', 1]])";

/** The JSON that a module prints. */
function outputOf(program) {
  const args = ['--input-type=module', '--eval', program];
  const options = { cwd: ROOT, encoding: 'utf8' };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
  expect([status, stderr]).toEqual([0, '']);
  return JSON.parse(stdout);
}

test.each([
  ['maximumMatching', "await import('zmatch-native')"],
  ['assign', "await import('zmatch-native')"],
  ['assignMatrix', "await import('zmatch-native')"],
  ['assign', "createRequire(import.meta.url)('zmatch-native')"],
])('a small %s after %s loads nothing heavy', (call, load) => {
  // The debugger hears of each script, whichever loader has read it.
  const urls = outputOf(`
    import { Session } from 'node:inspector';
    import { createRequire } from 'node:module';
    const session = new Session();
    session.connect();
    session.post('Debugger.enable');
    const urls = [];
    session.on('Debugger.scriptParsed', ({ params }) => urls.push(params.url));
    const zmatch = ${load};
    zmatch.${call}(${call === 'assignMatrix' ? '[[1, 2]]' : GRAPH});
    console.log(JSON.stringify(urls));`);
  const files = [...new Set(urls)].filter((url) => url.startsWith('file:'));
  expect(files).toContainEqual(expect.stringMatching(/problems\.cjs$/));
  expect(files.length, files.join('\n')).toBeLessThanOrEqual(20);
  expect(statSync(join(ROOT, 'dist', 'problems.cjs')).size).toBeLessThan(200_000);
  const heavy =
    /(experiments|rules)\.cjs|highs|csv-parse|ml-matrix|pdfkit|^node:(crypto|child_process)$/;
  expect(urls.filter((url) => heavy.test(url))).toEqual([]);
});

test('has the exports of the source', () => {
  const shapes = (library) =>
    Object.entries(library)
      .map(([key, { name, length, constructor: kind }]) => [key, name, length, kind.name])
      .sort();
  const built = outputOf(`${IMPORT} console.log(JSON.stringify((${shapes})(zmatch)));`);
  expect(built).toEqual(shapes(source));
});

// Each call starts the modules in another order.
test.each(Object.keys(source).filter((name) => /^[a-z]/.test(name)))(
  '%s refuses nonsense as the first call, as it does in the source',
  async (name) => {
    const refusal = async (library, key) => {
      try {
        await library[key](null, null);
      } catch (error) {
        return [error instanceof library.ZMatchError, error.message];
      }
    };
    const program = `${IMPORT} console.log(JSON.stringify(await (${refusal})(zmatch, '${name}')));`;
    expect(outputOf(program)).toEqual(await refusal(source, name));
  },
);

test('graphs, answers and errors pass between the bundles and the single modules', () => {
  const file = JSON.stringify(join(scratch(), 'pairs.csv'));
  const results = outputOf(`${IMPORT}
    import { writeAssignment } from './dist/files/write/assignment.js';
    import { assign } from './dist/solve/assign.js';
    const graph = zmatch.generateGraph({ users: 10, k: 2 });
    writeAssignment(zmatch.maximumMatching(graph), ${file});
    const results = [assign, zmatch.assign].map((call) => {
      try {
        call(graph, { z: 20, minimums: 20 });
      } catch (error) {
        return error instanceof zmatch.UnmetMinimumsError;
      }
    });
    console.log(JSON.stringify(results));`);
  expect(results).toEqual([true, true]);
});

test('a first asynchronous call reads its options before it returns', () => {
  const users = outputOf(`${IMPORT}
    const options = { users: 20, k: 2, samples: 1 };
    const result = zmatch.sweep(options);
    options.users = 30;
    console.log(JSON.stringify((await result).points.map(({ users }) => users)));`);
  expect(users).toEqual([20]);
});
