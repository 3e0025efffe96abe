import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { build, createServer } from 'vite';
import { describe, expect, onTestFinished, test } from 'vitest';
import { inBrowser, LOAD_LIBRARY, onServer } from '../../bench/web/browser.js';
import * as native from '../../src/index.js';
import { folderWith, ROOT } from '../support.js';
import { LACKS_WEB } from './support.js';

/** Calls `action(zmatch, given)` in Chromium, with no bundler. */
const inPage = (action, given, options = {}) =>
  onServer(async (page) => {
    await page.evaluate(LOAD_LIBRARY);
    if (options) await page.evaluate((its) => zmatch.init(its), options);
    return page.evaluate(`(${action})(zmatch, ${JSON.stringify(given)})`);
  });

/** All that comes of each file: the answer and its files, or the error with each of its offers. */
async function outcomesOf(zmatch, files) {
  const digest = async (bytes) =>
    new Uint8Array(await crypto.subtle.digest('SHA-256', bytes)).join();
  async function outcome(bytes, options, depth = 0) {
    try {
      const solved = await zmatch.solve(bytes, { ...options, z: 2, seed: 3, explain: true });
      const { readSeconds, solveSeconds, ...fields } = solved.toJSON();
      const written = ['csv', 'xlsx'].map((format) =>
        digest(zmatch.assignmentBytes(solved.result, format)),
      );
      return { fields, reading: solved.graph.reading, written: await Promise.all(written) };
    } catch ({ code, message, offers = [] }) {
      const answers = depth > 0 ? [] : offers.map((offer) => outcome(bytes, offer.options, 1));
      return { code, message, answers: await Promise.all(answers) };
    }
  }
  const all = {};
  for (const [name, base64] of Object.entries(files)) {
    const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
    const quotas = await (async () => [...zmatch.readQuotas(bytes)])().catch(
      ({ message }) => message,
    );
    all[name] = JSON.parse(JSON.stringify({ ...(await outcome(bytes, {})), quotas }));
  }
  return all;
}

function filesIn(...folders) {
  const entries = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true, withFileTypes: true }),
  );
  const paths = entries.filter((its) => its.isFile()).map((its) => join(its.parentPath, its.name));
  return Object.fromEntries(paths.map((path) => [path, readFileSync(path, 'base64')]));
}

/** Seeded graphs, and what each kind of call makes of them. */
async function seededAnswers(zmatch) {
  const ensembles = [
    { ensemble: 'er', k: 2.4 },
    { ensemble: 'er', edges: 700 },
    { ensemble: 'choice', k: 2.5, costs: 'uniform' },
    { ensemble: 'regular', k: 3 },
    { ensemble: 'geometric', k: 3 },
    { ensemble: 'custom', degrees: { 1: 0.5, 4: 0.5 } },
  ];
  const answers = [];
  for (const [seed, options] of ensembles.entries()) {
    const graph = zmatch.generateGraph({
      users: 300,
      eta: 2,
      seed: 2 ** 53 - 1 - seed,
      ...options,
    });
    const [z, rules] = [{ z: 2 }, { z: 3, seed, minimums: 2, close: true }];
    const lots = await zmatch.sampleMatchingsAsync(graph, { z: 2, seed, samples: 2 });
    answers.push(
      [...graph.toArrays().edgeServers],
      [...zmatch.maximumMatching(graph, z).assignment],
      [...(await zmatch.maximumMatchingAsync(graph, z)).assignment],
      [...zmatch.minimumDegreeMatching(graph, z).assignment],
      [...zmatch.assign(graph, rules).assignment],
      [...(await zmatch.assignAsync(graph, rules)).assignment],
      [...(await zmatch.assignAsync(graph, { z: 2, seed, fill: true })).assignment],
      [...lots, ...zmatch.sampleMatchings(graph, { z: 2, seed })].map((lot) => [...lot.assignment]),
      zmatch.explain(graph, z),
      (await zmatch.solutionSpaceAsync(graph, z)).logCount.toPrecision(12),
    );
  }
  // Users times servers is beyond 32 bits.
  answers.push([
    ...zmatch.generateGraph({ users: 65_536, eta: 1, edges: 9 }).toArrays().edgeServers,
  ]);
  return JSON.parse(JSON.stringify(answers));
}

describe.skipIf(LACKS_WEB)('zmatch-native/web', () => {
  test('has the calls that need no path and no sweep', async () => {
    const names = await inPage((zmatch) => Object.keys(zmatch));
    expect(names.filter((name) => !(name in native))).toEqual(['init']);
    const left =
      'analyze collapse exportRun fitsCsv merge report reproduce status submit sweep tails theory writeAssignment writeGraph writeMatchings';
    expect(
      Object.keys(native)
        .filter((name) => !names.includes(name))
        .sort(),
    ).toEqual(left.split(' '));
  });

  test('gives the native answers on every case file', async () => {
    const data = process.env.ZMATCH_REFERENCE_DATA;
    const files = filesIn(
      ...[
        '__test__/fixtures/solve',
        '__test__/fixtures/readings',
        'crates/zmatch-formats/tests/fixtures',
      ].map((its) => join(ROOT, its)),
      ...(data ? [join(data, 'graphs')] : []),
    );
    // A library panics on its format, which the reader passes over.
    files.odd = readFileSync(join(ROOT, '__test__/fixtures/odd-number-format.xlsx'), 'base64');
    const expected = await outcomesOf(native, files);
    expect(Object.values(expected).filter(({ fields }) => fields).length).toBeGreaterThan(50);
    expect(await inPage(outcomesOf, files)).toEqual(expected);
  });

  test.each([{}, { workers: false }])(
    'gives the native graphs and draws, with %o',
    async (options) => {
      expect(await inPage(seededAnswers, undefined, options)).toEqual(await seededAnswers(native));
    },
  );

  test('says what is missing before init, without HiGHS, and for a path', async () => {
    const messages = await inPage(
      async (zmatch) => {
        const failure = async (call) =>
          (async () => call())().catch(({ code, message }) => `${code}: ${message}`);
        const early = await failure(() => zmatch.assignMatrix([[1]]));
        await zmatch.init({ highs: false });
        const graph = zmatch.graphFromEdges({ ann: ['a', 'b'] });
        return [
          early,
          await failure(() => zmatch.assign(graph, { rounds: 2 })),
          (await zmatch.assignAsync(graph, { rounds: 2 })).capacity,
          await failure(() => zmatch.solve('wishes.csv')),
          await failure(() => zmatch.init({ worker: false })),
        ];
      },
      undefined,
      null,
    );
    expect(messages).toEqual([
      expect.stringMatching(/^no-binary: .*await init\(\)/),
      expect.stringMatching(/^no-binary: these rules need HiGHS/),
      2,
      "io: cannot read wishes.csv: a browser cannot open a path; give the file's bytes",
      'invalid-option: init takes highs and workers, each true or false, not { worker: false }',
    ]);
  });

  test('aborts endless work in its worker, and goes on', async () => {
    const outcome = await inPage(async (zmatch) => {
      const graph = zmatch.generateGraph({ users: 2000, eta: 2, k: 4 });
      const control = new AbortController();
      const onProgress = ({ stage }) => stage !== 'preparing' && control.abort('enough');
      const endless = { z: 2, minSweeps: 1e9, maxSweeps: 1e9, chain: true };
      const reason = await zmatch
        .sampleMatchingsAsync(graph, endless, { signal: control.signal, onProgress })
        .catch((its) => its);
      return [reason, (await zmatch.maximumMatchingAsync(graph, { z: 2 })).certified];
    });
    expect(outcome).toEqual(['enough', true]);
  });

  test('refuses a damaged workbook as Node does, and an open lottery goes on', async () => {
    const bytes = readFileSync(join(ROOT, 'crates/zmatch-formats/tests/fixtures/poll.xls'));
    const read = (zmatch, all) => {
      const lots = zmatch.sampleMatchings(zmatch.generateGraph({ users: 20, eta: 2, k: 2 }), {
        samples: 2,
      });
      const [first, damaged] = [lots.next().value, Uint8Array.from(all).fill(255, 1536, 1537)];
      const results = [];
      try {
        zmatch.readGraph(damaged);
      } catch ({ code, message }) {
        results.push(code, message);
      }
      const other = zmatch.sampleMatchings(zmatch.generateGraph({ users: 20, eta: 2, k: 9 }), {
        samples: 2,
      });
      other.next();
      return [
        ...results,
        [...first.assignment],
        [...lots.next().value.assignment],
        zmatch.readGraph(Uint8Array.from(all)).edges,
      ];
    };
    const expected = read(native, [...bytes]);
    expect(expected[1]).toMatch(/damaged.*contradicts itself/);
    expect(await inPage(read, [...bytes])).toEqual(expected);
  });

  test('names a lack of memory, and the next call works', async () => {
    const outcomes = await inPage(
      async (zmatch) => {
        const graph = zmatch.generateGraph({ users: 1e4, eta: 2, k: 3 });
        const matching = zmatch.maximumMatching(
          zmatch.graphFromEdges({ ['a'.repeat(3e7)]: ['b'] }),
        );
        const calls = [
          () => zmatch.generateGraph({ users: 1e9, eta: 2, k: 3 }),
          () => zmatch.generateGraph({ users: 5e6, eta: 2, k: 3 }),
          () => zmatch.assignMatrix(new Float64Array(9e6), { rows: 3000 }),
          () => zmatch.assignmentBytes(matching, 'xlsx'),
        ];
        return calls.flatMap((call, place) => {
          // The first is refused beforehand. Pages that the core's allocator does not know of leave it no room to grow.
          const memory = memories.at(-1);
          if (place > 0) memory.grow(2 ** 15 - memory.buffer.byteLength / 2 ** 16);
          try {
            return call();
          } catch ({ code, message }) {
            return [code, /memory/.test(message), zmatch.maximumMatching(graph).certified];
          }
        });
      },
      undefined,
      { highs: false },
    );
    expect(outcomes).toEqual(Array(4).fill(['too-large', true, true]).flat());
  });

  test('refuses sizes beyond 32 bits', async () => {
    const outcomes = await inPage((zmatch) =>
      [
        ['%%MatrixMarket matrix coordinate pattern general\n540000000 2 1\n1 1\n', {}],
        ['name,day\nann,mon\n', { user: 2 ** 32 }],
      ].map(([text, options]) => {
        try {
          return zmatch.readGraph(new TextEncoder().encode(text), options);
        } catch ({ code }) {
          return code;
        }
      }),
    );
    expect(outcomes).toEqual(['too-large', 'bad-data']);
  });

  test('gives back what a call borrows, in a loop that never yields', async () => {
    const sizes = await inPage(
      async (zmatch) => {
        return [100, 3000].map((calls) => {
          for (let seed = 0; seed < calls; seed++)
            zmatch.assign(zmatch.generateGraph({ users: 1000, eta: 2, k: 3, seed: seed % 100 }));
          return memories.map(({ buffer }) => buffer.byteLength);
        });
      },
      undefined,
      { highs: false },
    );
    expect(sizes[1]).toEqual(sizes[0]);
    expect(sizes[0]).toHaveLength(1);
  });

  const USE = (library) => `
    import { assign, assignAsync, graphFromEdges, init } from '${library}';
    export async function capacities() {
      await init();
      const graph = graphFromEdges({ ann: ['a', 'b'], bo: ['a'] });
      return [assign(graph, { rounds: 2 }), await assignAsync(graph, { rounds: 2 }), await assignAsync(graph)].map((its) => its.capacity);
    }`;

  function project(library) {
    const folder = folderWith({
      'index.html': '<!doctype html><script type="module" src="/main.js"></script>',
      'use.js': USE(library),
      'worker.js': "import { capacities } from './use.js'; capacities().then(postMessage);",
      'main.js': `import { capacities } from './use.js';
        const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
        const theirs = new Promise((resolve) => worker.addEventListener('message', ({ data }) => resolve(data)));
        Promise.all([capacities(), theirs]).then((both) => { document.title = both.join(' '); }, (error) => { document.title = error; });`,
    });
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(ROOT, join(folder, 'node_modules', 'zmatch-native'), 'junction');
    return folder;
  }

  async function expectToRun(page) {
    await page.waitForFunction(() => document.title, null, { timeout: 120_000 });
    expect(await page.title()).toBe('3,3,2 3,3,2');
  }

  test('works in a page and in a worker, with no bundler', () =>
    onServer(expectToRun, { folder: project('/node_modules/zmatch-native/dist/web/index.js') }));

  test('works in both under Vite, built and in development', async () => {
    const root = project('zmatch-native/web');
    const settings = {
      root,
      configFile: false,
      logLevel: 'silent',
      resolve: { preserveSymlinks: true },
    };
    await build(settings);
    await onServer(expectToRun, { folder: join(root, 'dist') });
    const server = await (
      await createServer({ ...settings, server: { host: '127.0.0.1', watch: null } })
    ).listen();
    onTestFinished(() => server.close());
    await inBrowser(async (browser) => {
      const page = await browser.newPage();
      await page.goto(server.resolvedUrls.local[0]);
      await expectToRun(page);
    });
  });
});
