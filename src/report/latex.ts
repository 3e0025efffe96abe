/** Labels and tables as LaTeX that needs no package. */

import { type Run, type Stretch, stretchesOf, toPlain } from './markup.js';
import type { Table } from './table.js';

const pairs = (signs: string, codes: string): Record<string, string> =>
  Object.fromEntries(codes.split(' ').map((code, at) => [[...signs][at], code]));

const GREEK = pairs(
  'αβγδεζηθικλμνξπρςστυφχψωϑϕϵµΓΔΘΛΞΠΣΥΦΨΩ',
  'alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho varsigma sigma tau ' +
    'upsilon varphi chi psi omega vartheta phi epsilon mu Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega',
);

const SYMBOLS: Record<string, string> = {
  ...Object.fromEntries(Object.entries(GREEK).map(([sign, name]) => [sign, `\\${name}`])),
  ...pairs('οΑΒΕΖΗΙΚΜΝΟΡΤΧ|', 'o A B E Z H I K M N O P T X |'),
  ...{ '∞': '\\infty', '−': '-', '≈': '\\approx', '×': '\\times', '<': '<', '>': '>' },
  ...{ '⟨': '\\langle{}', '⟩': '\\rangle{}' },
  ...{ '\\': '\\backslash{}', '~': '\\sim{}', '^': '\\wedge{}' },
};
/** It stands for the `$` around mathematics, until neighbouring pieces have been joined. */
const EDGE = '\0';

/** What LaTeX sets without a package, once an accent is taken off its letter. */
const IS_SET =
  /^([ -~ßæÆøØłŁœŒ’‘“”–—…±·°]|[A-Za-z][\u0300-\u0304\u0306-\u0308\u030a-\u030c\u0327])$/u;

function codeOf(sign: string): string {
  if (sign in SYMBOLS) return SYMBOLS[sign] as string;
  const point = sign.codePointAt(0) as number;
  if (point < 0x2030 && IS_SET.test(point < 0x180 ? sign.normalize('NFD') : sign))
    return sign.replace(/[#$%&_{}]/, '\\$&');
  return `(U+${point.toString(16).toUpperCase().padStart(4, '0')})`;
}

/** A letter must not run into the name of a command. */
const joined = (codes: string): string => codes.replace(/(\\[A-Za-z]+)\0\0(?=[A-Za-z])/g, '$1 ');
const asMath = (code: string): string => `${EDGE}${code}${EDGE}`;

function inText({ text, isVariable }: Run): string {
  return text.replace(/./gsu, (sign) =>
    isVariable || sign in SYMBOLS ? asMath(codeOf(sign)) : codeOf(sign),
  );
}

function inScript({ text, isVariable }: Run): string {
  const code = joined([...text].map(codeOf).join(EDGE + EDGE)).replaceAll(EDGE, '');
  if (/[^ -~]/.test(code))
    return `\\mbox{\\scriptsize ${inText({ text, isVariable }).replace(/\0(.*?)\0/g, '\\($1\\)')}}`;
  return !isVariable && /[A-Za-z]/.test(text) ? `\\mathrm{${code}}` : code;
}

function stretchLatex({ script, runs }: Stretch): string {
  return script ? asMath(`${script}{${runs.map(inScript).join('')}}`) : runs.map(inText).join('');
}

export function toLatex(label: string): string {
  if (/^[+-]?\d[\d.()]*$/.test(label)) return `$${label}$`;
  return joined(stretchesOf(label).map(stretchLatex).join(''))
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
