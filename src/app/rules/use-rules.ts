import type { Project } from '../../files/project/format.js';
import type { Field } from '../parts/fields.js';
import { withRules } from '../state/edits.js';
import { useSession } from '../state/session.js';
import { LABELS } from '../words/settings.js';

type Rules = Project['rules'];
type Having<T> = {
  [Name in keyof Rules]-?: Rules[Name] extends T | undefined ? Name : never;
}[keyof Rules];

interface Controls {
  set(rules: Rules, field?: string): void;
  number(name: Having<number>): Field<number | undefined>;
  flag(name: Having<boolean>): Field<boolean>;
}

/** What a control needs to show a rule and to change it. */
export function useRules(): Controls {
  const { project, words, change } = useSession();
  const set: Controls['set'] = (rules, field) => change(withRules(project, rules), { field });
  return {
    set,
    number: (name) => ({
      label: words.own(LABELS[name]),
      value: project.rules[name],
      set: (value) => set({ [name]: value }, name),
    }),
    flag: (name) => ({
      label: words.own(LABELS[name]),
      value: project.rules[name] ?? false,
      set: (value) => set({ [name]: value || undefined }),
    }),
  };
}
