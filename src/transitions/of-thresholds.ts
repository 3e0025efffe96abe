/** The transition of one η, z and γ from one threshold per graph, beside the theory. */

import { criticalDegrees, hasTheory } from '../ensembles/predictions.js';
import { ALONG_K } from '../fits/control.js';
import { fitGrowth, fitThresholds, LEAST_NODES } from '../fits/threshold-fit.js';
import type { ThresholdResult } from '../fits/threshold-point.js';
import { noTransitionFits } from '../fits/transition/critical-point.js';
import { reasonOf } from '../fits/verdict.js';
import { type LineAlongK, lineThrough } from '../model/lines.js';
import { adviceFor, warnOfDistance, warnOfRounding } from './advice.js';
import { correctionsAt } from './corrections.js';
import { distanceOf, type Subject, type TransitionAlongK } from './transition.js';

function doubtAboutLaw(study: Subject, { eta, z }: LineAlongK): string | false {
  const local = 'so a is only the slope over these sizes';
  if (!hasTheory(study)) return `no theory gives that law for ${study.ensemble}, ${local}`;
  // The last server to get z edges decides, and not the last user to get one.
  return eta > z && z > 1 && `for η > z > 1 the law has a term in ln ln N too, ${local}`;
}

export function thresholdTransition(study: Subject, rows: ThresholdResult[]): TransitionAlongK {
  const { gamma } = rows[0] as ThresholdResult;
  const line = lineThrough(rows[0] as ThresholdResult, 'k') as LineAlongK;
  const theory = criticalDegrees(study, line, gamma);
  const highest = Math.max(...rows.map(({ threshold, spread }) => threshold + 2 * (spread ?? 0)));
  const advice = adviceFor(study, rows, gamma, {
    method: 'threshold',
    leastServers: 2 * LEAST_NODES,
  });
  const fit =
    gamma === 1
      ? fitGrowth(rows, advice)
      : fitThresholds(rows, correctionsAt(study, [{ ...line, k: highest }]), advice);
  const reason = reasonOf(fit.reason, fit.growth && doubtAboutLaw(study, line));
  const distance = distanceOf(fit.kc, fit.kcError, theory.kc);
  const threshold = warnOfDistance({ ...fit, reason, distance }, 'k_c');
  const hasValues = fit.converged || fit.growth !== null;
  const { scalingFit, collapse, variancePeak } = noTransitionFits(
    ALONG_K,
    'it needs independent points, and those of the threshold method share their graphs',
  );
  return {
    ...line,
    gamma,
    methods: ['threshold'],
    scalingFit: { ...scalingFit, distance: null },
    collapse: { ...collapse, distance: null, bootstrapDistance: null },
    variancePeak: { ...variancePeak, distance: null },
    threshold: warnOfRounding(threshold, fit.sizes, line, study, gamma, hasValues),
    theory,
  };
}
