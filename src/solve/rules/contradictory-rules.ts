import { ZMatchError } from '../../base/errors.js';

const MOST_SHOWN = 12;

export function rulesText(rules: readonly string[]): string {
  const more = rules.length - MOST_SHOWN;
  // The limits stand last, and say the most.
  const shown =
    more > 1 ? [...rules.slice(0, MOST_SHOWN - 3), `${more} more`, ...rules.slice(-3)] : rules;
  return shown.join('; ');
}

/** No assignment keeps all the rules. */
export class ContradictoryRulesError extends ZMatchError {
  /** A few that cannot hold together, each in words. */
  readonly rules: readonly string[];

  constructor(rules: string[]) {
    const start =
      rules.length === 1 ? 'no assignment keeps this rule' : 'these rules contradict each other';
    super('contradictory-rules', `${start}: ${rulesText(rules)}`);
    this.rules = rules;
  }
}
