/** The report of a table of counts. */

import { join, parse } from 'node:path';
import { analyzeCounts, type CountsOptions } from '../analysis/counts.js';
import { shareWithError } from '../base/format.js';
import { pathWord } from '../host/disk/path-word.js';
import { VERSION } from '../host/installation.js';
import { fittedShares } from '../transitions/of-shares.js';
import type { CountsTransition } from '../transitions/transition.js';
import { fitsSection } from './analysis-tables.js';
import { firstRows } from './data-tables.js';
import { type Curves, curvesFigure } from './figures/curves.js';
import { collapseFigure } from './figures/fit-figures.js';
import { scalingFigure } from './figures/scaling-figure.js';
import { FITS_FILE, fitsCsv } from './fits-csv.js';
import { reportCommand } from './page.js';
import { asText, headingsOf, symbolsFor } from './symbols.js';
import type { Table } from './table.js';
import { type ReportFiles, writePage } from './write-page.js';

function pointsTable({ shares }: Curves, transition: CountsTransition): Table {
  const { size, x, y } = headingsOf(transition);
  return {
    name: 'points',
    caption: 'The counts, added up for each point.',
    columns: [size, x, 'hits', 'trials', y].map(asText),
    ...firstRows(shares, ({ users, x, p, samples, error }) => [
      ...[users, x, Math.round(p * samples), samples].map(String),
      shareWithError(p, error),
    ]),
  };
}

/** By default, the folder is beside the first table, and named after it. */
export async function countsReport(
  paths: readonly string[],
  { out, ...options }: CountsOptions & { out?: string | undefined },
): Promise<ReportFiles & { notes: string[] }> {
  const { analysis, shares } = analyzeCounts(paths, options);
  const [transition] = analysis.transitions as [CountsTransition];
  const { hasGlyphsFor } = await import('./draw/pictures.js');
  const headings = Object.entries(headingsOf(transition));
  const drawable = headings.filter(([, heading]) => hasGlyphsFor(heading));
  const notes = [...analysis.notes];
  if (drawable.length < headings.length)
    notes.push(
      "the figures' font lacks letters of the headings, so they have L, x or P in their place",
    );
  const symbols = symbolsFor(Object.fromEntries(drawable));
  const measured: Curves = {
    ...{ symbols, shares, facts: symbols.glossary },
    nameOf: (kind) => kind,
    subject: `of ${asText(transition.of)}`,
  };
  const fitted = { ...measured, shares: fittedShares(shares, transition.falls) };
  const figures = [
    curvesFigure(measured),
    ...scalingFigure(fitted, transition),
    ...collapseFigure(fitted, transition),
  ];
  const { dir, name, base } = parse(paths[0] as string);
  const page = {
    title: `Finite-size scaling of ${asText(base)}${paths.length > 1 ? ` and ${paths.length - 1} more` : ''}`,
    commands: [{ command: reportCommand(paths.map(pathWord), options), version: VERSION }],
    notes,
    sections: [
      ...fitsSection(analysis),
      { heading: 'Figures', figures },
      { heading: 'Data', tables: [pointsTable(measured, transition)] },
    ],
  };
  const folder = out ?? join(dir, `${name}-report`);
  const files = { [FITS_FILE]: fitsCsv(analysis) };
  return { ...(await writePage(folder, page, files, { isShared: true })), notes };
}
