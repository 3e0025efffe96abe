export { type Analysis, type AnalyzeOptions, analyze } from './analysis/analyze.js';
export type { CollapseOptions, CollapseResult } from './analysis/collapse.js';
export { type TheoryCase, type TheoryOptions, theory } from './analysis/theory.js';
export { type ErrorCode, ZMatchError } from './base/errors.js';
export type { Algorithm, Format, Objective, Prefer } from './base/option-values.js';
export type { QueuedJob } from './cluster/pending.js';
export { type RunStatus, status } from './cluster/status.js';
export { type Submission, type SubmitOptions, submit } from './cluster/submit.js';
export {
  type GenerateOptions,
  generateGraph,
  generateInstance,
  type Instance,
} from './ensembles/generate.js';
export type { Ensemble } from './ensembles/list.js';
export { AmbiguousFileError } from './files/ambiguous-file.js';
export type { Offer } from './files/offers.js';
export { readGraph } from './files/read.js';
export type { ReadOptions } from './files/read-options.js';
export type { SolveControls } from './files/read-problem.js';
export { type QuotaFile, type QuotaFileOptions, readQuotas } from './files/read-quotas.js';
export { type Solved, type SolvedData, type SolveOptions, solve } from './files/solve-file.js';
export { assignmentBytes, writeAssignment, writeMatchings } from './files/write/assignment.js';
export { writeGraph } from './files/write/graph.js';
export type { ScalingRow } from './fits/collapse/curves.js';
export type { CapacityChance } from './fits/tails/distribution.js';
export type { ThresholdPoint, ThresholdResult } from './fits/threshold-point.js';
export { graphFromEdges } from './graph/from-edges.js';
export type { EdgeArrays, Graph, Label } from './graph/graph.js';
export type { ColumnReading, Reading } from './graph/reading.js';
export type { Measure } from './measures/list.js';
export type { PointResult } from './measures/point-result.js';
export type { CapacityDistribution } from './methods/kind.js';
export type { Method } from './methods/list.js';
export type { SweepOptions } from './plan/plan.js';
export { collapse } from './report/collapse-plot.js';
export { fitsCsv } from './report/fits-csv.js';
export { type ReportOptions, report } from './report/report.js';
export { type ReproduceOptions, type Reproduction, reproduce } from './reproduce/reproduce.js';
export { type ExportOptions, exportRun, type RunExport } from './run/export.js';
export { type MergeOptions, merge } from './run/merge.js';
export { type AssignOptions, assign, assignAsync } from './solve/assign.js';
export type { Assignment, AssignmentData } from './solve/assignment.js';
export type { AssignControls, SolveProgress } from './solve/engine/steps.js';
export {
  type ExplainOptions,
  type Explanation,
  explain,
  type OverloadedGroup,
} from './solve/explain.js';
export { createMatcher, type Matcher, restoreMatcher } from './solve/matcher/matcher.js';
export type { MatcherData } from './solve/matcher/saved.js';
export {
  type Matching,
  type MatchingData,
  type MatchingOptions,
  maximumMatching,
  maximumMatchingAsync,
  minimumDegreeMatching,
} from './solve/matching.js';
export {
  assignMatrix,
  type MatrixAssignment,
  type MatrixOptions,
} from './solve/matrix/assign.js';
export type { Note } from './solve/notes.js';
export type { QuotaOptions, UserQuotaOptions } from './solve/quotas.js';
export type { SeatGain } from './solve/reasons/among-best.js';
export type { LostWish, Why } from './solve/reasons/why.js';
export { ContradictoryRulesError } from './solve/rules/contradictory-rules.js';
export type { RuleOptions } from './solve/rules/options.js';
export type { Move } from './solve/rules/rule.js';
export { type MessagePassing, messagePassing } from './solve/solutions/message-passing.js';
export type {
  SolutionControls,
  SolutionOptions,
  SolutionProgress,
} from './solve/solutions/options.js';
export {
  type Draw,
  type SampleOptions,
  sampleMatchings,
  sampleMatchingsAsync,
} from './solve/solutions/sample-matchings.js';
export {
  type SolutionSpace,
  solutionSpace,
  solutionSpaceAsync,
} from './solve/solutions/solution-space.js';
export { type Structure, structure } from './solve/structure.js';
export { type ShortServers, UnmetMinimumsError } from './solve/unmet-minimums.js';
export type {
  Model,
  ModelEdges,
  ModelGraph,
  ModelMeasure,
  ModelPoint,
  ModelSample,
  Random,
} from './sweep/model/types.js';
export type { Original } from './sweep/original.js';
export { type SweepControls, type SweepProgress, type SweepResult, sweep } from './sweep/sweep.js';
export { type TailsOptions, type TailsResult, tails } from './sweep/tails.js';
