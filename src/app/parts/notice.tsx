/** What the page has to tell: a message, or that it is at work. */

import type { ComponentChildren, JSX } from 'preact';
import { formatDuration, percent } from '../../base/format.js';
import type { Task } from '../state/task.js';

interface Props {
  tone: 'info' | 'warning' | 'error';
  title: string;
  children?: ComponentChildren;
}

export function Notice({ tone, title, children }: Props): JSX.Element {
  return (
    <div class={`notice ${tone}`} role={tone === 'error' ? 'alert' : undefined}>
      <h2>{title}</h2>
      {children}
    </div>
  );
}

/** It fades in, so quick work shows nothing. */
export function Working({
  task,
  children,
}: {
  task: Task<unknown>;
  children: string;
}): JSX.Element | null {
  const { isBusy, isCancelled, progress } = task;
  if (!isBusy && !isCancelled) return null;
  const gap = progress?.gap ? `, within ${percent(progress.gap)} of the best` : '';
  const standing =
    progress &&
    ` Step ${progress.step} of ${progress.steps}${gap}, ${formatDuration(progress.seconds)}.`;
  return (
    <div class={isBusy ? 'working busy' : 'working'}>
      <p>
        <span role="status">{isBusy ? `${children}…` : 'Cancelled. Nothing is lost.'}</span>
        {standing}
      </p>
      <button type="button" onClick={isBusy ? task.cancel : task.retry}>
        {isBusy ? 'Cancel' : 'Start again'}
      </button>
    </div>
  );
}

export function Notes({ texts }: { texts: string[] }): JSX.Element | null {
  if (texts.length === 0) return null;
  return (
    <ul class="notes">
      {texts.map((text) => (
        <li key={text}>{text}</li>
      ))}
    </ul>
  );
}
