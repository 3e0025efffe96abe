// Graphs with structure. hilo, the groups, rope and zipf follow the kinds of Cherkassky, Goldberg,
// Martin, Setubal and Stolfi ("Augment or push", 1998) in outline.
import { randomBinomial, randomLcg } from 'd3-random';
import { graphFromEdges } from 'zmatch-native';

// A shape is { users, servers, z, draw }, and `draw(link, random)` calls `link(user, server)` for each edge.

const below = (random, end) => Math.floor(end * random());

function times(count, action) {
  for (let turn = 0; turn < count; turn++) action(turn);
}

/** Triangular: a user has its own server and the nine before it, in its group and in the next. */
function hilo(size) {
  const [groups, reach] = [128, 10];
  const length = Math.floor(size / groups);
  const users = groups * length;
  const draw = (link) =>
    times(users, (user) =>
      times(Math.min(reach, (user % length) + 1), (back) => {
        link(user, user - back);
        if (user + length < users) link(user, user + length - back);
      }),
    );
  return { users, servers: users, z: 1, draw };
}

/** A ring of groups. A user has about five servers, in its own group and the two beside it. */
const ring = (groups, z) => (size) => {
  const width = Math.floor(size / z / groups);
  const [servers, users] = [groups * width, groups * width * z];
  function draw(link, random) {
    const degree = randomBinomial.source(random)(10, 0.5);
    times(users, (user) =>
      times(degree(), () => {
        const group = (Math.floor(user / z / width) + groups - 1 + below(random, 3)) % groups;
        link(user, group * width + below(random, width));
      }),
    );
  }
  return { users, servers, z, draw };
};

/** Layers of six. A user has its own server, and five draws from the layer before. */
function rope(size) {
  const width = 6;
  const users = size - (size % width);
  const draw = (link, random) =>
    times(users, (user) => {
      link(user, user);
      const before = user - (user % width) - width;
      if (before >= 0) times(width - 1, () => link(user, before + below(random, width)));
    });
  return { users, servers: users, z: 1, draw };
}

/** Draws node i with a weight of (i + 1)^−exponent. */
function skewed(count, exponent, random) {
  let total = 0;
  const sums = Float64Array.from({ length: count }, (_, node) => {
    total += (node + 1) ** -exponent;
    return total;
  });
  return () => {
    const target = total * random();
    let [low, high] = [0, count - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sums[middle] > target) high = middle;
      else low = middle + 1;
    }
    return low;
  };
}

const powerLaw = (z, k, userExponent, serverExponent) => (users) => {
  const servers = Math.floor(users / z);
  function draw(link, random) {
    const user = skewed(users, userExponent, random);
    const server = skewed(servers, serverExponent, random);
    times(k * users, () => link(user(), server()));
  }
  return { users, servers, z, draw };
};

/** A chessboard with a share of holes: its black squares are the users, its white ones the servers. */
const lattice = (holes) => (size) => {
  const side = 2 * Math.floor(Math.sqrt(size / 2));
  function draw(link, random) {
    const isThere = Uint8Array.from({ length: side * side }, () => random() >= holes);
    const join = (black, white) => isThere[black] && isThere[white] && link(black >> 1, white >> 1);
    times(side * side, (square) => {
      const [row, column] = [Math.floor(square / side), square % side];
      const pair = (other) => ((row + column) % 2 ? join(other, square) : join(square, other));
      if (column > 0) pair(square - 1);
      if (row > 0) pair(square - side);
    });
  }
  return { users: side ** 2 / 2, servers: side ** 2 / 2, z: 1, draw };
};

/** Points on a torus. A user has the servers within a radius, k of them on average. */
const wireless = (z, k) => (users) => {
  const servers = Math.round(users / z);
  const radius = Math.sqrt(k / servers / Math.PI);
  const side = Math.floor(1 / radius);
  const wrapped = (place, step) => (Math.floor(place * side) + step + side) % side;
  const cellOf = (x, y, right, up) => wrapped(x, right) * side + wrapped(y, up);
  const apart = (a, b) => Math.min(Math.abs(a - b), 1 - Math.abs(a - b));
  function draw(link, random) {
    const cells = Array.from({ length: side * side }, () => []);
    times(servers, (server) => {
      const [x, y] = [random(), random()];
      cells[cellOf(x, y, 0, 0)].push({ server, x, y });
    });
    times(users, (user) => {
      const [x, y] = [random(), random()];
      times(9, (near) => {
        for (const its of cells[cellOf(x, y, (near % 3) - 1, Math.floor(near / 3) - 1)]) {
          if (apart(x, its.x) ** 2 + apart(y, its.y) ** 2 <= radius ** 2) link(user, its.server);
        }
      });
    });
  }
  return { users, servers, z, draw };
};

/** A user has its own server, and three on either side. */
function band(users) {
  const draw = (link) =>
    times(users, (user) => {
      const last = Math.min(users - 1, user + 3);
      for (let server = Math.max(0, user - 3); server <= last; server++) link(user, server);
    });
  return { users, servers: users, z: 1, draw };
}

/** A tenth of all pairs; ten times `size` in all. */
function dense(size) {
  const users = Math.round(10 * Math.sqrt(size));
  const draw = (link, random) =>
    times(users, (user) => times(users, (server) => random() < 0.1 && link(user, server)));
  return { users, servers: users, z: 1, draw };
}

function permutation(count, random) {
  const names = new Uint32Array(count);
  times(count, (node) => {
    const other = below(random, node + 1);
    names[node] = names[other];
    names[other] = node;
  });
  return names;
}

const shuffled = (shapeOf) => (size) => {
  const shape = shapeOf(size);
  function draw(link, random) {
    const [users, servers] = [shape.users, shape.servers].map((its) => permutation(its, random));
    shape.draw((user, server) => link(users[user], servers[server]), random);
  }
  return { ...shape, draw };
};

const SHAPES = {
  hilo: shuffled(hilo),
  'hilo-in-order': hilo,
  'few-groups': shuffled(ring(32, 1)),
  'many-groups': shuffled(ring(256, 1)),
  'many-groups-z4': shuffled(ring(256, 4)),
  rope: shuffled(rope),
  zipf: shuffled(powerLaw(1, 6, 1, 1)),
  'popular-servers-z20': shuffled(powerLaw(20, 4, 0, 0.8)),
  'scale-free-z2': shuffled(powerLaw(2, 5, 0.6, 0.6)),
  lattice: shuffled(lattice(0)),
  'lattice-in-order': lattice(0),
  'lattice-vacancies': lattice(0.05),
  'wireless-k4': wireless(2, 4),
  'wireless-k10': wireless(2, 10),
  'wireless-z20': wireless(20, 4),
  band: shuffled(band),
  'band-in-order': band,
  dense,
};

/** Each user's servers ascend, so that their order tells nothing about the shape. */
function graphOf({ users, servers, draw }, sample) {
  const eachEdge = (link) => draw(link, randomLcg((sample + 1) / 7));
  const places = new Uint32Array(servers + 1);
  eachEdge((_, server) => places[server + 1]++);
  times(servers, (server) => {
    places[server + 1] += places[server];
  });
  const [edgeUsers, edgeServers] = [0, 1].map(() => new Uint32Array(places[servers]));
  eachEdge((user, server) => {
    edgeUsers[places[server]] = user;
    edgeServers[places[server]++] = server;
  });
  return graphFromEdges({ users, servers, edgeUsers, edgeServers });
}

/** A workload for each family, with about this many users. */
export function families(size) {
  return Object.entries(SHAPES).map(([name, shapeOf]) => {
    const shape = shapeOf(size);
    return { name, z: shape.z, graphs: 3, graph: (sample) => graphOf(shape, sample) };
  });
}
