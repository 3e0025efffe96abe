// One thread against the peers. All take turns on the same graphs, so that a busy machine slows
// them alike, and all must find the same capacity, or the same total cost.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { assign, maximumMatching } from 'zmatch-native';
import { WORKLOADS } from './graphs/workloads.js';
import { findPeers } from './peers.js';
import { geometricMean, inScratchFolder, median, printTable } from './support.js';

const WARM_UP_MS = 20;

function solveOurselves(graph, { z, perUser, hasCosts }) {
  const deadline = performance.now() + WARM_UP_MS;
  let best = { seconds: Infinity };
  do {
    const {
      capacity,
      cost,
      solveSeconds: seconds,
    } = hasCosts ? assign(graph, { z, perUser, prefer: 'low' }) : maximumMatching(graph, { z });
    if (seconds < best.seconds) best = { seconds, answer: cost ?? capacity };
  } while (performance.now() < deadline);
  return best;
}

/** Our seconds, then each peer's: Infinity if none of its settings applied and ended in time. */
function raceOnce(workload, graph, peers, { path, limit }) {
  const { name, z, perUser = 1 } = workload;
  const { users, servers, edgeUsers, edgeServers, edgeWeights } = graph.toArrays();
  writeFileSync(path, edgeUsers);
  writeFileSync(path, edgeServers, { flag: 'a' });
  writeFileSync(path, edgeWeights ?? new Float64Array(graph.edges), { flag: 'a' });
  const ours = solveOurselves(graph, workload);
  const theirs = peers.map((peer) => {
    const results = peer.solve({ path, users, servers, z, perUser }, limit);
    const other = results.find(({ answer }) => answer !== ours.answer);
    if (other) throw new Error(`${name}: we find ${ours.answer}, ${peer.name} ${other.answer}`);
    return Math.min(...results.map(({ seconds }) => seconds));
  });
  return [ours.seconds, ...theirs];
}

function raceGroup(title, workloads, peers, setUp) {
  const milliseconds = (seconds) => Number((1000 * seconds).toPrecision(3));
  const times = (ratio) => (Number.isFinite(ratio) ? `${ratio.toFixed(1)}×` : '');
  const names = [...peers.map(({ name }) => name), ...(peers.length > 1 ? ['the fastest'] : [])];
  const results = workloads.map((workload) => {
    const rounds = Array.from({ length: workload.graphs }, (_, sample) => {
      const [ours, ...theirs] = raceOnce(workload, workload.graph(sample), peers, setUp);
      return [ours, ...theirs, ...(peers.length > 1 ? [Math.min(...theirs)] : [])];
    });
    return rounds[0].map((_, place) => ({
      seconds: median(rounds.map((round) => round[place])),
      ratio: median(rounds.map((round) => round[place] / round[0])),
    }));
  });
  const cells = ({ seconds, ratio }) => [
    seconds === Infinity ? '-' : milliseconds(seconds),
    times(ratio),
  ];
  const means = names.map((_, place) => geometricMean(results.map((row) => row[place + 1].ratio)));
  printTable(
    `${title}: ms, and each peer's time over ours; medians over the graphs; - if unfit, or over ${setUp.limit} s`,
    [
      ['', 'zmatch-native', ...names.flatMap((name) => [name, ''])],
      ...results.map(([ours, ...theirs], row) => [
        workloads[row].name,
        milliseconds(ours.seconds),
        ...theirs.flatMap(cells),
      ]),
      ['geometric mean', '', ...means.flatMap((mean) => ['', times(mean)])],
    ],
  );
}

/** A benchmark for each group of workloads. */
export const RACES = Object.fromEntries(
  Object.entries(WORKLOADS).map(([group, load]) => [
    group,
    ({ peers: names, limit }) =>
      inScratchFolder((folder) => {
        const workloads = load();
        if (workloads.length === 0) return;
        const peers = findPeers(folder, names?.split(','), workloads[0].hasCosts);
        raceGroup(group, workloads, peers, { path: join(folder, 'edges'), limit: Number(limit) });
      }),
  ]),
);
