/** The transition of one η, z and γ from one threshold per graph, beside the theory. */

import { criticalDegrees } from '../ensembles/predictions.js';
import { ALONG_K } from '../fits/control.js';
import { fitTransition } from '../fits/critical-point.js';
import { fitThresholds, noThresholdFit } from '../fits/threshold-fit.js';
import type { ThresholdResult } from '../fits/threshold-point.js';
import { reasonOf } from '../fits/verdict.js';
import { adviceFor, warnOfRounding } from './advice.js';
import type { Study } from './study.js';
import { distanceOf, type TransitionAlongK } from './transition.js';

const TOO_FAR =
  'k_c is over three errors from the theory; larger sizes would show whether terms beyond 1/N cause that';

export function thresholdTransition(study: Study, rows: ThresholdResult[]): TransitionAlongK {
  const { eta, z, gamma } = rows[0] as ThresholdResult;
  const theory = criticalDegrees(study, { eta, z }, gamma);
  // Users and servers are then alike, so above k = e neither side of the core is the larger.
  const inBalance =
    eta === 1 &&
    z === 1 &&
    rows.some(({ threshold, spread }) => threshold + 2 * (spread ?? 0) > Math.E);
  const fit =
    gamma === 1
      ? noThresholdFit(ALONG_K, 'for γ = 1 the threshold grows as ln N, and has no limit')
      : fitThresholds(rows, inBalance, adviceFor(study, rows, gamma, 'threshold'));
  const distance = distanceOf(fit.kc, fit.kcError, theory.kc);
  const isFar = Math.abs(distance ?? 0) > 3;
  const { collapse, variancePeak } = fitTransition([], ALONG_K, '');
  const reason =
    'it needs independent points, and those of the threshold method share their graphs';
  return {
    eta,
    z,
    gamma,
    methods: ['threshold'],
    collapse: { ...collapse, reason, distance: null, bootstrapDistance: null },
    variancePeak: { ...variancePeak, reason, distance: null },
    threshold: {
      ...warnOfRounding(
        { ...fit, reason: reasonOf(fit.reason, isFar && TOO_FAR) },
        fit.sizes,
        { eta, z },
        gamma,
      ),
      distance,
    },
    theory,
  };
}
