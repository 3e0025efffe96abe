// The library's `solve`, against the command.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test, vi } from 'vitest';
import { command } from '../../src/cli/commands/solve.js';
import {
  assign,
  graphFromEdges,
  maximumMatching,
  solve,
  writeAssignment,
} from '../../src/index.js';
import { failure, folderWith, ROOT, scratch } from '../support.js';

const casesIn = (folder) =>
  readFileSync(join(ROOT, '__test__/fixtures', folder, 'EXPECTED.tsv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => [`__test__/fixtures/${folder}`, row.split('\t', 2).join(' ').trim()]);
const timeless = (json) => json.replace(/Seconds": [\d.e-]+/g, '');
const bytes = (text) => new TextEncoder().encode(text);

test.each([
  ...casesIn('solve'),
  ...casesIn('readings'),
  ['examples', 'ranks.csv --quotas places.csv --explain --seed 3 --balance --per-user 2'],
  ['examples', 'ranks.csv --algorithm min-degree'],
])('in %s, it gives what solve %s prints', async (folder, line) => {
  const words = line.match(/'.*?'|".*?"|\S+/g).map((word) => word.replace(/^(['"])(.*)\1$/, '$2'));
  const [file, ...flags] = words.map((word, place) =>
    place === 0 || /quotas$/.test(words[place - 1]) ? join(ROOT, folder, word) : word,
  );
  // In this process, since other tests already start the program on each of these cases.
  const [stdout, stderr] = [process.stdout, process.stderr].map((its) =>
    vi.spyOn(its, 'write').mockReturnValue(true),
  );
  const printed = await command
    .parseAsync([file, ...flags, '--json'], { from: 'user' })
    .then(() => stdout.mock.calls.join(''), String);
  for (const spy of [stdout, stderr]) spy.mockRestore();
  const { json, ...options } = command.opts();
  const given = await solve(file, options).then(
    (its) => `${JSON.stringify(its, null, 2)}\n`,
    String,
  );
  expect(timeless(given)).toBe(timeless(printed));
  expect(given).toMatch(/^(\{\n {2}"users"|ZMatchError)/);
});

test('it takes bytes and URLs, writes the pairs, and gives its notes as data', async () => {
  const folder = folderWith({
    'a.csv': 'name,day,rank\nann,monday,1\nann,friday,2\nbo,monday,1\n',
  });
  const [file, out, heard] = [pathToFileURL(join(folder, 'a.csv')), join(scratch(), 'b.csv'), []];
  const quotas = bytes('day,places\nmonday,1\nFridy,2\n');
  const { notes, cost } = await solve(file, { quotas, out }, { onNote: (its) => heard.push(its) });
  expect([cost, heard]).toEqual([3, notes]);
  expect(notes.map(({ kind }) => kind).join()).toBe(
    'detected,detected,weights,no-quota,unknown-servers',
  );
  expect(notes.at(-1).text).toMatch(/near misses: Fridy for friday$/);
  expect(readFileSync(out, 'utf8')).toBe('user,server,rank\nann,friday,2\nbo,monday,1\n');
  await expect(solve(file, { out: file })).rejects.toEqual(
    failure('invalid-option', /is an input/),
  );
});

test('a question is thrown, unless an offer is picked', async () => {
  const grid = bytes(',x,y\na,1,2\nb,2,3\n');
  await expect(solve(grid, {}, { onQuestion: () => undefined })).rejects.toHaveProperty('offers');
  const onQuestion = async ({ offers }) => offers.find(({ options }) => options.prefer === 'low');
  expect((await solve(grid, {}, { onQuestion })).cost).toBe(4);
});

test("a thrown offer has all the call's options, whichever file it is about", async () => {
  const file = bytes('Name,Not available\nAda,"Mon, Tue"\nBen,Mon\nCy,Wed\n');
  let options = { z: 2, quotas: bytes('day,a,b\nMon,0,5\nTue,0,4\nWed,3,1\n') };
  for (const wanted of [/--quota-columns 1,2$/, /--cannot/]) {
    const { offers } = await solve(file, options).catch((error) => error);
    ({ options } = offers.find(({ flags }) => wanted.test(flags)));
  }
  expect(options).toMatchObject({ z: 2, quotaColumns: [1, 2], cannot: true });
  const { result } = await solve(file, options);
  expect([...result.pairs()].join(' ')).toBe('Ada,Wed Ben,Wed');
});

test('a reply that settles nothing is an error, and not asked about for ever', async () => {
  const poll = bytes('name,mon,tue\nann,keen,meh\nbo,meh,keen\ncy,keen,\n');
  const toRank = ({ offers }) => offers.find(({ wordsToRank }) => wordsToRank.length > 0);
  for (const [onQuestion, message] of [
    [toRank, /^onQuestion must give .*marks a rank for .*keen/],
    [({ offers }) => offers[0].options, /^onQuestion must return one of the offers/],
    [() => ({ options: {} }), /^onQuestion .* changes no option/],
  ]) {
    await expect(solve(poll, {}, { onQuestion })).rejects.toEqual(
      failure('invalid-option', message),
    );
  }
  const onQuestion = (question) => {
    const offer = toRank(question);
    return { ...offer, options: { ...offer.options, marks: { keen: 1, meh: 3 } } };
  };
  expect((await solve(poll, {}, { onQuestion })).cost).toBe(2);
});

test('inherited options count', async () => {
  const file = bytes('user,server\na,x\na,y\n');
  expect((await solve(file, Object.create({ perUser: 2 }))).capacity).toBe(2);
});

test('a graph can be frozen deeply, and a result is written with the arrays that it has now', async () => {
  const freeze = (value) => {
    if (Object(value) !== value) return;
    for (const key of Reflect.ownKeys(value)) if (key !== 'prototype') freeze(value[key]);
    Object.freeze(value);
  };
  const graph = graphFromEdges({ a: ['x'], b: ['x'] });
  freeze(graph);
  const [matching, best] = [maximumMatching(graph), assign(graph)];
  const out = join(scratch(), 'out.csv');
  for (const [user, rows] of ['a,x\nb,\n', 'a,\nb,x\n'].entries()) {
    matching.assignment = Int32Array.of(-user, user - 1);
    best.pairUsers = Uint32Array.of(user);
    for (const result of [matching, best]) {
      writeAssignment(result, out);
      expect(readFileSync(out, 'utf8')).toBe(`user,server\n${rows}`);
    }
  }
});

test('a switch that is off is no aim, and a bad option is named before any file is read', async () => {
  const off = { algorithm: 'min-degree', balance: false, explain: false };
  expect((await solve(bytes('user,server\na,x\n'), off)).certified).toBe(false);
  for (const [options, message] of [
    [{ qoutas: 'a.csv' }, /^qoutas is not an option here.*\bquotas\b.*\bchoices\b/],
    [{ quotas: new Map() }, /^quotas must be a path or bytes/],
    [{ quotas: 'a.csv', quotaColumns: 5 }, /^quotaColumns must be two or three/],
    [{ ...off, seed: 0 }, /^seed needs an exact solver/],
    [null, /^the options must be an object/],
  ]) {
    await expect(solve('missing.csv', options)).rejects.toEqual(failure('invalid-option', message));
  }
});
