/** A server meets its minimum, or gets nobody. */

import { invalidOption } from '../../../base/errors.js';
import { someOf } from '../../../base/format.js';
import type { Outcome, RuleMaker } from '../rule.js';

export const close: RuleMaker = ({ problem, options }) => {
  if (!options.close) return undefined;
  const [{ graph, listsMinimums }, { rounds = 1 }] = [problem, options];
  let least: Uint32Array = new Uint32Array();
  const closedIn = ({ loads }: Outcome): number[] =>
    [...loads.keys()].filter((sitting) => loads[sitting] === 0 && least[sitting] !== 0);
  return {
    shape(draft) {
      least = draft.least.slice();
      draft.mayClose = true;
      if (least.some(Boolean) || listsMinimums || Reflect.get(options, 'minimums') !== undefined)
        return;
      throw invalidOption(
        'close',
        'needs minimums: `minimums`, or a column such as min beside the quotas',
      );
    },
    fields(outcome) {
      const sittings = closedIn(outcome);
      const servers = sittings.map((sitting) => Math.floor(sitting / rounds));
      const isIdle = (server: number): boolean =>
        !outcome.loads.subarray(server * rounds, (server + 1) * rounds).some(Boolean);
      const closed = [...new Set(servers)].filter(isIdle).map(graph.serverLabel);
      if (options.rounds === undefined) return { closed };
      const closedRounds = sittings.map((sitting, place) => ({
        server: graph.serverLabel(servers[place] as number),
        round: (sitting % rounds) + 1,
      }));
      return { closed, closedRounds };
    },
    rows(_, { closed = [], closedRounds }) {
      const all = closedRounds?.map(({ server, round }) => `${server} in round ${round}`) ?? closed;
      return [['closed', `${all.length}${all.length > 0 ? `: ${someOf(all)}` : ''}`]];
    },
  };
};
