/** Files that come in and go out. They never leave this device. */

import type { NamedFile } from '../../files/project/format.js';

/** The browser keeps a copy, and hands one to the worker for each step. */
const MOST_BYTES = 100e6;

export async function bytesOf(file: File): Promise<NamedFile> {
  if (file.size > MOST_BYTES)
    throw new Error(
      `${file.name} is too large: this page takes files of up to ${MOST_BYTES / 1e6} MB`,
    );
  return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
}

export const PASTED = 'the pasted cells';

export const textFile = (name: string, text: string): NamedFile => ({
  name,
  bytes: new TextEncoder().encode(text),
});

export function download(title: string, ending: string, content: BlobPart[]): void {
  const link = document.createElement('a');
  link.download = `${title.replace(/[\\/:*?"<>|\p{Cc}]/gu, ' ').trim() || 'Assignment'}.${ending}`;
  link.href = URL.createObjectURL(new Blob(content, { type: 'application/octet-stream' }));
  link.click();
  setTimeout(URL.revokeObjectURL, 60_000, link.href);
}
