/** What a user should know. Programs go by the kind; the text is for people, with options in backticks. */
export interface Note {
  kind:
    | 'detected'
    | 'reading'
    | 'weights'
    | 'repeated-pairs'
    | 'forbidden-pairs'
    | 'rounded-weights'
    | `unused-${'weights' | 'minimums' | 'objective' | 'rule'}`
    | `unknown-${'servers' | 'users'}`
    | 'no-quota'
    | 'no-priority'
    | 'no-sheets'
    | 'not-proved'
    | `${'no' | 'partial'}-explanation`
    | 'driver-nodes'
    | 'not-converged'
    | 'not-mixed';
  text: string;
}

export function noteIf(applies: unknown, kind: Note['kind'], text: string): Note[] {
  return applies ? [{ kind, text }] : [];
}

export function textsOf(notes: readonly Note[]): string[] {
  return notes.map(({ text }) => text);
}
