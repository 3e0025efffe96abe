import { type Graph, storageOf } from '../../graph/graph.js';

/** The headings of the file's columns that have cells and play no part, unless the user has said so. */
export function leftOutOf(graph: Graph): string[] {
  const [{ columns = [] }, { shown }] = [graph.reading ?? {}, storageOf(graph)];
  const isLeftOut = ({ role, why, heading }: (typeof columns)[number]): boolean =>
    role === 'none'
      ? why !== 'ignored' && why !== 'blank'
      : shown?.leftOut.includes(heading) === true;
  return columns.filter(isLeftOut).map(({ heading }) => heading);
}
