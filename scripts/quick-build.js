// ZMATCH_QUICK_BUILD asks for a binding in Cargo's dev profile, which is only fit for checks.
export const QUICK_BUILD = process.env.ZMATCH_QUICK_BUILD || undefined;

/** This file stands beside such a binary, so that it cannot pass for the optimised one. */
export const QUICK_MARK = 'QUICK-BUILD';
