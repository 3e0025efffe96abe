// How much longer than bare Node the command takes to answer, and the library to make a first call.
import { execFileSync } from 'node:child_process';
import { BIN, median, printTable, ROOT, timed } from './support.js';

const ROUNDS = 31;
const CALLS = {
  'bare Node': ['--eval', '0'],
  '--version': [BIN, '--version'],
  '--help': [BIN, '--help'],
};

const GRAPH = "zmatch.graphFromEdges([['ann', 'mon', 1], ['bo', 'mon', 2], ['bo', 'tue', 1]])";
const FIRST_CALLS = {
  maximumMatching: `zmatch.maximumMatching(${GRAPH})`,
  assign: `zmatch.assign(${GRAPH})`,
  assignMatrix: 'zmatch.assignMatrix([[4, 1, 3], [2, 0, 5]])',
};
const LOADERS = {
  import: ['module', "import * as zmatch from 'zmatch-native'"],
  require: ['commonjs', "const zmatch = require('zmatch-native')"],
};

/** The milliseconds of a program, by the clock and on the CPU. */
async function costOf(type, program) {
  const source = `${program}; console.log(JSON.stringify(process.cpuUsage()))`;
  const args = [`--input-type=${type}`, '--eval', source];
  const [output, seconds] = await timed(() => execFileSync(process.execPath, args, { cwd: ROOT }));
  const { user, system } = JSON.parse(output);
  return { wall: 1000 * seconds, cpu: (user + system) / 1000 };
}

async function firstCallTime() {
  const programs = Object.entries(LOADERS).flatMap(([loader, [type, load]]) =>
    Object.entries(FIRST_CALLS).map(([name, call]) => ({
      name: `${loader}, ${name}`,
      type,
      program: `${load}; ${call}`,
      excess: [],
    })),
  );
  for (let round = 0; round < ROUNDS; round++) {
    const bare = await costOf('commonjs', '0');
    for (const { type, program, excess } of programs) {
      const { wall, cpu } = await costOf(type, program);
      excess.push({ wall: wall - bare.wall, cpu: cpu - bare.cpu });
    }
  }
  printTable(`Import and first call, beyond bare Node; the median of ${ROUNDS} rounds`, [
    ['call', 'wall ms', 'CPU ms'],
    ...programs.map(({ name, excess }) => [
      name,
      ...['wall', 'cpu'].map((clock) => median(excess.map((its) => its[clock])).toFixed(0)),
    ]),
  ]);
}

async function commandTime() {
  const rounds = [];
  while (rounds.length < ROUNDS) {
    const round = [];
    for (const args of Object.values(CALLS)) {
      round.push((await timed(() => execFileSync(process.execPath, args)))[1]);
    }
    rounds.push(round);
  }
  const milliseconds = (of) => (1000 * median(rounds.map(of))).toFixed(0);
  const rows = Object.keys(CALLS).map((name, place) => [
    name,
    milliseconds((round) => round[place]),
    milliseconds((round) => round[place] - round[0]),
  ]);
  printTable(`Starting; the median of ${ROUNDS} rounds`, [
    ['call', 'ms', 'beyond bare Node'],
    ...rows,
  ]);
}

export async function startupTime() {
  await commandTime();
  await firstCallTime();
}
