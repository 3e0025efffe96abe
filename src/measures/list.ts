import { heuristic } from './heuristic.js';
import { structure } from './structure.js';
import { time } from './time.js';

/** In the order of their columns in tables. */
export const KINDS = { heuristic, time, structure };

export type Measure = keyof typeof KINDS;
export const MEASURES = Object.keys(KINDS) as Measure[];
