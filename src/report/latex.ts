/** Labels and tables as LaTeX that needs no package. */

import { type Run, type Stretch, stretchesOf, toPlain } from './markup.js';
import type { Table } from './table.js';

const SYMBOLS: Record<string, string> = {
  ...{ α: '\\alpha', β: '\\beta', γ: '\\gamma', η: '\\eta', ν: '\\nu', σ: '\\sigma', χ: '\\chi' },
  ...{ '∞': '\\infty', '−': '-', '≈': '\\approx', '×': '\\times', '<': '<', '>': '>' },
  ...{ '⟨': '\\langle{}', '⟩': '\\rangle{}' },
  ...{ '\\': '\\backslash{}', '~': '\\sim{}', '^': '\\wedge{}' },
};
/** It stands for the `$` around mathematics, until neighbouring pieces have been joined. */
const EDGE = '\0';

const codeOf = (sign: string): string => SYMBOLS[sign] ?? sign.replace(/[#$%&_{}]/, '\\$&');
const asMath = (code: string): string => `${EDGE}${code}${EDGE}`;

function inText({ text, isVariable }: Run): string {
  return text.replace(/./gsu, (sign) =>
    isVariable || sign in SYMBOLS ? asMath(codeOf(sign)) : codeOf(sign),
  );
}

function inScript({ text, isVariable }: Run): string {
  const code = text.replace(/./gsu, codeOf);
  return !isVariable && /[A-Za-z]/.test(text) ? `\\mathrm{${code}}` : code;
}

function stretchLatex({ script, runs }: Stretch): string {
  return script ? asMath(`${script}{${runs.map(inScript).join('')}}`) : runs.map(inText).join('');
}

export function toLatex(label: string): string {
  if (/^[+-]?\d[\d.()]*$/.test(label)) return `$${label}$`;
  return stretchesOf(label)
    .map(stretchLatex)
    .join('')
    .replaceAll(`${EDGE}/${EDGE}`, '/')
    .replaceAll(`${EDGE}${EDGE}`, '')
    .replaceAll(EDGE, '$');
}

/** What a column of 8.6 cm holds, with a space and a half between the cells. */
const SIGNS_IN_A_COLUMN = 54;
/** A float cannot break across pages. */
const ROWS_ON_A_PAGE = 50;

function isWide({ columns, rows }: Table): boolean {
  const widthOf = (heading: string, place: number): number =>
    Math.max(
      ...[heading, ...rows.map((row) => row[place] ?? '')].map((cell) => toPlain(cell).length),
    );
  return (
    columns.reduce((sum, heading, place) => sum + widthOf(heading, place) + 1.5, 0) >
    SIGNS_IN_A_COLUMN
  );
}

/** LaTeX numbers it. Its label is `tab:` and its name. */
export function tableLatex(table: Table): string {
  const { name, caption, columns, rows, notes, shares } = table;
  const float = isWide(table) ? 'table*' : 'table';
  const formats = shares?.map((share) => `p{${(0.94 * share).toFixed(3)}\\linewidth}`);
  const rowOf = (cells: string[]): string => `    ${cells.map(toLatex).join(' & ')} \\\\`;
  const floatOf = (_: unknown, page: number): string[] => [
    `\\begin{${float}}`,
    '  \\centering\\footnotesize\\setlength{\\tabcolsep}{3pt}',
    page === 0
      ? `  \\caption{${toLatex(caption)}}\\label{tab:${name}}`
      : '  \\addtocounter{table}{-1}\\caption{Continued.}',
    '  \\smallskip',
    `  \\begin{tabular}{${formats?.join('') ?? 'l'.repeat(columns.length)}}`,
    '    \\hline',
    rowOf(columns),
    '    \\hline',
    ...rows.slice(page * ROWS_ON_A_PAGE, (page + 1) * ROWS_ON_A_PAGE).map(rowOf),
    '    \\hline',
    '  \\end{tabular}',
    `\\end{${float}}`,
  ];
  const pages = Math.max(1, Math.ceil(rows.length / ROWS_ON_A_PAGE));
  return [
    ...notes.map((note) => `% ${note.replace(/\s+/g, ' ')}`),
    ...Array.from({ length: pages }, floatOf).flat(),
    '',
  ].join('\n');
}
