import { analyzeStudy } from '../analysis/analyze.js';
import { type Study, studyOfResult } from '../analysis/study.js';
import { groupBy } from '../base/group-by.js';
import { isOn } from '../model/lines.js';
import type { Case } from '../report/figures/measurement-figures.js';
import { caseOf } from '../report/report.js';
import type { AnySweepResult } from '../sweep/sweep.js';
import type { CapacityScaling } from '../transitions/capacities.js';
import { isAlongK, type TransitionAlongK } from '../transitions/transition.js';
import type { Topic } from './sweeps.js';

/** What one η, z and γ of a topic gave. */
export interface Finding {
  topic: Topic;
  study: Study;
  data: Case;
  transition: TransitionAlongK;
  capacityFits: CapacityScaling[];
}

/** Puts the estimate from thresholds beside the grid's two. */
function withThresholds(finding: Finding, findings: readonly Finding[]): Finding {
  const { topic, transition: grid } = finding;
  const other = about(findings, 'threshold').find(({ transition }) =>
    isOn(grid, transition),
  )?.transition;
  if (topic !== 'transition' || other === undefined) return finding;
  const methods = [...grid.methods, ...other.methods];
  return { ...finding, transition: { ...grid, methods, threshold: other.threshold } };
}

export async function findingsOf(
  results: readonly { topic: Topic; result: AnySweepResult }[],
): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const group of groupBy(results, ({ topic, result }) => `${topic} ${result.gamma}`)) {
    const { topic, result: first } = group[0] as (typeof group)[number];
    const study = studyOfResult({
      ...first,
      points: group.flatMap(({ result }) => result.points),
      thresholds: group.flatMap(({ result }) => result.thresholds),
    });
    const { transitions, capacityFits } = await analyzeStudy(study, { along: 'k' });
    for (const transition of transitions.filter(isAlongK)) {
      const own = capacityFits.filter((fit) => isOn(transition, fit));
      findings.push({
        topic,
        study,
        data: caseOf(study, transition),
        transition,
        capacityFits: own,
      });
    }
  }
  return findings.map((finding) => withThresholds(finding, findings));
}

export function about(findings: readonly Finding[], ...topics: Topic[]): Finding[] {
  return findings.filter(({ topic }) => topics.includes(topic));
}
