import Big from 'big.js';

/** The exact value of a decimal such as 2.4 or 5e5, or undefined for any other text. */
export function toDecimal(text: string): Big | undefined {
  // The bounds on the lengths keep the arithmetic small.
  const match = /^(?:\+|(-))?((?:\d{1,100}(?:\.\d{0,110})?|\.\d{1,100})(?:e[+-]?\d{1,3})?)$/i.exec(
    text.trim(),
  );
  return match === null ? undefined : new Big(`${match[1] ?? ''}${match[2]}`);
}

/** η = 1/3 has no exact value, so a product or quotient with η counts as whole within rounding. */
export function isNearlyWhole(value: number): boolean {
  return Math.abs(value - Math.round(value)) <= 1e-12 * value;
}
