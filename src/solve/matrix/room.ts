import { allocate, requireMemory } from '../../host/memory.js';

/** The most doubles that are used again. */
export const KEPT_DOUBLES = 2 ** 22;
/** Up to this many are there for good; a weak reference would slow the smallest calls. */
const FEW_DOUBLES = 4096;

/** Doubles for one call at a time. New memory takes longer than solving most matrices. */
export class Room {
  readonly #few = new Float64Array(FEW_DOUBLES);
  #kept: WeakRef<Float64Array> | undefined;

  /** At least so many, with any content. */
  take(length: number): Float64Array {
    const former = length <= FEW_DOUBLES ? this.#few : this.#kept?.deref();
    if (former !== undefined && former.length >= length) return former;
    requireMemory('the matrix', 8 * length);
    if (length > KEPT_DOUBLES) return allocate(Float64Array, length);
    const room = allocate(Float64Array, 2 ** Math.ceil(Math.log2(length)));
    this.#kept = new WeakRef(room);
    return room;
  }
}
