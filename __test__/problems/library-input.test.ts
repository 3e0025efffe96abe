import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { graphFromEdges, maximumMatching, readGraph, readQuotas } from '../../src/index.js';
import { failure, ROOT, rowsOf } from '../support.js';

const labelled = (graph) =>
  rowsOf(graph).map((row, user) => [graph.userLabel(user), row.map(graph.serverLabel)]);

describe('indices of 64 bits', () => {
  const sizes = { users: 3, servers: 2 };

  test.each([BigInt64Array, BigUint64Array, Array])('go in as %o, and so do quotas', (type) => {
    const [edgeUsers, edgeServers] = [type.from([2n, 0n, 2n]), type.from([1n, 1n, 0n])];
    const graph = graphFromEdges({ ...sizes, edgeUsers, edgeServers });
    expect(rowsOf(graph)).toEqual([[1], [], [1, 0]]);
    const { assignment } = maximumMatching(graph, { quotas: type.from([0n, 2n]) });
    expect(assignment).toEqual(Int32Array.of(1, -1, 1));
  });

  test.each([-1n, 2n ** 32n, 2n ** 32n + 1n, 2n ** 62n])('%s does not wrap', (index) => {
    const edges = { ...sizes, edgeUsers: BigInt64Array.of(index), edgeServers: [0] };
    expect(() => graphFromEdges(edges)).toThrow(failure('invalid-option', `entry 0 is ${index}n`));
    expect(() => maximumMatching(graphFromEdges([[1, 1]]), { quotas: [index] })).toThrow(
      failure('invalid-option', `has ${index}n`),
    );
  });
});

describe("each user's servers", () => {
  const WISHES = { ann: ['mon'], bo: ['tue', 'mon'], cy: [] };

  test.each([
    ['an object', WISHES],
    ['an object without a prototype', Object.assign(Object.create(null), WISHES)],
    ['an object of another realm', runInNewContext(`(${JSON.stringify(WISHES)})`)],
    ['a map', new Map(Object.entries(WISHES))],
    ['entries', Object.entries(WISHES)],
    ['a label, a set and null', { ann: 'mon', bo: new Set(['tue', 'mon']), cy: null }],
  ])('go in as %s', (_, wishes) => {
    expect(labelled(graphFromEdges(wishes))).toEqual(Object.entries(WISHES));
  });

  test('a map keeps numbers, and any name', () => {
    const wishes = [
      [7, [7]],
      ['7', ['7', 7]],
      ['users', [7]],
    ];
    expect(labelled(graphFromEdges(new Map(wishes)))).toEqual(wishes);
  });

  test.each([
    [{ ann: ['mon', null] }, /servers of 'ann' must be strings or numbers, not null/],
    [{ ann: [['mon', 'tue']] }, /servers of 'ann' must be/],
    [{ ann: { mon: 'yes' } }, /weight of 'ann' and 'mon' must be/],
    [new Map([['ann', undefined]]), /servers of 'ann' must be/],
    [Promise.resolve({}), /edges must be/],
    // Two columns must not pass for two users.
    [{ users: [0, 1], servers: [0, 0] }, /^users must be a whole number/],
    [{ edgeUsers: [0, 1], edgeServers: [0, 0] }, /^users is required/],
  ])('%o is refused', (wishes, message) => {
    expect(() => graphFromEdges(wishes)).toThrow(failure('invalid-option', message));
  });
});

describe('bytes', () => {
  const path = join(ROOT, 'examples', 'wishes.csv');
  const content = readFileSync(path);
  const copyInto = (buffer) => {
    new Uint8Array(buffer).set(content);
    return buffer;
  };

  test.each([
    ['a Buffer', content],
    ['gzip', gzipSync(content)],
    ['UTF-16', Buffer.from(`\ufeff${content}`, 'utf16le')],
    ['a part of an array', Uint8Array.of(0, ...content, 0).subarray(1, -1)],
    ['an ArrayBuffer', copyInto(new ArrayBuffer(content.length))],
    ['shared memory', copyInto(new SharedArrayBuffer(content.length))],
  ])('as %s give the graph of their file', (_, bytes) => {
    expect(labelled(readGraph(bytes))).toEqual(labelled(readGraph(path)));
  });

  test('take the options, give quotas too, and name their faults', () => {
    expect(readGraph(content, { transpose: true })).toMatchObject({ users: 4, servers: 7 });
    expect([...readQuotas(Buffer.from('server,quota\nmon,2\n'))]).toEqual([['mon', 2]]);
    expect(() => readGraph(Buffer.from('[[1,'))).toThrow(
      failure('bad-data', /^cannot read the bytes: /),
    );
    expect(() => readGraph(new Uint8Array())).toThrow(failure('bad-data', /no rows/));
  });
});
