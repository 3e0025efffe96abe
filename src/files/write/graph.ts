import { invalidOption } from '../../base/errors.js';
import { promisesOtherThan } from '../../base/file-names.js';
import { type Graph, storageOf } from '../../graph/graph.js';
import { refuseReadOnly, replaceFile } from '../../host/disk/replace-file.js';
import { native } from '../../host/native.js';
import { parsePath } from '../../input/options.js';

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
 * the format has no place for labels. Of weights, it writes the costs of a generated graph.
 */
export function writeGraph(graph: Graph, file: string | URL): void {
  const { offsets, neighbours, origin = '', weights } = storageOf(graph);
  const path = graphFileToWrite('file', file);
  const gzip = /\.gz$/i.test(path);
  const costs = origin === '' ? undefined : weights?.values?.lowest;
  replaceFile(path, (temporary) =>
    native((core) =>
      core.writeMatrixMarket(temporary, gzip, origin, graph.servers, offsets, neighbours, costs),
    ),
  );
}

/** The file for the quotas of a generated graph, if it has any. */
export function quotaFileToWrite(
  graphFile: string,
  given: string | undefined,
  hasQuotas: boolean,
): string | undefined {
  if (!hasQuotas) {
    if (given === undefined) return undefined;
    throw invalidOption('quotasOut', 'applies to a mix of quotas only');
  }
  const path = given ?? graphFile.replace(/\.(mtx|mm)(\.gz)?$/i, '-quotas.csv');
  if (path === graphFile || promisesOtherThan(['csv'], path)) {
    throw invalidOption('quotasOut', 'must name a CSV file for the quotas, such as quotas.csv');
  }
  refuseReadOnly(path);
  return path;
}

/** Server i is named i + 1, as in a Matrix Market file. */
export function writeQuotas(quotas: Uint32Array, path: string): void {
  const rows = Array.from(quotas, (quota, server) => `${server + 1},${quota}\n`);
  replaceFile(path, `server,quota\n${rows.join('')}`);
}
