/** From values to lengths along an axis, and the axis's ticks. */

import { extent, range, tickStep } from 'd3-array';
import type { Axis } from '../figure.js';

export interface Tick {
  at: number;
  /** A minor tick has none. */
  label?: string | undefined;
}

export interface Scale {
  /** The distance of a value from the start of the axis; NaN if a log axis has no place for it. */
  at(value: number): number;
  /** Those up to `end`, which may lie past the data, with about `spacing` between the labels. */
  ticks(end: number, spacing: number): Tick[];
}

type Marked = { value: number; label?: string | undefined };

/** Keeps symbols off the frame. */
const PADDING = 7;
/** A narrower range of values has too few round ones for a log axis. */
const LEAST_LOG_RATIO = 5;

const signed = (digits: string): string => digits.replace('-', '−');

function linearTicks(low: number, high: number, count: number, whole = false): Marked[] {
  const step = Math.max(whole ? 1 : 0, tickStep(low, high, count));
  const power = Math.floor(Math.log10(step) + 1e-9);
  const largest = Math.max(Math.abs(low), Math.abs(high));
  const exponent = largest < 5e-4 || largest >= 1e6 ? Math.floor(Math.log10(largest)) : 0;
  const labelOf = (value: number): string => {
    const digits = (value / 10 ** exponent).toFixed(Math.max(0, exponent - power));
    return value === 0 ? '0' : signed(digits) + (exponent ? `×10^{${signed(`${exponent}`)}}` : '');
  };
  const natural = Math.round(step / 10 ** power) === 2 ? 4 : 5;
  const parts = whole ? Math.min(step, natural) : natural;
  const minor = step / parts;
  return range(Math.ceil(low / minor), Math.floor(high / minor) + 1).map((place) => {
    const value = (place * step) / parts;
    return { value, label: place % parts === 0 ? labelOf(value) : undefined };
  });
}

/** Labels at 1, 2 and 5 if there is room for them, and otherwise at decades. */
function logTicks(low: number, high: number, count: number): Marked[] {
  const decades = Math.log10(high / low);
  const stride = Math.max(1, Math.round(decades / count));
  const powers = range(Math.floor(Math.log10(low)), Math.log10(high));
  const isFine = decades < count / 3 || powers.filter((power) => 10 ** power >= low).length < 2;
  return powers.flatMap((power) =>
    range(1, 10).map((digit) => {
      const value = Number(`${digit}e${power}`);
      const decade = `10^{${signed(`${power}`)}}`;
      if (!isFine)
        return { value, label: digit === 1 && power % stride === 0 ? decade : undefined };
      const fine = power > -5 && power < 6 ? `${value}` : `${digit}×${decade}`;
      return { value, label: [1, 2, 5].includes(digit) ? fine : undefined };
    }),
  );
}

export function scaleOf(axis: Axis, values: readonly number[], length: number): Scale {
  const [least = 0, most = 0] = extent(values.filter((value) => value > 0));
  const isLog = axis.log === true && most >= LEAST_LOG_RATIO * least && least > 0;
  const [forth, back] = isLog ? [Math.log, Math.exp] : [Number, Number];
  const [low = 0, high = 0] = extent(values.map((value) => forth(value)).filter(Number.isFinite));
  // A constant, or one with rounding noise, lies in the middle of a range around it.
  const slack = high - low > 1e-12 * Math.abs(high) ? 0 : 0.1 * Math.abs(high) || 1;
  const unit = (length - 2 * PADDING) / (high - low + 2 * slack);
  const at = (value: number): number =>
    isLog && value <= 0 ? Number.NaN : PADDING + unit * (forth(value) - low + slack);
  const valueAt = (place: number): number => back((place - PADDING) / unit + low - slack);
  return {
    at,
    ticks(end, spacing) {
      const [first, last, count] = [valueAt(0), valueAt(end), end / spacing];
      const marked = isLog
        ? logTicks(first, last, count)
        : linearTicks(first, last, count, axis.whole);
      return marked
        .filter(
          ({ value }) =>
            value >= first && value <= Math.min(last, axis.most ?? last) + 1e-9 * (last - first),
        )
        .map(({ value, label }) => ({ at: at(value), label }));
    },
  };
}
