// A measure: how many servers are overloaded, and whether a tenth of them form one group.
// zmatch-native sweep --model examples/crowding.mjs --eta 4 -k 0.58:0.76:0.02

import { explain } from 'zmatch-native';

/** @type {import('zmatch-native').ModelMeasure} */
export function measure({ graph, quotas }) {
  const { overloaded, bottlenecks } = explain(graph, { quotas });
  const largest = overloaded.reduce((most, { servers }) => Math.max(most, servers.length), 0);
  return {
    overloadedShare: bottlenecks.length / graph.servers,
    hasGiant: largest > graph.servers / 10,
  };
}
