/** What the page calls the library's options. Its controls and its messages both use these. */

export type Choice = readonly [value: string | boolean, label: string];

export interface Setting {
  label: string;
  /** Without any, it is typed. */
  choices?: readonly Choice[];
  isNumber?: boolean;
}

const yesOrNo = (yes: string, no: string): Choice[] => [
  [true, yes],
  [false, no],
];

/** The options of the reader, but for the roles of the columns. "user" and "server" are reworded. */
export const READING = {
  prefer: {
    label: 'Ranking',
    choices: [
      ['low', 'first or lowest is best'],
      ['high', 'highest is best'],
      ['none', 'all wishes count the same'],
    ],
  },
  header: { label: 'The first row', choices: yesOrNo('has the headings', 'is an answer') },
  cannot: { label: 'The cells say', choices: yesOrNo('what is ruled out', 'what is wished for') },
  repeats: {
    label: 'If a name stands twice',
    choices: [
      ['last', 'the later row counts'],
      ['merge', 'both rows count'],
      ['separate', 'they are two users'],
    ],
  },
  split: { label: 'Sign between wishes in a cell' },
  format: {
    label: 'Layout',
    choices: [
      ['edges', 'a row for each wish'],
      ['table', 'a column for each server'],
      ['json', 'JSON'],
    ],
  },
  transpose: { label: 'Swap users and servers', choices: yesOrNo('yes', 'no') },
  roster: { label: 'The cells name the users', choices: yesOrNo('yes', 'no') },
  asIs: { label: 'Odd rows and columns', choices: yesOrNo('take them as they are', 'ask me') },
  unlisted: { label: 'Rank of what is not listed', isNumber: true },
  skip: { label: 'Lines to skip at the top', isNumber: true },
  delimiter: {
    label: 'Sign between columns',
    choices: [
      [',', 'comma'],
      [';', 'semicolon'],
      ['tab', 'tab'],
      ['space', 'space'],
      ['|', 'bar'],
    ],
  },
  encoding: { label: 'Text encoding' },
  comments: { label: 'Lines that start with # or %', choices: yesOrNo('are comments', 'are data') },
  keepSpaces: { label: 'Spaces around names', choices: yesOrNo('count', 'are dropped') },
  keepZeros: { label: 'Zeros in a matrix file', choices: yesOrNo('are wishes', 'are no wishes') },
  undirected: { label: 'A row may start with either name', choices: yesOrNo('yes', 'no') },
  network: { label: 'The names point to each other', choices: yesOrNo('yes', 'no') },
} as const satisfies Record<string, Setting>;

/** The other controls. */
export const LABELS = {
  sheet: 'Sheet',
  marks: 'What the words mean',
  z: 'Places in each server',
  minimums: 'Minimum for each server',
  quotas: 'Places',
  groups: 'Group',
  groupQuotas: 'Places of the groups',
  slots: 'Time slot',
  perUser: 'Servers for each user',
  userQuotas: 'Users with their own number of servers',
  objective: 'What counts as best',
  fill: 'Place as many as possible, even where they did not wish',
  balance: 'Fill the servers evenly',
  close: 'Cancel a server that does not reach its minimum',
  priority: 'Priority',
  priorityOrder: 'Who comes first',
  fixed: 'Pinned',
  forbidden: 'Ruled out',
  keep: 'Earlier result',
  rounds: 'Rounds',
  roundQuotas: 'Places in a round',
  balanceUsers: 'Share a shortage evenly',
  rankCosts: 'Penalty for each choice',
  unservedCost: 'Penalty for no place',
  seed: 'Number of the draw',
  timeLimit: 'Time limit in seconds',
  why: 'A click on a name',
} as const;
