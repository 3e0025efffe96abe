/** The hidden keys of graphs, answers and quotas. The bundle shares this file, so each exists once. */

/** A graph's arrays. Not enumerable, so that no copy passes for a graph; and a function, which a deep freeze cannot enter. */
export const STORAGE = Symbol('storage');

/** The key under which a matching or an assignment keeps its `Answer`. */
export const ANSWER = Symbol('answer');

/** The key under which a map of `readQuotas` keeps its file. Bytes and pipes have no identity. */
export const READ_FROM = Symbol('read from');
