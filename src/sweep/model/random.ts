/** A model's random numbers: the stream of AES in counter mode. Stored runs rely on every draw. */

import { type Cipher, createCipheriv, createHash } from 'node:crypto';
import { show } from '../../input/options.js';
import type { Random } from './types.js';

const WORDS = 2 ** 32;
const ZEROS = new Uint8Array(2 ** 15);
/** A small graph should not pay for a long block. */
const FIRST_BYTES = 2 ** 10;

class Stream {
  #cipher: Cipher | undefined;
  #words: Uint32Array = new Uint32Array(0);
  #next = 0;

  constructor(readonly identity: unknown) {}

  #refill(): void {
    if (this.#cipher === undefined) {
      const hash = createHash('sha256').update(JSON.stringify(this.identity)).digest();
      this.#cipher = createCipheriv('aes-128-ctr', hash.subarray(0, 16), hash.subarray(16));
    }
    const length = Math.max(FIRST_BYTES, 2 * this.#words.byteLength);
    const bytes = this.#cipher.update(ZEROS.subarray(0, length));
    this.#words = new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);
    this.#next = 0;
  }

  word(): number {
    if (this.#next === this.#words.length) this.#refill();
    return this.#words[this.#next++] as number;
  }
}

/** `identity` is plain data, and all that the numbers depend on. */
export function randomFor(identity: unknown): Random {
  const stream = new Stream(identity);
  // Other libraries take a range there. As the callback of `map`, a function also gets the array.
  const random = (range?: unknown, _?: unknown, array?: unknown): number => {
    if (typeof range === 'number' && array === undefined)
      throw new RangeError('random takes no range; random.integer(n) gives a whole number below n');
    return ((stream.word() >>> 11) * WORDS + stream.word()) / 2 ** 53;
  };
  random.integer = (bound: number, high?: unknown, array?: unknown): number => {
    if (high !== undefined && array === undefined)
      throw new RangeError('random.integer takes one number; use low + random.integer(high - low)');
    if (!(Number.isInteger(bound) && bound >= 1 && bound <= WORDS)) {
      throw new RangeError(
        `random.integer needs a whole number from 1 to 2^32, not ${show(bound)}`,
      );
    }
    const share = Math.floor(WORDS / bound);
    for (;;) {
      const value = Math.floor(stream.word() / share);
      if (value < bound) return value;
    }
  };
  return random;
}
