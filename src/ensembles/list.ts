import { choice } from './choice.js';
import { custom } from './custom.js';
import { er } from './er.js';
import { regular } from './regular.js';

export const KINDS = { er, regular, choice, custom };

export type Ensemble = keyof typeof KINDS;
export const ENSEMBLES = Object.keys(KINDS) as Ensemble[];
