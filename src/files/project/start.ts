/** Tells a project from a file of wishes. Few other files are read for that beyond their first bytes. */

/** A program may have put the fields into another order. */
const FIRST_FIELD =
  /^\ufeff?\s*\{\s*"(zmatchProject|title|nouns|reading|columns|merges|servers|hasList|groups|userQuotas|fixed|forbidden|keep|rules|wishes)"/;
/** The page's largest file of wishes stays below it. */
const MOST_BYTES = 200e6;

export const mayBeProject = (start: string, bytes: number): boolean =>
  bytes <= MOST_BYTES && FIRST_FIELD.test(start);

export const ifProject = (text: string | undefined): string | undefined =>
  text && /[{,]\s*"zmatchProject"\s*:/.test(text) ? text : undefined;

export function projectTextIn(bytes: Uint8Array): string | undefined {
  const decoder = new TextDecoder();
  const start = decoder.decode(bytes.subarray(0, 100));
  return mayBeProject(start, bytes.length) ? ifProject(decoder.decode(bytes)) : undefined;
}
