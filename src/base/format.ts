/** Numbers and tables for people to read. */

/** Like `toFixed`, but what rounds to zero has no sign. */
export function fixed(value: number, decimals: number): string {
  return value.toFixed(decimals).replace(/^-(?=[0.]+$)/, '');
}

/** 2.3857(3): the digits in brackets are the error of the last digits. A leading 1 gets two. */
export function withError(value: number, error: number | null): string {
  if (error === null || error === 0) return String(Number(value.toPrecision(6)));
  const [mantissa, exponent] = error.toExponential(1).split('e').map(Number) as [number, number];
  const decimals = Math.min(100, Math.max(0, -exponent + (mantissa < 2 ? 1 : 0)));
  return `${fixed(value, decimals)}(${Math.round(error * 10 ** decimals)})`;
}

/** For a probability, whose far tails would otherwise fill the line with digits. */
export function shareWithError(share: number, error: number | null): string {
  return error !== null && error < 1e-8
    ? String(Number(share.toFixed(8)))
    : withError(share, error);
}

/** With two significant digits. */
export function percent(share: number): string {
  return `${Number((100 * share).toPrecision(2))}%`;
}

/** "2 to 5", or "2" if all are the same. */
export function rangeText(counts: Uint32Array): string {
  const most = counts.reduce((high, count) => Math.max(high, count), 0);
  const least = counts.reduce((low, count) => Math.min(low, count), most);
  return least === most ? `${most}` : `${least} to ${most}`;
}

export function formatDuration(seconds: number): string {
  if (seconds < 9.95) return `${seconds.toFixed(1)} s`;
  if (seconds < 120) return `${Math.round(seconds)} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Lines with the cells aligned at their left edges. An empty row gives an empty line. */
export function alignColumns(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => {
      widths[column] = Math.max(widths[column] ?? 0, cell.length);
    });
  }
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}

/** Escapes what a terminal would obey, in text that came from a file or its name. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (control) => {
    const digits = control.charCodeAt(0).toString(16).padStart(2, '0');
    return digits.length > 2 ? `\\u${digits}` : `\\x${digits}`;
  });
}

/** JSON with escapes also for the control characters that `JSON.stringify` leaves as they are. */
export function safeJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, null, indent).replace(
    /[\x7f-\x9f]/g,
    (control) => `\\u00${control.charCodeAt(0).toString(16)}`,
  );
}

export const MOST_LABELS = 8;

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

const LONGEST_LABEL = 80;

/** For a message: cut short if it is very long, and in quotes if it could be taken for two. */
export function shownLabel(label: string | number): string {
  const whole = String(label);
  const text =
    whole.length > LONGEST_LABEL
      ? `${whole.slice(0, LONGEST_LABEL).replace(/[\ud800-\udbff]$/, '')}…`
      : whole;
  return /^\s|[,"]|\s$/.test(text) ? `"${text}"` : text;
}

/** The first few, and how many more there are. */
export function someOf(labels: readonly (string | number)[]): string {
  const shown = labels.slice(0, MOST_LABELS).map(shownLabel);
  const more = labels.length - shown.length;
  return shown.join(', ') + (more > 0 ? ` and ${more} more` : '');
}
