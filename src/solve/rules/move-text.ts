import type { Label } from '../../graph/graph.js';
import type { Move } from './rule.js';

export function placeText(server: Label | null | undefined, round?: number): string {
  return `${server ?? 'no place'}${round ? ` in round ${round}` : ''}`;
}

export function moveText({ user, from, to, fromRound, toRound }: Move): string {
  return `${user}: ${placeText(from, fromRound)} → ${placeText(to, toRound)}`;
}
