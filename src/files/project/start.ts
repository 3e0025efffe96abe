/** Tells a project from a file of wishes, by its first bytes. */

export const startsProject = (start: string): boolean =>
  /^\ufeff?\s*\{\s*"zmatchProject"\s*:/.test(start);

export function projectTextIn(bytes: Uint8Array): string | undefined {
  const decoder = new TextDecoder();
  return startsProject(decoder.decode(bytes.subarray(0, 100))) ? decoder.decode(bytes) : undefined;
}
