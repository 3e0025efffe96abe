/** The parameter that drives a transition. A fit sees its values as x, and takes its names from here. */
export interface ControlParameter<Critical extends string = string, Peak extends string = string> {
  symbol: string;
  /** The fields of its critical value, and of its value where the variance peaks. */
  critical: Critical;
  peak: Peak;
  /** What the probability does along it, in messages. */
  course: 'rise' | 'slope';
  /** What messages call the probability and the size, if not p_sat and N. */
  words?: { probability: string; size: string };
}

export function wordsOf({ words }: ControlParameter): { probability: string; size: string } {
  return words ?? { probability: 'p_sat', size: 'N' };
}

export const ALONG_K: ControlParameter<'kc', 'kMax'> = {
  symbol: 'k',
  critical: 'kc',
  peak: 'kMax',
  course: 'rise',
};

export const ALONG_ETA: ControlParameter<'etaC', 'etaMax'> = {
  symbol: 'η',
  critical: 'etaC',
  peak: 'etaMax',
  course: 'slope',
};

/** Any other parameter. p_sat may rise or fall along it. */
export function alongOther(symbol: string): ControlParameter<'critical', 'position'> {
  return { symbol, critical: 'critical', peak: 'position', course: 'slope' };
}
