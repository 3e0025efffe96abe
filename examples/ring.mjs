// A generator: users and servers lie on a ring, and each user knows only the servers near it.
// zmatch-native sweep --model examples/ring.mjs --set reach=5,20

export const parameters = { reach: 10 };

/** @type {import('zmatch-native').ModelGraph<typeof parameters>} */
export function graph({ users, servers, k, reach, random }) {
  const edges = [];
  for (let user = 0; user < users; user++) {
    const home = random.integer(servers);
    for (let step = 0; step < 2 * reach; step++) {
      if (random() < k / (2 * reach)) edges.push([user, (home + step) % servers]);
    }
  }
  return edges;
}
