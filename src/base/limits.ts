/** Input beyond these is refused. */
export const LIMITS = {
  nodes: 1e9,
  edges: 4e9,
  z: 2 ** 32 - 1,
  /** The size of a cost or a score. */
  weight: 1e18,
  rounds: 100,
  /** Different priorities; and different weights, for the objectives that count the pairs of each. */
  priorities: 1e4,
  levels: 1000,
  /** The priorities that each need their worst pair. */
  worstPairs: 200,
  /** The possible pairs of an integer programme. */
  programme: 2e6,
  /** Users × servers, for the explanation of a filled assignment. */
  explainedFill: 5e6,
  samples: 1e7,
  points: 1e5,
  gammas: 100,
  /** The rows of a distribution of degrees. */
  degrees: 1e4,
  /** The users, servers and edges of a graph to shuffle, which a run keeps as text. */
  shuffled: 2e7,
  /** For the tails: the decades of probability, and the factor of a chain's length. */
  depth: 1e4,
  effort: 1000,
  threads: 4096,
  shards: 1e4,
  /** For the theory: z, η and 1/η. */
  theory: 1e4,
  /** Of an xlsx file, below its header. */
  sheetRows: 2 ** 20 - 1,
  /** The servers that get a sheet each. */
  sheets: 1000,
  collapseRows: 1e4,
  collapseSizes: 50,
} as const;
