import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { BIN, ROOT, scratch } from '../support.js';

const CASES = join(ROOT, '__test__', 'fixtures', 'readings');
const rows = parse(readFileSync(join(CASES, 'EXPECTED.tsv')), {
  columns: true,
  delimiter: '\t',
  quote: false,
});

const CAUSES = {
  'not-available.csv': /"not", so the cells could say what is ruled out/,
  'workbooks/wb-uncached-costs.xlsx': /cell B2 has a formula with no stored result.*save it once/,
  'workbooks/wb-errors.xlsx': /cell B3 holds the error #REF!/,
  'three-rankings-numbered.csv': /--choices 2-5 .*\n.*--choices 7-10 .*\n.*--choices 12-15 .*\n$/,
  'quotas/wishes.csv': /also stands on line 2, with another "Round"/,
};
const FLAGS = {
  'people-in-cells.csv': '--roster',
  'row-per-day.csv': '--per day',
  'quotas/two-column-server.csv': '--server site,ward --weights position --prefer low',
};
const NOTES = {
  'tools/lime-rank.csv': /no user and no wishes is left out, as on line 5/,
  'workbooks/wb-hidden-row.xlsx': /row 3 is hidden/,
  'tools/monkey-twice.csv': /"Ada Lee" answered more than once/,
};

/** Through a shell, as offers are pasted. */
function solve(line) {
  const out = join(scratch(), 'out.csv');
  const script = `"$@" solve ${line} --json --out "${out}"`;
  const { status, stdout, stderr } = spawnSync('sh', ['-c', script, 'sh', process.execPath, BIN], {
    cwd: CASES,
    encoding: 'utf8',
  });
  const offers = Array.from(stderr.matchAll(/^ {2}(--.*?) +# /gm), ([, flags]) => flags);
  return {
    status,
    stderr,
    offers,
    ...(status === 0 && { ...JSON.parse(stdout), rows: readFileSync(out, 'utf8') }),
  };
}

describe.skipIf(process.platform === 'win32')('files that were misread', () => {
  test.each(rows)('$file $flags', ({ file, flags, outcome, total, pair, remark, ...counts }) => {
    const [name, value] = total.split(' ');
    const given = Object.entries({ ...counts, [name]: value }).filter(([, text]) => text);
    const values = Object.fromEntries(given.map(([key, text]) => [key, Number(text)]));
    const expectValues = (result) => {
      expect(result, result.stderr).toMatchObject({ status: 0, certified: true, ...values });
      expect(result.rows).toContain(`\n${pair}`);
    };
    const first = solve(`${file} ${flags}`);
    if (outcome === 'read' || (outcome === 'read or ask' && first.status === 0)) {
      expectValues(first);
      if (file in NOTES) expect(first.stderr).toMatch(NOTES[file]);
      return;
    }
    expect(first.status, remark).toBe(1);
    if (outcome === 'ask') expect(first.stderr).toMatch(CAUSES[file]);
    if (outcome === 'by flags') expectValues(solve(`${file} ${flags} ${FLAGS[file]}`));
    if (given.length === 0) return;
    const fits = (offer) => {
      const result = solve(`${file} ${flags} ${offer}`);
      return Object.entries(values).every(([key, number]) => result[key] === number);
    };
    expectValues(solve(`${file} ${flags} ${first.offers.find(fits)}`));
  });
});
