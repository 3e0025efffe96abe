/** A table of labels, and its forms as text, HTML and LaTeX. */

import { alignColumns } from '../base/format.js';
import { escapeXml, toHtml, toLatex, toPlain } from './markup.js';

export interface Table {
  /** Its file's name, without the ending. */
  name: string;
  caption: string;
  columns: string[];
  rows: string[][];
  /** Plain text: the reasons for its gaps. */
  notes: string[];
  /** Whether the cells are sentences. On a page, a semicolon starts a new line. */
  prose?: boolean;
}

export const NO_VALUE = '-';

export function tableText({ caption, columns, rows, notes }: Table): string[] {
  const lines = alignColumns([columns, ...rows].map((row) => row.map(toPlain)));
  return [toPlain(caption), '', ...lines, ...notes.map((note) => `* ${note}`), ''];
}

export function tableHtml({ caption, columns, rows, notes, prose }: Table): string {
  const cellOf = (cell: string): string => cell.split('; ').map(toHtml).join('<br>');
  const rowOf = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${cellOf(cell)}</${tag}>`).join('')}</tr>`;
  return [
    `<p class="caption">${toHtml(caption)}</p>`,
    `<div class="scroll"><table${prose ? ' class="prose"' : ''}>`,
    `<thead>${rowOf('th', columns)}</thead>`,
    `<tbody>${rows.map((row) => rowOf('td', row)).join('\n')}</tbody></table></div>`,
    ...notes.map((note) => `<p class="note">${escapeXml(note)}</p>`),
  ].join('\n');
}

/** It needs no package. */
export function tableLatex({ caption, columns, rows, notes, prose }: Table): string {
  const rowOf = (cells: string[]): string => `    ${cells.map(toLatex).join(' & ')} \\\\`;
  return [
    ...notes.map((note) => `% ${note.replace(/\s+/g, ' ')}`),
    '\\begin{table}',
    '  \\centering\\footnotesize\\setlength{\\tabcolsep}{3pt}',
    `  \\caption{${toLatex(caption)}}`,
    `  \\begin{tabular}{${(prose ? 'p{0.45\\linewidth}' : 'l').repeat(columns.length)}}`,
    '    \\hline',
    rowOf(columns),
    '    \\hline',
    ...rows.map(rowOf),
    '    \\hline',
    '  \\end{tabular}',
    '\\end{table}',
    '',
  ].join('\n');
}
