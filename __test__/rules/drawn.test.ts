import { expect, test } from 'vitest';
import { assign } from '../../src/index.js';
import { failure } from '../support.js';
import { graphOf, meritOf, pairsOf } from './brute-force.js';
import { caseOf, manyRules, PAIRS } from './cases.js';
import { solveByProgramme } from './own-programme.js';

const TIMES = process.env.ZMATCH_THOROUGH ? 5 : 1;

/** Returns whether there is any assignment. */
function expectAsGood(given, seed) {
  const [best, solve] = [
    solveByProgramme(given),
    () => assign(graphOf(given), { ...given.options, seed }),
  ];
  if (best === undefined)
    expect(solve).toThrow(failure(expect.stringMatching(/^(unmet|contradictory)-/), /./));
  else
    expect(meritOf(given, pairsOf(solve())), JSON.stringify(given)).toEqual(meritOf(given, best));
  return best !== undefined;
}

test('each rule and each two agree with another integer programme, for 24 users', () => {
  for (const [place, rules] of PAIRS.entries()) {
    let solved = 0;
    // Some drawn rules contradict each other, so it draws on until they do not.
    for (let turn = 0; solved < TIMES && turn < 50; turn++) {
      const seed = 50 * place + turn;
      solved += Number(expectAsGood(caseOf(rules, seed, [24, 6, 3]), seed % 2 ? seed : undefined));
    }
    expect(solved, String(rules)).toBe(TIMES);
  }
}, 1_200_000);

test('so do many rules at once', () => {
  const seeds = Array.from({ length: 25 * TIMES }, (_, seed) => seed);
  const solved = seeds.filter((seed) =>
    expectAsGood(caseOf(manyRules(seed), seed, [16, 5, 3]), seed),
  );
  expect(solved.length).toBeGreaterThan(10);
}, 1_200_000);
