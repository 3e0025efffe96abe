/** Names, defaults and limits. */

export const ALGORITHMS = ['auto', 'push-relabel', 'hopcroft-karp'] as const;
export const MEASURES = ['heuristic', 'time', 'structure'] as const;
export const METHODS = ['grid', 'threshold'] as const;
export const FORMATS = ['matrix-market', 'edges', 'table', 'json'] as const;
/** Other names of those formats. Some also fix the delimiter. */
export const FORMAT_ALIASES = {
  mtx: { format: 'matrix-market' },
  csv: {},
  tsv: { delimiter: '\t' },
  konect: { format: 'edges', delimiter: ' ' },
} as const;
/** The control parameters of a transition. */
export const CONTROLS = ['k', 'eta'] as const;
export const SCALES = ['quick', 'paper'] as const;

export type Format = (typeof FORMATS)[number] | keyof typeof FORMAT_ALIASES;
export type Control = (typeof CONTROLS)[number];
export type Scale = (typeof SCALES)[number];
export type Algorithm = (typeof ALGORITHMS)[number];
export type Measure = (typeof MEASURES)[number];
export type Method = (typeof METHODS)[number];

export const DEFAULTS = {
  ensemble: 'er',
  users: [500, 2000, 8000, 32_000],
  eta: 2,
  z: 2,
  gamma: '0.9',
  samples: 500,
  seed: 1,
  algorithm: 'auto',
} as const;

export const LIMITS = {
  nodes: 1e9,
  edges: 4e9,
  z: 2 ** 32 - 1,
  swaps: 1e6,
  samples: 1e7,
  points: 1e5,
  gammas: 100,
  /** The rows of a distribution of degrees. */
  degrees: 1e4,
  threads: 4096,
  shards: 1e4,
  /** For the theory: z, η and 1/η. */
  theory: 1e4,
  collapseRows: 1e4,
  collapseSizes: 50,
} as const;
