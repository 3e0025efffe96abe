/** The words that options take. Ensembles, measures and methods have lists of their own. */

export const ALGORITHMS = ['auto', 'push-relabel', 'hopcroft-karp'] as const;
/** Whether low or high weights are good. */
export const PREFERENCES = ['low', 'high', 'none'] as const;
export const OBJECTIVES = ['sum', 'worst', 'first', 'last'] as const;
export const FORMATS = ['matrix-market', 'edges', 'table', 'json'] as const;
/** Other names of those formats. Some also fix the delimiter. */
export const FORMAT_ALIASES = {
  mtx: { format: 'matrix-market' },
  csv: {},
  tsv: { delimiter: '\t' },
  konect: { format: 'edges', delimiter: ' ' },
} as const;
/** What to do with a user who has several rows of wishes. */
export const REPEATS = ['last', 'merge', 'separate'] as const;
/** In place of a list of priorities. The orders of a date are as the core lists them. */
export const HIGHEST_FIRST = 'highest-first';
export const DATE_ORDERS: readonly string[] = ['day-first', 'month-first'];
export const PICTURE_FORMATS = ['pdf', 'svg', 'png'] as const;
export type PictureFormat = (typeof PICTURE_FORMATS)[number];
export const SCALES = ['quick', 'paper'] as const;

export type Format = (typeof FORMATS)[number] | keyof typeof FORMAT_ALIASES;
export type Scale = (typeof SCALES)[number];
export type Algorithm = (typeof ALGORITHMS)[number];
export type Prefer = (typeof PREFERENCES)[number];
export type Repeats = (typeof REPEATS)[number];
export type Objective = (typeof OBJECTIVES)[number];
