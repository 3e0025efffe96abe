// Graphs with whole costs, for the race of `assign`.
import { randomLcg } from 'd3-random';
import { generateGraph, graphFromEdges } from 'zmatch-native';

const HIGHEST_COST = 1e6;
const anyCost = (random) => 1 + Math.floor(HIGHEST_COST * random());

/** `edgesOf` gets a source of random numbers, and the sample's number. */
function workload(name, limits, edgesOf) {
  const graph = (sample) => graphFromEdges(edgesOf(randomLcg((sample + 1) / 7), sample));
  return { name, ...limits, hasCosts: true, graphs: 3, graph };
}

function random(users, k, z, perUser = 1) {
  const name = `er N=${users} η=2 z=${z} k=${k}${perUser > 1 ? `, ${perUser} a user` : ''}`;
  return workload(name, { z, perUser }, (random, sample) => {
    const edges = generateGraph({ users, eta: 2, k, sample }).toArrays();
    return { ...edges, edgeWeights: Float64Array.from(edges.edgeUsers, () => anyCost(random)) };
  });
}

/** Every user has `k` edges. `pick` gives a server and a cost; a repeated server is drawn again. */
function listed(users, servers, k, pick) {
  const [edgeUsers, edgeServers, edgeWeights] = [0, 1, 2].map(() => new Uint32Array(users * k));
  const lastUserOf = new Int32Array(servers).fill(-1);
  for (let edge = 0; edge < users * k; ) {
    const user = Math.floor(edge / k);
    const [server, cost] = pick(user, edge % k);
    if (lastUserOf[server] === user) continue;
    lastUserOf[server] = user;
    edgeUsers[edge] = user;
    edgeServers[edge] = server;
    edgeWeights[edge++] = cost;
  }
  return { users, servers, edgeUsers, edgeServers, edgeWeights };
}

/** Server s is chosen in proportion to 1/√s. */
function ranked(users) {
  const servers = users / 20;
  return workload(`${users} users rank 5 of ${servers}, z=22`, { z: 22 }, (random) =>
    listed(users, servers, 5, (_, place) => [Math.floor(servers * random() ** 2), place + 1]),
  );
}

function dense(name, size, costOf) {
  return workload(`${size} × ${size}, ${name}`, { z: 1 }, (random) =>
    listed(size, size, size, (user, server) => [server, costOf(random, user, server)]),
  );
}

/** Each has about as many edges as its argument says there are users, times a constant. */
export const COSTS = {
  critical: (users) => random(users, 2.4, 2),
  saturated: (users) => random(users, 6, 2),
  ranked,
  several: (users) => random(users, 8, 6, 3),
  dense: (users) => dense('random costs', Math.round(Math.sqrt(10 * users)), anyCost),
};

/** As many users as servers on a ring, or on a torus; each user has servers near its own place. */
function local(name, nodes, side, offsets) {
  const near = (user, [right, down]) =>
    ((user + right) % side) + side * ((Math.floor(user / side) + down) % (nodes / side));
  return workload(`${name} N=${nodes} z=1`, { z: 1 }, (random) =>
    listed(nodes, nodes, offsets.length, (user, place) => [
      near(user, offsets[place]),
      anyCost(random),
    ]),
  );
}

/** `count` draws for each user. A server that is drawn again counts once, with its first cost. */
function drawn(users, servers, count, pick) {
  const edges = { users, servers, edgeUsers: [], edgeServers: [], edgeWeights: [] };
  const lastUserOf = new Int32Array(servers).fill(-1);
  for (let turn = 0; turn < users * count; turn++) {
    const user = Math.floor(turn / count);
    const [server, cost] = pick(user);
    if (lastUserOf[server] === user) continue;
    lastUserOf[server] = user;
    edges.edgeUsers.push(user);
    edges.edgeServers.push(server);
    edges.edgeWeights.push(cost);
  }
  return edges;
}

/** Each paper has bids of 1 to 5 from about 17 of the 60 reviewers nearest in topic, and needs three. */
function reviews(users) {
  const servers = users / 5;
  return workload(`reviews N=${users} z=15, 3 a user`, { z: 15, perUser: 3 }, (random) =>
    drawn(users, servers, 20, (user) => [
      (Math.floor(user / 5) + servers - 30 + Math.floor(60 * random())) % servers,
      1 + Math.floor(5 * random()),
    ]),
  );
}

/** Costs below 100, or a huge one that stands for "only if need be". */
function penalties(users) {
  return workload(`penalties N=${users} z=2`, { z: 2 }, (random) =>
    drawn(users, users / 2, 6, () => [
      Math.floor((users / 2) * random()),
      random() < 0.3 ? 1e12 : 1 + Math.floor(99 * random()),
    ]),
  );
}

/** A cost is its server's price, so that very many assignments tie. */
function prices(users) {
  const servers = 0.6 * users;
  return workload(`prices N=${users} z=2`, { z: 2 }, (random) => {
    const priceOf = Array.from({ length: servers }, () => Math.floor(HIGHEST_COST * random()));
    return drawn(users, servers, 6, () => {
      const server = Math.floor(servers * random());
      return [server, priceOf[server]];
    });
  });
}

const BAND = Array.from({ length: 8 }, (_, right) => [right, 0]);
const SQUARE = Array.from({ length: 9 }, (_, cell) => [cell % 3, Math.floor(cell / 3)]);

/** Sparse inputs on which auctions are slow, for a number of users. */
export const AWKWARD_COSTS = {
  reviews,
  penalties,
  ring: (users) => local('band of 8', 0.9 * users, 0.9 * users, BAND),
};

export const HARD_COSTS = [
  dense('equal costs', 1000, () => 1),
  dense('costs i·j', 1000, (_, user, server) => (user + 1) * (server + 1)),
  ...Object.values(AWKWARD_COSTS).map((workload) => workload(100_000)),
  local('torus of 9', 90_000, 300, SQUARE),
  prices(100_000),
];
