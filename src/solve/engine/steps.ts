/** Work of several solves, written once for callers that block and for those that wait. */

/** How far the integer programme is. */
export interface SolveProgress {
  /** The aim at hand, in words, and its place among the `steps`, from 1. */
  aim: string;
  step: number;
  steps: number;
  /** That of the best answer so far, or `null` while there is none. */
  gap: number | null;
  seconds: number;
}

export interface AssignControls {
  signal?: AbortSignal | undefined;
  /** For groups, slots, closing and rounds. */
  onProgress?: ((progress: SolveProgress) => void) | undefined;
}

interface Job<T> {
  now(): T;
  later(controls: AssignControls): Promise<T>;
}

export type Steps<T> = Generator<Job<unknown>, T, unknown>;

export function* perform<T>(job: Job<T>): Steps<T> {
  return (yield job) as T;
}

export function runNow<T>(steps: Steps<T>): T {
  let step = steps.next();
  while (!step.done) step = steps.next(step.value.now());
  return step.value;
}

export async function runLater<T>(steps: Steps<T>, controls: AssignControls): Promise<T> {
  let step = steps.next();
  while (!step.done) step = steps.next(await step.value.later(controls));
  return step.value;
}
