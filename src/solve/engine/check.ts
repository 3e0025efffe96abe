/** Confirms that pairs keep every rule. It only counts, and knows nothing of the layout or the solvers. */

import { ZMatchError } from '../../base/errors.js';
import { allocate } from '../../host/memory.js';
import { countAt } from '../quotas.js';
import { byUser, type Draft, NONE, type Outcome, type Pairs, wishOf } from '../rules/rule.js';
import type { Setup } from './setup.js';

function failed(what: string): ZMatchError {
  return new ZMatchError('internal', `the assignment failed its check: ${what}`);
}

export function outcomeOf({ problem, rounds: count, granted }: Draft, pairs: Pairs): Outcome {
  const [{ graph }, { users, servers, rounds }] = [problem, pairs];
  const [starts, loads] = [
    allocate(Uint32Array, graph.users + 1),
    allocate(Uint32Array, graph.servers * count),
  ];
  const [wishes, filled] = [allocate(Int32Array, users.length), [] as number[]];
  const [grantedOf, lastUser] = [
    byUser(granted, graph.users),
    allocate(Int32Array, graph.servers).fill(NONE),
  ];
  let pair = 0;
  for (let user = 0; user < graph.users; user++) {
    for (; users[pair] === user; pair++) {
      const [server, round] = [servers[pair] as number, rounds[pair] as number];
      if (!(server < graph.servers && round < count) || lastUser[server] === user)
        throw failed('a pair is repeated, or is none');
      lastUser[server] = user;
      loads[server * count + round] = (loads[server * count + round] as number) + 1;
      wishes[pair] = wishOf(problem, user, server);
      if (wishes[pair] === NONE && !grantedOf(user).some((its) => its.server === server))
        filled.push(pair);
    }
    starts[user + 1] = pair;
  }
  if (pair < users.length) throw failed('the users do not ascend');
  return { ...pairs, starts, wishes, loads, filled };
}

export function checked({ rules }: Setup, draft: Draft, pairs: Pairs): Outcome {
  const [outcome, { problem, least, most, mayClose }] = [outcomeOf(draft, pairs), draft];
  const { starts, loads } = outcome;
  for (let user = 0; user < problem.graph.users; user++) {
    const count = (starts[user + 1] as number) - (starts[user] as number);
    if (count > countAt(problem.wants.quotas, user)) throw failed('a user has too many servers');
  }
  loads.forEach((load, sitting) => {
    const isShort = load < (least[sitting] as number) && !(mayClose && load === 0);
    if (isShort || load > (most[sitting] as number)) throw failed('a server is outside its bounds');
  });
  if (rules.some((rule) => rule.holds?.(outcome) === false)) throw failed('it breaks a rule');
  return outcome;
}
