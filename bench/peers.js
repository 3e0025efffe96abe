// Other solvers, each as a program of its own. Without further arguments it prints its version.
// With PATH USERS SERVERS Z PER_USER LIMIT it prints "seconds answer" for each of its settings that
// ends within LIMIT seconds. The answer is the capacity, or the least cost of that many pairs. PATH
// holds the edges' users, then their servers, as 32-bit integers; then their whole costs, as doubles.
import { execFileSync, spawnSync } from 'node:child_process';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const sourceOf = (name) => fileURLToPath(new URL(`peers/${name}`, import.meta.url));
const run = (program, args) => String(execFileSync(program, args, { stdio: 'pipe' })).trim();

function python(name) {
  return () => [process.env.PYTHON ?? 'python3', sourceOf('peer.py'), name];
}

function compiled(library, ...args) {
  return (folder) => {
    const flags = run('pkg-config', ['--cflags', '--libs', library]).split(/\s+/);
    const program = join(folder, library);
    const options = ['-O3', '-march=native', '-DNDEBUG', '-o', program];
    run(process.env.CXX ?? 'c++', [...options, sourceOf(`${library}.cpp`), ...flags]);
    return [program, ...args];
  };
}

const PEERS = {
  matchmaker: python('matchmaker'),
  'matchmaker-transposed': python('matchmaker-transposed'),
  scipy: python('scipy'),
  'or-tools': python('or-tools'),
  igraph: compiled('igraph'),
  'lemon-preflow': compiled('lemon', 'preflow'),
  'lemon-matching': compiled('lemon', 'max-matching'),
};
const COST_PEERS = {
  'or-tools-costs': python('or-tools-costs'),
  'lemon-simplex': compiled('lemon', 'simplex'),
  'lemon-scaling': compiled('lemon', 'scaling'),
  'scipy-dense': python('scipy-dense'),
};
/** It takes up to a minute a graph. */
const ON_REQUEST = 'lemon-matching';

function solve([program, ...args], problem, limit) {
  const { path, users, servers, z, perUser } = problem;
  const result = spawnSync(program, [...args, path, users, servers, z, perUser, limit].map(String));
  if (result.signal === 'SIGSEGV') {
    // LEMON's cost scaling does so on some graphs with huge costs.
    console.log(`${basename(program)} ${args.at(-1)} has crashed on a graph.`);
  } else if (result.status !== 0 && result.signal !== 'SIGALRM') {
    throw new Error(`${program} failed (${result.signal ?? result.status}): ${result.stderr}`);
  }
  const lines = String(result.stdout).split('\n').filter(Boolean);
  return lines.map((line) => {
    const [seconds, answer] = line.split(' ').map(Number);
    return { seconds, answer };
  });
}

/** Those that can run here, out of `names`. It says why any other cannot. */
export function findPeers(folder, names, hasCosts) {
  const peers = hasCosts ? COST_PEERS : PEERS;
  return (names ?? Object.keys(peers).filter((name) => name !== ON_REQUEST)).flatMap((name) => {
    if (!Object.hasOwn(peers, name)) {
      throw new Error(`There is no peer ${name} here; choose from ${Object.keys(peers)}.`);
    }
    try {
      const command = peers[name](folder);
      console.log(`${name} ${run(command[0], command.slice(1))}`);
      return [{ name, solve: (problem, limit) => solve(command, problem, limit) }];
    } catch (error) {
      const lines = (String(error.stderr ?? '').trim() || error.message).split('\n');
      console.log(`${name} is missing: ${lines.at(-1)}`);
      return [];
    }
  });
}
