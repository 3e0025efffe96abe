/** The graphs that a user's own model draws. The core never does, and no theory knows them. */

import type { Kind } from '../kind.js';

export const own = {
  standIn: 'er',
  // A model that skips from edge to edge would divide by ln(1 − k/S).
  leastDegree: 0.01,
} satisfies Kind;
