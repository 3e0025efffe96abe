// A model that draws er graphs: it skips from one edge to the next, and fills typed arrays.
export function graph({ users, servers, k, random }) {
  const room = Math.ceil(users * k + 10 * Math.sqrt(users * k) + 20);
  const [edgeUsers, edgeServers] = [new Uint32Array(room), new Uint32Array(room)];
  const scale = 1 / Math.log1p(-k / servers);
  let edges = 0;
  for (let pair = -1; ; edges++) {
    pair += 1 + Math.floor(scale * Math.log(1 - random()));
    if (!(pair < users * servers)) break;
    const user = Math.floor(pair / servers);
    edgeUsers[edges] = user;
    edgeServers[edges] = pair - user * servers;
  }
  return {
    ...{ users, servers },
    ...{ edgeUsers: edgeUsers.subarray(0, edges), edgeServers: edgeServers.subarray(0, edges) },
  };
}
