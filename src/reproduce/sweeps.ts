/** The sweeps behind the paper's figures and tables. */

import type { Scale } from '../base/option-values.js';
import { criticalDegrees } from '../ensembles/predictions.js';
import type { SweepOptions } from '../plan/plan.js';
import type { OverlapPlan } from './overlaps.js';

export type Topic =
  | 'regular'
  | 'capacity'
  | 'finite-size'
  | 'transition'
  | 'gamma'
  | 'threshold'
  | 'time'
  | 'heuristic'
  | 'fall'
  | 'structure'
  | 'solutions'
  | 'tails'
  | 'tails-along-k';

export interface Step {
  topic: Topic;
  /** Steps with the same folder share their samples. */
  folder: string;
  options: SweepOptions;
}

const SCALES = {
  quick: {
    samples: { regular: 10, capacity: 20, small: 2000, usual: 200, time: 51, heuristic: 100 },
    thresholds: { users: [500, 1000, 2000, 5000, 20_000], samples: 1000 },
    regular: 4000,
    large: 50_000,
    sizes: [500, 1000, 2000, 5000, 10_000, 20_000],
    heuristic: [1000, 10_000],
    fall: { users: [8000, 16_000, 32_000], samples: [300, 200, 150], gentleFactor: 1 },
    structure: { users: [2000, 20_000], samples: 20 },
    solutions: { users: [2000, 10_000], samples: 12 },
    overlaps: { k: [2, 3], users: [250, 1000, 4000], graphs: 10, draws: 10 },
    tails: { sizes: [50, 100, 200], alongK: 50, samples: 12 },
  },
  paper: {
    samples: { regular: 100, capacity: 500, small: 5000, usual: 500, time: 1500, heuristic: 500 },
    thresholds: { users: [1000, 4000, 16_000, 64_000], samples: 10_000 },
    regular: 40_000,
    large: 500_000,
    sizes: [500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000, 500_000],
    heuristic: [1000, 10_000, 100_000],
    fall: {
      users: [12_000, 30_000, 72_000, 180_000],
      samples: [600, 400, 300, 150],
      gentleFactor: 3,
    },
    structure: { users: [5000, 500_000], samples: 50 },
    solutions: { users: [10_000, 100_000], samples: 60 },
    overlaps: { k: [2, 2.4, 3], users: [1000, 4000, 16_000], graphs: 40, draws: 16 },
    tails: { sizes: [100, 200, 400, 800], alongK: 400, samples: 20 },
  },
};

const CASES = [
  { eta: 2, z: 2 },
  { eta: 4, z: 2 },
  { eta: 4, z: 4 },
];
const FINITE_SIZE_POINTS = [
  { eta: 2, z: 2, k: 2 },
  { eta: 4, z: 2, k: [1, 3] },
  { eta: 4, z: 4, k: 2 },
];
const WIDE_DEGREES = [0.25, 0.5, 1, 1.5, 2, 2.2, 2.4, 2.6, 2.8, 3, 3.5, 4, 5, 6];
const HEURISTIC_DEGREES = [1.5, 2, 2.2, 2.3, 2.35, 2.4, 2.45, 2.5, 2.6, 2.8, 3, 3.5, 4];
/** For η = z: the steps of width·N^(−exponent) that span the fall of p_MD, counted from the core onset. */
const FALL_GRIDS = [
  { z: 1, width: 1.6, exponent: 0.4, first: -3 },
  { z: 2, width: 1.4, exponent: 0.5, first: -5 },
  { z: 3, width: 1.05, exponent: 0.5, first: -5 },
  { z: 4, width: 0.95, exponent: 0.5, first: -5 },
];
const FALL_POINTS = 11;

/** Only the grid knows the theory. A fall elsewhere would leave the curves flat, and give no fit. */
function fallGrids({
  users: sizes,
  samples,
  gentleFactor,
}: (typeof SCALES)[Scale]['fall']): SweepOptions[] {
  return FALL_GRIDS.flatMap(({ z, width, exponent, first }) => {
    const onset = Number(criticalDegrees({ ensemble: 'er' }, { eta: z, z }, 1).coreOnset);
    return sizes.map((users, rank) => {
      const degree = (_: unknown, place: number): number =>
        Number((onset + (first + place) * width * users ** -exponent).toFixed(4));
      const k = Array.from({ length: FALL_POINTS }, degree);
      // For z = 1 the fall is gentle, and the two candidates are close.
      return { users, eta: z, z, k, samples: Number(samples[rank]) * (z === 1 ? gentleFactor : 1) };
    });
  });
}

/** How far from k_c and the core onset the entropy is tested for a singularity. */
export const SINGULARITY_REACH = 0.3;
const NEAR_SINGULARITY = [0.015, 0.05, 0.1, 0.16, 0.22, 0.29].flatMap((step) => [-step, step]);

function solutionDegrees(model: { eta: number; z: number }): number[] {
  const { kc, coreOnset } = criticalDegrees({ ensemble: 'er' }, model, 0.9);
  const places = [Number(kc), Number(coreOnset)];
  const isFar = (k: number): boolean =>
    places.every((place) => Math.abs(k - place) > SINGULARITY_REACH);
  const near = places.flatMap((place) =>
    NEAR_SINGULARITY.map((step) => Number((place + step).toFixed(3))),
  );
  return [...near, ...[0.25, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5].filter(isFar)];
}

/** Around k_c and the core onset of η = z = 2. */
const TAIL_DEGREES = [
  2.13, 2.18, 2.23, 2.28, 2.33, 2.37, 2.405, 2.44, 2.48, 2.53, 2.58, 2.63, 2.68,
];
/** A depth in proportion to N gives every size the same range of C/N. */
const USERS_A_DECADE = 5;

function tailSteps({ sizes, alongK, samples }: (typeof SCALES)[Scale]['tails']): Step[] {
  const step = (topic: Topic, users: number, more: SweepOptions = {}): Step => ({
    topic,
    folder: `${topic}-${users}`,
    options: { method: 'tails', users, samples, depth: users / USERS_A_DECADE, ...more },
  });
  return [
    ...sizes.map((users) => step('tails', users)),
    step('tails-along-k', alongK, { k: TAIL_DEGREES, depth: Math.max(10, alongK / 8) }),
  ];
}

export function overlapPlanOf(scale: Scale): OverlapPlan {
  return { eta: 2, z: 2, ...SCALES[scale].overlaps };
}

export function stepsOf(scale: Scale): Step[] {
  const { samples, regular, large, sizes, heuristic, thresholds, fall, structure } = SCALES[scale];
  const step = (topic: Topic, options: SweepOptions, folder: string = topic): Step => ({
    topic,
    folder,
    options,
  });
  const small = [100, 200, ...sizes.filter((users) => users <= 1000)];
  const middling = sizes.filter((users) => users > 1000 && users <= 100_000);
  const wide = { users: large, z: 2, k: WIDE_DEGREES };
  return [
    step('regular', {
      ensemble: 'regular',
      users: regular,
      eta: 4,
      k: 3,
      z: [1, 2, 3, 4, 5, 6, 7, 8],
      samples: samples.regular,
    }),
    step('time', { ...wide, eta: 2, samples: samples.time, measure: 'time' }, 'capacity'),
    step('capacity', { ...wide, eta: [2, 4], samples: samples.capacity }),
    ...FINITE_SIZE_POINTS.flatMap((point) => [
      step('finite-size', { ...point, users: small, samples: samples.small }),
      step('finite-size', { ...point, users: middling, samples: samples.usual }),
    ]),
    ...CASES.map((model) => step('transition', { ...model, users: sizes, samples: samples.usual })),
    ...[0.85, 0.95].map((gamma) =>
      step(
        'gamma',
        { users: sizes.filter((users) => users <= 50_000), gamma, samples: samples.usual },
        `gamma${gamma}`,
      ),
    ),
    ...CASES.map((model) => step('threshold', { ...model, ...thresholds, method: 'threshold' })),
    step('heuristic', {
      users: heuristic,
      k: HEURISTIC_DEGREES,
      samples: samples.heuristic,
      measure: 'heuristic',
    }),
    ...fallGrids(fall).map((grid) => step('fall', { ...grid, measure: 'heuristic' })),
    step('structure', { ...structure, k: [...WIDE_DEGREES, 2.45, 2.5], measure: 'structure' }),
    ...CASES.map((model) =>
      step('solutions', {
        ...model,
        ...SCALES[scale].solutions,
        k: solutionDegrees(model),
        measure: ['solutions', 'message-passing'],
      }),
    ),
    ...tailSteps(SCALES[scale].tails),
  ];
}
