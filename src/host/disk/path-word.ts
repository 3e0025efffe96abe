import { shellWord } from '../../base/command.js';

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
