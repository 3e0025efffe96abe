/** The `nodes` of a JSON document, as NetworkX and D3 list them beside the edges. */

import { ZMatchError } from '../base/errors.js';
import { isLabel, type Label } from '../graph/graph.js';
import { readText } from '../host/disk/read-text.js';
import { requireHeap } from '../host/memory.js';
import { canReread, type FileOrBytes, sourceOf } from './file-input.js';

/** Node's longest string has a little more. */
const MOST_BYTES = 500e6;
const HEAP_BYTES_PER_CHARACTER = 10;

function documentOf(file: FileOrBytes): { nodes?: unknown; directed?: unknown } | undefined {
  const source = canReread(file) ? sourceOf(file) : null;
  if (source === null) return undefined;
  const text =
    typeof source === 'string' ? readText(source, MOST_BYTES) : new TextDecoder().decode(source);
  requireHeap('the JSON document', HEAP_BYTES_PER_CHARACTER * text.length);
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The core passes over that key, and a node without edges stands nowhere else. */
export function listedNodes(file: FileOrBytes, notes: readonly string[]): Label[] | undefined {
  if (!notes.some((note) => /^the key "(nodes|directed)" is ignored/.test(note))) return undefined;
  const { nodes, directed } = documentOf(file) ?? {};
  if (directed === false) {
    const message = 'it says "directed": false; save it with each edge in both directions';
    throw new ZMatchError('bad-data', message);
  }
  if (directed !== undefined && nodes === undefined) return undefined;
  // D3's links count the nodes from 0, if those have no ids.
  const idOf = (node: unknown, place: number): unknown =>
    typeof node === 'object' && node !== null ? (Reflect.get(node, 'id') ?? place) : node;
  const ids = Array.isArray(nodes) ? nodes.map(idOf) : undefined;
  if (ids?.every(isLabel)) return ids;
  throw new ZMatchError(
    'bad-data',
    'its "nodes" must be a list of labels, or of records with an "id", at the top of a plain JSON file: not gzipped, not piped, and without NaN',
  );
}
