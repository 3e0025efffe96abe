import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';

const run = (program, words, cwd?) => spawnSync(program, words, { cwd, encoding: 'utf8' });

export const HAS_POPPLER = !run('pdffonts', ['-v']).error;
export const HAS_LATEX = HAS_POPPLER && !run('pdflatex', ['--version']).error;

export const textOf = (pdf) => run('pdftotext', ['-raw', pdf, '-']).stdout;

/** What a journal asks of a figure, as Poppler reads it. */
export function expectFitForPrint(pdf) {
  const fonts = run('pdffonts', [pdf]).stdout.trim().split('\n').slice(2);
  expect(fonts, pdf).toHaveLength(2);
  for (const font of fonts) expect(font, pdf).toMatch(/TrueType .* yes yes yes/);
  const xml = run('pdftohtml', ['-xml', '-stdout', '-zoom', '3', '-noroundcoord', pdf]).stdout;
  const points = (pattern) => [...xml.matchAll(pattern)].map(([, length]) => length / 3);
  expect((points(/<page .* width="([\d.]+)"/g)[0] / 72) * 2.54, pdf).toBeCloseTo(8.6, 1);
  expect(
    points(/<fontspec .* size="([\d.]+)"/g).sort((a, b) => a - b)[0],
    pdf,
  ).toBeGreaterThanOrEqual(8);
  expect(xml, pdf).not.toMatch(/<image|NaN|undefined|[{}]/);
}

/** Sets a report's tables and figures in two columns of 8.6 cm, and gives the pages' text. */
export function typeset(folder) {
  const namesIn = (part, ending) =>
    readdirSync(join(folder, part)).flatMap((name) =>
      name.endsWith(ending) ? name.slice(0, -4) : [],
    );
  const lines = [
    '\\documentclass[twocolumn]{article}\\usepackage{graphicx}',
    '\\textwidth=17.8cm \\columnsep=0.58cm \\textheight=24cm \\parindent=0pt \\begin{document}',
    ...namesIn('tables', '.tex').map(
      (name) => `See \\ref{tab:${name}}.\\input{tables/${name}.tex}\\clearpage`,
    ),
    ...namesIn('figures', '.pdf').map((name) => `\\includegraphics{figures/${name}.pdf}\\par`),
    '\\end{document}',
  ];
  writeFileSync(join(folder, 'paper.tex'), lines.join('\n'));
  const [, { status, stdout }] = [1, 2].map(() =>
    run('pdflatex', ['-halt-on-error', '-interaction=nonstopmode', 'paper.tex'], folder),
  );
  expect(status, stdout.slice(-1000)).toBe(0);
  expect(stdout.match(/^(Overfull \\hbox|LaTeX Warning|pdfTeX warning).*/gm)).toBeNull();
  return textOf(join(folder, 'paper.pdf'));
}
