import type { Graph } from '../../graph/graph.js';

/** The headings of the file's columns that have cells and no role, unless the user has said so. */
export function leftOutOf({ reading }: Graph): string[] {
  const columns = reading?.columns.filter(
    ({ role, why }) => role === 'none' && why !== 'ignored' && why !== 'blank',
  );
  return columns?.map(({ heading }) => heading) ?? [];
}
