/**
 * Rust can only see its own memory, so each typed array is copied there for one call. emnapi would
 * keep such a copy until the array is collected, which in a loop that never yields is never.
 */

import { ZMatchError } from '../../base/errors.js';

export interface Heap {
  memory: WebAssembly.Memory;
  malloc(bytes: number): number;
  free(start: number): void;
}

/** As Node-API numbers them. */
const TYPES: Partial<Record<string, number>> = {
  Uint8Array: 1,
  Int32Array: 5,
  Uint32Array: 6,
  Float64Array: 8,
};

export type Lent = Uint8Array | Int32Array | Uint32Array | Float64Array;

export function typeOf(value: unknown): number | undefined {
  return ArrayBuffer.isView(value) ? TYPES[(value as Lent)[Symbol.toStringTag]] : undefined;
}

/** New arrays that Rust will only write to. Reading their fresh pages would take long. */
export const unwritten = new WeakSet<object>();

export class Loans {
  readonly #heap: Heap;
  readonly #open: { start: number; bytes: Uint8Array }[] = [];
  #memory = new Uint8Array();

  constructor(heap: Heap) {
    this.#heap = heap;
  }

  /** A view loses its bytes when the memory grows. */
  get memory(): Uint8Array {
    if (this.#memory.length === 0) this.#memory = new Uint8Array(this.#heap.memory.buffer);
    return this.#memory;
  }

  /** Returns the address of the copy. */
  lend(array: Lent): number {
    const { buffer, byteOffset, byteLength } = array;
    const start = byteLength < 2 ** 31 ? this.#heap.malloc(byteLength) : 0;
    if (start === 0)
      throw new ZMatchError('too-large', `out of memory: no room for ${byteLength} more bytes`);
    const bytes = byteLength ? new Uint8Array(buffer, byteOffset, byteLength) : new Uint8Array();
    if (!unwritten.delete(array)) this.memory.set(bytes, start);
    this.#open.push({ start, bytes });
    return start;
  }

  /** Gives an array what Rust has written to this part of its copy. */
  copyBack(first: number, length: number): void {
    const loan = this.#open.findLast(
      ({ start, bytes }) => first >= start && first < start + bytes.length,
    );
    loan?.bytes.set(this.memory.subarray(first, first + length), first - loan.start);
  }

  endAll(): void {
    for (let loan = this.#open.pop(); loan; loan = this.#open.pop()) this.#heap.free(loan.start);
  }
}
