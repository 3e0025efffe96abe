/** The only module that loads the plotting libraries. Import it lazily: that takes half a second. */

import { Resvg } from '@resvg/resvg-js';
import { parse, scheme, View } from 'vega';
import { compile, type TopLevelSpec } from 'vega-lite';
import { fromInstallation } from '../base/installation.js';
import type { Figure, Series } from './figure.js';
import { toSvgText } from './markup.js';

const FONT = 'DejaVu Sans';
const PNG_ZOOM = 3;
/** Viridis differs in lightness as well as in hue, and the symbols differ too. */
const VIRIDIS = scheme('viridis') as (share: number) => string;
/** Its yellow end is too pale on white. */
const VIRIDIS_END = 0.8;
const LONE_COLOUR = '#3b528b';
const SHAPES = [
  ...['circle', 'square', 'triangle-up', 'diamond', 'triangle-down', 'cross', 'triangle-right'],
  'triangle-left',
  'M0,-1.2L.3,-.4L1.15,-.4L.45,.15L.7,1L0,.5L-.7,1L-.45,.15L-1.15,-.4L-.3,-.4Z',
];

const STYLE = {
  font: `${FONT}, Verdana, sans-serif`,
  aria: false,
  view: { stroke: 'black' },
  axis: {
    ...{ grid: false, domainColor: 'black', tickColor: 'black', tickCount: 6, labelFlush: false },
    ...{ labelFontSize: 13, titleFontSize: 15, titleFontWeight: 'normal', titlePadding: 10 },
  },
  legend: { labelFontSize: 13, titleFontSize: 14, titleFontWeight: 'normal', symbolOpacity: 1 },
};

function rowsOf(all: readonly Series[], { y: axis }: Figure): object[] {
  return all.flatMap(({ label, points }) =>
    points
      .filter(({ y }) => !axis.log || y > 0)
      .map(({ x, y, error }) => {
        const low = y - (error ?? 0);
        return { label, x, y, low: axis.log && low <= 0 ? y : low, high: y + (error ?? 0) };
      }),
  );
}

/** Ticks at 1, 2 and 5, or at decades alone; undefined for a range too short for a log axis. */
function logTicks(values: readonly number[]): number[] | undefined {
  const positive = values.filter((value) => value > 0).sort((a, b) => a - b);
  const [low = 1, high = 1] = [positive[0], positive.at(-1)];
  if (high < 5 * low) return undefined;
  const ticks: number[] = [];
  for (let power = Math.floor(Math.log10(low)); 10 ** power <= high; power++) {
    for (const digit of high < 200 * low ? [1, 2, 5] : [1]) ticks.push(Number(`${digit}e${power}`));
  }
  return ticks.filter((tick) => tick >= low && tick <= high);
}

function channel(figure: Figure, field: 'x' | 'y'): object {
  const { title, log, whole } = figure[field];
  const all = figure.measured.flatMap(({ points }) => points.map((point) => point[field]));
  const values = log ? logTicks(all) : undefined;
  const scale = { ...(values ? { type: 'log' } : { zero: false }), nice: false, padding: 12 };
  const labels = values
    ? { values, labelExpr: "format(datum.value, '~r')" }
    : { format: 'f', ...(whole && { tickMinStep: 1 }) };
  return { field, type: 'quantitative', scale, axis: { title, ...labels } };
}

function specOf(figure: Figure): TopLevelSpec {
  const { measured, curves = [], marks = [] } = figure;
  const [x, y] = [channel(figure, 'x'), channel(figure, 'y')];
  const labelled = (series: Series[], scale: object, legend: object | null): object => ({
    ...{ field: 'label', type: 'nominal', legend },
    scale: { domain: series.map(({ label }) => label), ...scale },
  });
  const legend = measured.length > 1 || figure.legend ? { title: figure.legend ?? null } : null;
  const last = measured.length - 1;
  const palette = {
    range: measured.map((_, place) => (last ? VIRIDIS((VIRIDIS_END * place) / last) : LONE_COLOUR)),
  };
  const color = labelled(measured, palette, legend);
  const shape = labelled(measured, { range: SHAPES }, legend);
  const strokeDash = labelled(
    curves,
    {
      range: [
        [1, 0],
        [6, 4],
      ],
    },
    { title: null, symbolStrokeColor: 'black', symbolSize: 400 },
  );
  const data = { values: rowsOf(measured, figure) };
  // Neighbouring marks point their labels away from each other.
  const sides = marks
    .toSorted((a, b) => a.x - b.x)
    .map((mark, index) => {
      const left = marks.length > 1 && index === 0;
      return {
        data: { values: [mark] },
        mark: {
          type: 'text',
          y: -10,
          dx: marks.length === 1 ? 0 : left ? -2 : 4,
          fontSize: 14,
          align: marks.length === 1 ? 'center' : left ? 'right' : 'left',
        },
        encoding: { x, text: { field: 'label' } },
      };
    });
  const layer = [
    marks.length > 0 && {
      data: { values: marks },
      mark: { type: 'rule', color: '#555', strokeDash: [2, 3] },
      encoding: { x },
    },
    ...sides,
    curves.length > 0 && {
      data: { values: rowsOf(curves, figure) },
      mark: { type: 'line', color: 'black', strokeWidth: 1.2 },
      encoding: { x, y, strokeDash },
    },
    figure.joined && {
      data,
      mark: { type: 'line', strokeWidth: 1 },
      encoding: { x, y, stroke: labelled(measured, palette, null) },
    },
    {
      data,
      mark: { type: 'rule', strokeWidth: 1.2 },
      encoding: {
        x,
        y: { ...y, field: 'low' },
        y2: { field: 'high' },
        stroke: labelled(measured, palette, null),
      },
    },
    {
      data,
      mark: { type: 'point', filled: true, size: 42, opacity: 1 },
      encoding: { x, y, fill: color, shape },
    },
  ].filter(Boolean);
  const resolve = { legend: { stroke: 'independent', strokeDash: 'independent' } };
  return {
    width: 440,
    height: 300,
    padding: 10,
    background: 'white',
    config: STYLE,
    layer,
    resolve,
  } as TopLevelSpec;
}

export async function drawSvg(figure: Figure): Promise<string> {
  const view = new View(parse(compile(specOf(figure)).spec), { renderer: 'none' });
  const svg = await view.toSVG();
  view.finalize();
  return svg.replace(/>([^<]+)<\/text>/g, (_, text: string) => `>${toSvgText(text)}</text>`);
}

/** The font comes with the package, since a cluster's nodes may have none. */
export function toPng(svg: string): Buffer {
  const file = fromInstallation(({ resolve }) => resolve('dejavu-fonts-ttf/ttf/DejaVuSans.ttf'));
  const font = { fontFiles: [file], loadSystemFonts: false, defaultFontFamily: FONT };
  const image = new Resvg(svg, { font, fitTo: { mode: 'zoom', value: PNG_ZOOM } }).render();
  // Node does not see resvg's pixels, so hundreds of images would pile up before it collects one.
  // It does count this block, which is never touched and so takes no memory.
  Buffer.allocUnsafeSlow(4 * image.width * image.height);
  return image.asPng();
}
