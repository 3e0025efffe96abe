/** The HTML page. It has no script and loads nothing, so it works offline and as an attachment. */

import type { AnalyzeOptions } from '../analysis/options.js';
import { formatCommand } from '../base/command.js';
import { VERSION } from '../host/installation.js';
import type { Figure } from './figure.js';
import { tableLatex } from './latex.js';
import { escapeXml, toHtml, toPlain } from './markup.js';
import { type Table, tableHtml } from './table.js';

export interface Section {
  heading: string;
  /** A paragraph below the heading. */
  text?: string | undefined;
  tables?: Table[];
  figures?: Figure[];
  /** The parts of composed figures. They get files too, and the page does not show them again. */
  panels?: Figure[];
}

export interface Page {
  title: string;
  /** None if the samples are not the program's. */
  seed?: number;
  /** The command lines that make its numbers again, each with the version that ran it. */
  commands: { command: string; version: string }[];
  notes: string[];
  sections: Section[];
}

/** `words` stand before its options, and are quoted already. */
export function reportCommand(
  words: readonly string[],
  { window, sizes, ...options }: AnalyzeOptions & { sizes?: number[] | undefined },
): string {
  const ends = window?.map((end) => (Number.isFinite(end) ? end : '')).join(':');
  return formatCommand(['report', ...words].join(' '), { ...options, sizes, window: ends });
}

const STYLE = `
body { font: 16px/1.5 system-ui, sans-serif; max-width: 78rem; margin: 2rem auto; padding: 0 1rem; color: #111; background: #fff }
h2 { margin-top: 2.5rem; border-bottom: 1px solid #ccc }
pre { background: #f4f4f4; padding: .75rem; white-space: pre-wrap; overflow-wrap: anywhere }
.scroll { overflow: auto; max-height: 45rem }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap }
table.prose { white-space: normal }
.scroll:has(.prose) { max-height: none }
th, td { padding: .25rem .8rem; text-align: left; vertical-align: top; border-bottom: 1px solid #ddd }
th { border-bottom-color: #111; position: sticky; top: 0; background: #fff }
.caption { margin: 1.5rem 0 .25rem }
.note, summary, figcaption { color: #444; font-size: .9rem }
.note { margin: .25rem 0 }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(22rem, 100%), 1fr)); gap: 1.5rem }
figure { margin: 1rem 0 0 }
figcaption code { overflow-wrap: anywhere }
svg { width: 100%; height: auto }
nav ul { columns: 24rem; margin: 0; padding: 0; list-style: none }
h2 a { float: right; font-size: .9rem; font-weight: normal; line-height: 2.5rem }`;

function figureHtml({ name, caption }: Figure, svg: string): string {
  const files = `<code>figures/${escapeXml(name)}</code>`;
  const picture = `<div role="img" aria-label="${escapeXml(toPlain(caption))}">${svg}</div>`;
  return `<figure>${picture}<figcaption>${toHtml(caption)} ${files}</figcaption></figure>`;
}

function sectionHtml(
  { heading, text, tables = [], figures = [] }: Section,
  anchor: string,
  svgOf: (figure: Figure) => string,
): string {
  const latex = (table: Table): string =>
    `<details><summary>LaTeX</summary><pre>${escapeXml(tableLatex(table))}</pre></details>`;
  return [
    `<h2 id="${anchor}">${toHtml(heading)}<a href="#contents">Contents</a></h2>`,
    ...(text ? [`<p>${toHtml(text)}</p>`] : []),
    ...tables.map((table) => `${tableHtml(table)}\n${latex(table)}`),
    `<div class="figures">${figures.map((figure) => figureHtml(figure, svgOf(figure))).join('\n')}</div>`,
  ].join('\n');
}

export function pageHtml(page: Page, svgOf: (figure: Figure) => string): string {
  const versions = [...new Set(page.commands.map(({ version }) => version))].join(' and ');
  const origin =
    page.seed === undefined
      ? 'Analysed by zmatch-native'
      : `Sampled by zmatch-native ${escapeXml(versions)} with seed ${page.seed}, and analysed by version`;
  const anchorOf = (place: number): string => `section-${place + 1}`;
  const contents = page.sections.map(
    ({ heading }, place) => `<li><a href="#${anchorOf(place)}">${toHtml(heading)}</a></li>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${escapeXml(toPlain(page.title))}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${toHtml(page.title)}</h1>
<p>${origin} ${VERSION}. To reproduce it:</p>
<pre>${page.commands.map(({ command }) => escapeXml(command)).join('\n')}</pre>
<p>2.3857(3) means 2.3857 ± 0.0003. Error bars are one standard error, and may be smaller than their
symbols. Each figure is also in the folder <code>figures</code>, as PDF, SVG, PNG and CSV, and each
table is in <code>tables</code>, as LaTeX.</p>
${page.notes.map((note) => `<p><strong>Note:</strong> ${escapeXml(note)}.</p>`).join('\n')}
<nav id="contents"><h2>Contents</h2><ul>${contents.join('\n')}</ul></nav>
${page.sections.map((section, place) => sectionHtml(section, anchorOf(place), svgOf)).join('\n')}
</body>
</html>
`;
}
