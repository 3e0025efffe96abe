import { costs } from './additions/costs.js';
import { model } from './additions/model.js';
import { quotaMix } from './additions/quota-mix.js';
import { choice } from './kinds/choice.js';
import { custom } from './kinds/custom.js';
import { er } from './kinds/er.js';
import { geometric } from './kinds/geometric.js';
import { lattice } from './kinds/lattice.js';
import { own } from './kinds/own.js';
import { regular } from './kinds/regular.js';
import { shuffle } from './kinds/shuffle.js';

export const KINDS = { er, regular, choice, custom, geometric, lattice, shuffle, own };
export const ADDITIONS = { quotaMix, costs, model };

export type Ensemble = keyof typeof KINDS;
export const ENSEMBLES = Object.keys(KINDS) as Ensemble[];
/** Those that need no model. */
export const BUILT_IN = ENSEMBLES.filter((name) => name !== 'own');
