/** The graphs that a user's own model draws. The core never does, and no theory knows them. */

import type { Kind } from '../kind.js';

export const own = {} satisfies Kind;
