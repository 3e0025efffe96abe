/** Work that follows its inputs: a change starts it anew, and cancels the old. */

import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { SolveProgress } from '../../solve/engine/steps.js';
import { asFailure, type Failure, type Watch } from '../desk/client.js';

interface Outcome<T> {
  value?: T | undefined;
  failure?: Failure;
  progress?: SolveProgress;
  isCancelled?: boolean;
}

export interface Task<T> extends Outcome<T> {
  isBusy: boolean;
  /** The value for the inputs before these. */
  earlier: T | undefined;
  cancel(): void;
  retry(): void;
}

/** It starts only while it `isWanted`, and then runs to its end. */
export function useTask<T>(
  work: (watch: Watch) => Promise<T>,
  inputs: readonly unknown[],
  isWanted = true,
): Task<T> {
  const [[attempt, setAttempt], [, redraw]] = [useState(0), useState({})];
  const latest = useRef<T | undefined>(undefined);
  const run = useMemo(
    () => ({
      control: new AbortController(),
      earlier: latest.current,
      hasStarted: false,
      outcome: {} as Outcome<T>,
    }),
    [...inputs, attempt],
  );
  const show = (outcome: Outcome<T>): void => {
    if (run.control.signal.aborted) return;
    run.outcome = outcome;
    latest.current = outcome.value ?? latest.current;
    redraw({});
  };
  useLayoutEffect(() => () => run.control.abort(), [run]);
  useLayoutEffect(() => {
    if (!isWanted || run.hasStarted) return;
    run.hasStarted = true;
    work({ signal: run.control.signal, onProgress: (progress) => show({ progress }) }).then(
      (value) => show({ value }),
      (error) => show({ failure: asFailure(error) }),
    );
  });
  const { outcome, earlier, hasStarted } = run;
  const hasEnded = 'value' in outcome || 'failure' in outcome || outcome.isCancelled;
  return {
    ...{ ...outcome, earlier, isBusy: (isWanted || hasStarted) && !hasEnded },
    cancel() {
      show({ isCancelled: true });
      run.control.abort();
    },
    retry: () => setAttempt(attempt + 1),
  };
}
