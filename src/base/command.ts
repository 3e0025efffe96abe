/** Command lines to show to users. */

type OptionValue = string | number | readonly (string | number)[] | undefined;

export function flagOf(option: string): string {
  return option.length === 1
    ? `-${option}`
    : `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

const NAMED_IN_TEXTS =
  /`(prefer|objective|minimums|perUser|userQuotas|fill|priority|priorityOrder|groups|groupQuotas|quotas|quotaColumns|forbidden|ignore|per|slots|balanceUsers|rounds|timeLimit|why)(?:: '(\w+)')?`/g;

/** A message of the library names options in backticks, as in `prefer: 'low'`. */
export function withFlags(text: string): string {
  return text.replace(NAMED_IN_TEXTS, (_, option: string, value?: string) =>
    [flagOf(option), value].filter(Boolean).join(' '),
  );
}

/** One word for a POSIX shell. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** Leaves out the options that are undefined or empty. */
export function formatCommand(name: string, options: Record<string, OptionValue>): string {
  const flags = Object.entries(options)
    .map(([option, value]) => [flagOf(option), String(value ?? '')] as const)
    .filter(([, text]) => text !== '')
    .map(([flag, text]) => `${flag} ${shellWord(text)}`);
  return ['zmatch-native', name, ...flags].join(' ');
}
