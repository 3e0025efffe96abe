/** Command lines to show to users. */

type OptionValue = string | number | readonly (string | number)[] | undefined;

export function flagOf(option: string): string {
  return option.length === 1
    ? `-${option}`
    : `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** One word for a POSIX shell. */
export function shellWord(text: string): string {
  return /^[\w@%+=:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** One word for cmd.exe, which takes single quotes as part of it. No path there has a `"`. */
function windowsWord(text: string): string {
  if (/^[\w+:./\\-]+$/.test(text)) return text;
  // Backslashes before a quote would escape it.
  const quoted = (part: string): string => `"${part.replace(/\\+$/, '$&$&')}"`;
  // Only outside quotes can a caret keep %NAME% from being replaced.
  return /%.*%/.test(text) ? text.split('%').map(quoted).join('^%') : quoted(text);
}

/** A path, for a command that the user will paste into this system's shell. */
export function pathWord(path: string): string {
  return process.platform === 'win32' ? windowsWord(path) : shellWord(path);
}

/** Leaves out the options that are undefined or empty. */
export function formatCommand(name: string, options: Record<string, OptionValue>): string {
  const flags = Object.entries(options)
    .map(([option, value]) => [flagOf(option), String(value ?? '')] as const)
    .filter(([, text]) => text !== '')
    .map(([flag, text]) => `${flag} ${shellWord(text)}`);
  return ['zmatch-native', name, ...flags].join(' ');
}
