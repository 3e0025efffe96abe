/** What Node's thread and a browser share in calling HiGHS. */

import type loadHighs from 'highs';
import { messageOf, ZMatchError } from '../../base/errors.js';

export type Highs = Awaited<ReturnType<typeof loadHighs.default>>;

/** Some of HiGHS's messages bypass its options, and would spoil the caller's output. */
export const SILENT = { print: (): void => undefined, printErr: (): void => undefined };

const REPORT_MS = 100;

export function throttled<T>(report: (progress: T) => void): (progress: T) => void {
  let reportedAt = -Infinity;
  return (progress) => {
    if (performance.now() - reportedAt < REPORT_MS) return;
    reportedAt = performance.now();
    report(progress);
  };
}

export function failed(failure: unknown): ZMatchError {
  const reason = messageOf(failure);
  // Its build aborts without a word where an allocation fails.
  if (reason.startsWith('Aborted()'))
    return new ZMatchError(
      'too-large',
      'the integer programme stopped, most likely for lack of memory: it has at most 2 GB',
    );
  const code = /memory|alloc|OOM/i.test(reason) ? 'too-large' : 'internal';
  return new ZMatchError(code, `the integer programme failed: ${reason}`);
}
