/** Servers that clash, such as the courses of one hour. A user takes at most one of each slot. */

import { shownLabel, someOf } from '../../../base/format.js';
import { noteIf } from '../../notes.js';
import { takesSeveral } from '../../problem.js';
import { classesOf, valuesIn } from '../names.js';
import { type Clash, NONE, type RuleMaker } from '../rule.js';

export const slots: RuleMaker = (given) => {
  const { problem, options, nouns } = given;
  if (options.slots === undefined) return undefined;
  const [{ graph, places }, { rounds = 1 }] = [problem, options];
  const [slotOf, names] = classesOf(
    valuesIn('slots', options.slots, given, 'server', places.unknown),
  );
  const of = Int32Array.from(
    { length: graph.servers * rounds },
    (_, sitting) => slotOf[Math.floor(sitting / rounds)] as number,
  );
  const unused = '`slots` plays no part, since each user takes one server; `perUser` allows more';
  const shaped = new WeakMap<object, Clash>();
  return {
    notes: noteIf(!takesSeveral(problem), 'unused-rule', unused),
    shape(draft) {
      const clash = { of: of.slice(), isCoarse: true };
      shaped.set(draft, clash);
      draft.clashes.add(clash);
    },
    clauses: () =>
      names.map((name, slot) => ({
        option: 'slots',
        text: () =>
          `each ${nouns().user.one} takes at most one ${nouns().server.one} of the slot ${shownLabel(name)}`,
        lift(draft) {
          const own = shaped.get(draft)?.of;
          own?.set(own.map((its) => (its === slot ? NONE : its)));
        },
      })),
    holds({ users, servers }) {
      const lastUser = new Int32Array(names.length).fill(NONE);
      return users.every((user, pair) => {
        const slot = slotOf[servers[pair] as number] as number;
        if (slot === NONE) return true;
        const isFree = lastUser[slot] !== user;
        lastUser[slot] = user;
        return isFree;
      });
    },
    rows: () => [['slots', `${names.length}: ${someOf(names)}`]],
  };
};
