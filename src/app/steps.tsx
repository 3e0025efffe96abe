/** The four steps of an open project. */

import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Project } from '../files/project/format.js';
import { LaterFile } from './later-file.js';
import { Notice, Working } from './parts/notice.js';
import { PlacesStep } from './places/step.js';
import { ResultStep } from './result/step.js';
import { RulesStep } from './rules/step.js';
import { STEPS, type Step } from './state/history.js';
import { type Actions, SessionContext, useSession, useSessionOf } from './state/session.js';
import { WishesStep } from './wishes/step.js';
import { capital } from './words/words.js';

const TITLES: Record<Step, string> = {
  wishes: 'Check the wishes',
  places: 'Give the places',
  rules: 'Choose the rules',
  result: 'The result',
};
const NEXT: Partial<Record<Step, string>> = {
  wishes: 'Next: places',
  places: 'Next: rules',
  rules: 'Show the result',
};

/** The later steps need the wishes. */
function Content({ step }: { step: Step }): JSX.Element {
  const { wishes, catalogue, open } = useSession();
  if (step === 'wishes') return <WishesStep />;
  if (catalogue)
    return { places: <PlacesStep />, rules: <RulesStep />, result: <ResultStep /> }[step];
  if (!wishes.failure) return <Working task={wishes}>Reading the wishes</Working>;
  return (
    <Notice tone="warning" title="The wishes are not understood yet">
      <button type="button" onClick={() => open('wishes')}>
        Go to the wishes
      </button>
    </Notice>
  );
}

interface Props {
  project: Project;
  step: Step;
  actions: Actions;
  header(project: Project): JSX.Element;
}

export function Steps({ project, step, actions, header }: Props): JSX.Element {
  const [asksForFile, setAsksForFile] = useState(false);
  const session = useSessionOf(project, actions, step === 'result' || asksForFile);
  const next = STEPS[STEPS.indexOf(step) + 1];
  useLayoutEffect(() => {
    scrollTo(0, 0);
    document.querySelector('h1')?.focus({ preventScroll: true });
  }, [step]);
  return (
    <SessionContext.Provider value={session}>
      {header(session.worded)}
      <nav aria-label="Steps">
        {STEPS.map((its, place) => (
          <button
            key={its}
            type="button"
            aria-current={its === step ? 'step' : undefined}
            onClick={() => actions.open(its)}
          >
            <span aria-hidden="true">{place + 1}</span>
            {capital(its)}
          </button>
        ))}
      </nav>
      <main>
        <div class="heading">
          <h1 tabIndex={-1}>{TITLES[step]}</h1>
          {(step === 'wishes' || step === 'result') && (
            <button type="button" onClick={() => setAsksForFile(true)}>
              Use a later file…
            </button>
          )}
        </div>
        <Content step={step} />
        {next && (
          <p class="next">
            <button type="button" class="primary" onClick={() => actions.open(next)}>
              {NEXT[step]}
            </button>
          </p>
        )}
        {asksForFile && <LaterFile close={() => setAsksForFile(false)} />}
      </main>
    </SessionContext.Provider>
  );
}
