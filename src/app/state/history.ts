/** The project with its earlier states, and the step that is open. */

import type { Project } from '../../files/project/format.js';

export const STEPS = ['wishes', 'places', 'rules', 'result'] as const;
export type Step = (typeof STEPS)[number];

export interface History {
  /** `null` is the start, without a project. Each has the step on which it was made. */
  states: { project: Project | null; step: Step }[];
  at: number;
  step: Step;
  /** The field that made the last change. Typing on in it adds no further state. */
  field?: string | undefined;
}

const MOST_STATES = 60;

export const EMPTY: History = {
  states: [{ project: null, step: 'wishes' }],
  at: 0,
  step: 'wishes',
};

export const projectIn = ({ states, at }: History): Project | null => states[at]?.project ?? null;

export function changed(
  { states, at, step: open, field: last }: History,
  project: Project | null,
  { step = open, field }: { step?: Step; field?: string } = {},
): History {
  const kept = states.slice(0, field !== undefined && field === last ? at : at + 1);
  const all = [...kept, { project, step }].slice(-MOST_STATES);
  return { states: all, at: all.length - 1, step, field };
}

/** Undoes or redoes. It stays on the result, which shows every change; elsewhere it opens the step of the change. */
export function moved(history: History, by: -1 | 1): History {
  const { states, at } = history;
  const [target, change] = [states[at + by], states[Math.max(at, at + by)]];
  if (target === undefined || change === undefined) return history;
  const isOtherFile = target.project?.wishes !== projectIn(history)?.wishes;
  const own = history.step === 'result' ? 'result' : change.step;
  return { states, at: at + by, step: isOtherFile ? target.step : own };
}
