/** Unlike `instanceof`, these also know a value from another realm, such as a test runner's. */

import * as types from 'node:util/types';

export const { isMap, isTypedArray, isUint8Array, isUint32Array } = types;
export const { isAnyArrayBuffer, isFloat64Array, isSharedArrayBuffer } = types;

/** A plain or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || isTypedArray(value);
}
