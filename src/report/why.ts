/** The answer to "why?" in words. */

import { flagOf } from '../base/command.js';
import { shownLabel } from '../base/format.js';
import type { Answer } from '../solve/answer.js';
import type { LostWish, Why } from '../solve/reasons/why.js';
import { moveText } from '../solve/rules/move-text.js';

const MOST_MOVES = 20;

function wishLines({ reason, rule, text, moves, proved }: LostWish, title: string): string[] {
  const how = {
    draw: 'by the draw',
    total: 'to the total',
    rule: `by a rule (${flagOf(rule ?? '')})`,
  }[reason];
  const more = (moves?.length ?? 0) - MOST_MOVES;
  const shown = (moves ?? []).slice(0, MOST_MOVES).map((move) => `    ${moveText(move)}`);
  return [
    `${title}: lost ${how}; ${text}${proved ? '' : ', as far as the search got in time'}.`,
    ...(moves
      ? [
          moves.length > 0
            ? '  For it, these would have to move:'
            : '  Nobody else would have to move for it.',
        ]
      : []),
    ...shown,
    ...(more > 0 ? [`    and ${more} more; --json lists all`] : []),
  ];
}

export function whyText({ user, servers, wishes }: Why, { weighed }: Answer): string[] {
  const titleOf = ({ server, weight }: Why['servers'][number]): string =>
    shownLabel(server) +
    (weighed ? ` (${weight === null ? 'not listed' : `${weighed.name} ${weight}`})` : '');
  const has = `${shownLabel(user)} has ${servers.map(titleOf).join(', ') || 'no place'}`;
  return [
    `${has}${wishes.length === 0 ? ', and listed nothing better' : ''}.`,
    ...wishes.flatMap((wish) => wishLines(wish, titleOf(wish))),
  ];
}
