/** From what a model throws to a sentence, and its own line. */

import { spawnSync } from 'node:child_process';
import { codeOf, ZMatchError } from '../../base/errors.js';
import { show } from '../../input/options.js';
import { type Fault, isUsersFile, type Place } from './messages.js';

const REFUSED_MEMORY =
  /^Array buffer allocation failed|^Invalid string length|maximum size exceeded/;

/** The innermost line of the user's in a stack. */
export function placeIn(stack: unknown, modelUrl: string): Place | undefined {
  const frames = [...String(stack).matchAll(/(file:\/\/\S+?):(\d+)(?::\d+\)?)?$/gm)];
  const [, url, line] = frames.find(([, url = '']) => url === modelUrl || isUsersFile(url)) ?? [];
  return url === undefined ? undefined : { url, line: Number(line) };
}

/** A failed import names no line, and a check of the syntax does. */
export function placeOfSyntaxError(
  texts: Iterable<[url: string, text: string]>,
): Place | undefined {
  for (const [url, input] of texts) {
    const { stderr } = spawnSync(process.execPath, ['--input-type=module', '--check'], { input });
    const line = /^\[stdin\]:(\d+)/m.exec(String(stderr))?.[1];
    if (line !== undefined) return { url, line: Number(line) };
  }
  return undefined;
}

export function faultOf(thrown: unknown, modelUrl: string): Fault {
  if (!(thrown instanceof Error)) return { problem: `it threw ${show(thrown)}` };
  const { name, message, stack } = thrown;
  const isMemory = codeOf(thrown) === 'too-large' || REFUSED_MEMORY.test(message);
  const isPlain = thrown instanceof ZMatchError || name === 'Error';
  const problem = isPlain ? message : `${name}: ${message}`;
  return {
    problem: isMemory && !isPlain ? `it ran out of memory (${message})` : problem,
    isMemory,
    place: placeIn(stack, modelUrl),
  };
}
