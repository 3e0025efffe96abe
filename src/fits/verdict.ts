/** What every fit says about itself. */
export interface Verdict {
  /** False if the fit gave no values, which are then `null`. */
  converged: boolean;
  /** Why a value is `null` or deserves doubt, and what would help. */
  reason: string | null;
}

/** Joins the reasons that are given. */
export function reasonOf(...reasons: (string | false | null | undefined)[]): string | null {
  return reasons.filter(Boolean).join('; ') || null;
}

/** The p-value below which a fit gets a warning. */
export const DOUBTFUL = 0.01;

export function misfit(model: string): string {
  return `the data do not follow ${model}, so the errors are too small`;
}

export function doubtAbout({ pValue }: { pValue: number }, model: string): string | false {
  return pValue < DOUBTFUL && misfit(model);
}
