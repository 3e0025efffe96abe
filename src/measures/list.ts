import { heuristic } from './heuristic.js';
import { messagePassing } from './message-passing.js';
import { solutions } from './solutions.js';
import { structure } from './structure.js';
import { time } from './time.js';

/** In the order of their columns in tables. */
export const KINDS = { heuristic, time, structure, solutions, 'message-passing': messagePassing };

export type Measure = keyof typeof KINDS;
export const MEASURES = Object.keys(KINDS) as Measure[];
