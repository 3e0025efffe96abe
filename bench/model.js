// What a sweep adds to a user's model: in time, on two threads, and in memory.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { BIN, inScratchFolder, median, numbersFrom, printTable, ROOT, timed } from './support.js';

const ROUNDS = 5;
const POINT = { users: 10_000, servers: 5000, eta: 2, z: 2, k: 2.4 };
/** Each takes about half a minute. The first is as fast as a generator in JavaScript gets. */
const MODELS = {
  'bench/graphs/er-model.mjs': 20_000,
  'examples/ring.mjs': 6000,
  'examples/crowding.mjs': 8000,
};

/** The least that a script of one's own would do, without the start of its process. The second time is that of the model and the solver alone. */
function secondsOfLoop(file, samples) {
  return numbersFrom(`
    import { randomFor } from '../dist/sweep/model/random.js';
    import * as model from '../${file}';
    const point = { ...${JSON.stringify(POINT)}, ...model.parameters };
    const { users, servers, k, z } = point;
    const quotas = new Uint32Array(servers).fill(z);
    const indexed = (pairs) => {
      const [edgeUsers, edgeServers] = [new Uint32Array(pairs.length), new Uint32Array(pairs.length)];
      for (let edge = 0; edge < pairs.length; edge++) {
        edgeUsers[edge] = pairs[edge][0];
        edgeServers[edge] = pairs[edge][1];
      }
      return { users, servers, edgeUsers, edgeServers };
    };
    let alone = 0;
    const counted = (work) => {
      const before = performance.now();
      const result = work();
      alone += (performance.now() - before) / 1000;
      return result;
    };
    const start = performance.now();
    for (let sample = 0; sample < ${samples}; sample++) {
      const edges = counted(() => model.graph?.({ ...point, random: randomFor(sample) }));
      const graph = edges
        ? zmatch.graphFromEdges(Array.isArray(edges) ? indexed(edges) : edges)
        : counted(() => zmatch.generateGraph({ users, k, sample }));
      const matching = zmatch.maximumMatching(graph, { z });
      alone += matching.solveSeconds;
      counted(() => model.measure?.({ ...point, graph, matching, quotas }));
    }
    console.log((performance.now() - start) / 1000, alone);`);
}

function sweepWords(file, { users, samples, threads }, out) {
  const flags = `--users ${users} -k ${POINT.k} --samples ${samples} --threads ${threads}`;
  return [BIN, 'sweep', '--model', join(ROOT, file), ...flags.split(' '), '--out', out];
}

async function secondsOfSweep(file, samples, threads) {
  const [, seconds] = await inScratchFolder((out) =>
    timed(() =>
      execFileSync(process.execPath, sweepWords(file, { ...POINT, samples, threads }, out), {
        stdio: 'pipe',
      }),
    ),
  );
  return seconds;
}

export async function modelOverhead() {
  const rows = [
    [
      'model',
      'samples',
      'loop, ms a sample',
      'sweep over loop',
      'over model and solver',
      'two threads over one',
    ],
  ];
  for (const [file, samples] of Object.entries(MODELS)) {
    const rounds = [];
    for (let round = 0; round < ROUNDS; round++) {
      const [loop, alone] = secondsOfLoop(file, samples);
      const one = await secondsOfSweep(file, samples, 1);
      rounds.push([
        (1000 * loop) / samples,
        one / loop,
        one / alone,
        one / (await secondsOfSweep(file, samples, 2)),
      ]);
    }
    const medians = [0, 1, 2, 3].map((place) => median(rounds.map((its) => its[place])).toFixed(2));
    rows.push([file, samples, ...medians]);
  }
  printTable(`The whole command at N = ${POINT.users}; the median of ${ROUNDS} rounds`, rows);
}

/** The resident MB of a process and its children, by Linux's account. */
function megabytesOf(pid) {
  try {
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
    const own = /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0;
    return children.reduce((sum, child) => sum + megabytesOf(child), (1024 * own) / 1e6);
  } catch {
    return 0;
  }
}

export async function modelMemory() {
  if (process.platform !== 'linux') return console.log('model-memory needs Linux.\n');
  const rows = [['model', 'first fifth', 'second', 'third', 'fourth', 'last']];
  for (const file of Object.keys(MODELS)) {
    const readings = await inScratchFolder(async (out) => {
      const words = sweepWords(file, { ...POINT, samples: 100_000, threads: 2 }, out);
      const child = spawn(process.execPath, words, { stdio: 'ignore' });
      const [ended, all] = [once(child, 'exit'), []];
      while (child.exitCode === null && child.signalCode === null) {
        all.push(megabytesOf(child.pid));
        await sleep(100);
      }
      if ((await ended)[0] !== 0) throw new Error(`the sweep of ${file} failed`);
      return all;
    });
    const fifth = (at) =>
      readings.slice((at * readings.length) / 5, ((at + 1) * readings.length) / 5);
    rows.push([file, ...[0, 1, 2, 3, 4].map((at) => Math.max(...fifth(at)).toFixed(0))]);
  }
  printTable(`Peak MB of all processes, over 100,000 samples at N = ${POINT.users}`, rows);
}
