import { invalidOption } from '../base/errors.js';
import { promisesOtherThan } from '../base/file-names.js';
import { type Graph, storageOf } from '../graph/graph.js';
import { native } from '../host/native.js';
import { refuseReadOnly, replaceFile } from '../host/replace-file.js';
import { parsePath } from '../input/options.js';

/** Refuses a name that promises another format than Matrix Market. */
export function graphFileToWrite(option: string, file: string | URL): string {
  const path = parsePath(option, file);
  if (path === '-' || promisesOtherThan(['mtx', 'mm'], path.replace(/\.gz$/i, ''))) {
    throw invalidOption(option, `must name a Matrix Market file, such as graph.mtx, not ${path}`);
  }
  refuseReadOnly(path);
  return path;
}

/**
 * Writes a Matrix Market file atomically, gzipped if its name ends in `.gz`. User i is row i + 1;
 * the format has no place for labels.
 */
export function writeGraph(graph: Graph, file: string | URL): void {
  const { offsets, neighbours, origin = '' } = storageOf(graph);
  const path = graphFileToWrite('file', file);
  const gzip = /\.gz$/i.test(path);
  replaceFile(path, (temporary) =>
    native((core) =>
      core.writeMatrixMarket(temporary, gzip, origin, graph.servers, offsets, neighbours),
    ),
  );
}
