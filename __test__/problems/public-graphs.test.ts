import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { maximumMatching, readGraph } from '../../src/index.js';
import { cliJson } from '../support.js';

const data = process.env.ZMATCH_REFERENCE_DATA;

test.skipIf(!data)('public graphs give their known answers', () => {
  const folder = resolve(data, 'graphs');
  const rows = readFileSync(join(folder, 'EXPECTED.tsv'), 'utf8').trim().split('\n').slice(1);
  expect(rows.length).toBeGreaterThanOrEqual(14);

  for (const [name, ...numbers] of rows.map((row) => row.split('\t'))) {
    const [users, servers, edges, ...capacities] = numbers.slice(0, 6).map(Number);
    const answer = { users, servers, edges, capacity: capacities[1], certified: true };
    expect(cliJson(`solve ${name} -z 2`, folder), name).toMatchObject(answer);
    const graph = readGraph(join(folder, name));
    for (const algorithm of ['auto', 'push-relabel', 'hopcroft-karp']) {
      const found = [1, 2, 3].map((z) => maximumMatching(graph, { z, algorithm }).capacity);
      expect(found, name).toEqual(capacities);
    }
  }
});
