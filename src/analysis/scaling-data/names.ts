/** What the heading of a column says about it. */

/** Without case, units and punctuation. */
export function plain(label: string): string {
  return label
    .replace(/\s(\[[^\]]*\]|\([^)]*\))$|\[[^\]]*\]$/, '')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}±/]/gu, '');
}

/** These mean the size and nothing else. The best is first. */
export const SURE_SIZES = ['size', 'systemsize', 'l', 'users', 'latticesize', 'lx', 'codedistance'];
/** N may also count samples, and d dimensions. */
export const SIZES = [...SURE_SIZES, 'n', 'length', 'distance', 'd', 'sites', 'nsites', 'volume'];

const CONTROLS =
  /^(x|k|t|1\/t|kt|temp|temperature?|beta|β|p|h|field|alpha|α|lambda|λ|coupling|disorder|noise|physicalerrorrate)$/;

export function namesControl(label: string): boolean {
  // P is the probability that is measured, where p is the one that is set.
  return label !== 'P' && CONTROLS.test(plain(label));
}

const TRIALS =
  /^(n|num|numberof|total)?(trials?|samples?|shots|runs?|reali[sz]ations|instances|tries|total|n)(count)?$/;
const HITS = /^(n|num|numberof)?(hits?|success(es)?|fail(s|ures?)?|errors?|sat|spanning)(count)?$/;

export function namesTrials(label: string): boolean {
  return TRIALS.test(plain(label));
}

export function namesHits(label: string): boolean {
  return HITS.test(plain(label));
}

/** Whether they are the two outcomes of a trial, as successes and failures are. */
export function namesOutcomes(...labels: [string, string]): boolean {
  const words = labels.map((label) => plain(label).replace(/^(numberof|num|n)|count$/g, ''));
  return [/^(hits?|success(es)?|sat|pass(es|ed)?)$/, /^(miss(es)?|fail(s|ed|ures?)?|unsat)$/].every(
    (outcome) => words.some((word) => outcome.test(word)),
  );
}

/** As P, p_span, R and "failure rate" do. Any other y from 0 to 1 may be a mean, such as a magnetisation. */
export function namesProbability(label: string): boolean {
  return (
    /^(p|pi|π|r)($|[_(])|prob|chance|share|frac|rate|freq/i.test(label) || /^p[A-Z]/.test(label)
  );
}

/** A column that numbers the repeats of one point, each in a row of its own. */
export function namesRepeat(label: string): boolean {
  return /^(seed|run|rep|repeat|repetition|replica|sample|reali[sz]ation|instance|trial)(id|index)?$/.test(
    plain(label),
  );
}

/** An error that may be the spread of single samples, or an interval, and no standard error. */
export function namesSpread(label: string): boolean {
  return (
    /(^|[^a-z])(sd|std|stdev|stddev|ci)($|[^a-z])|deviation|desviaci/i.test(label) &&
    !/err/i.test(label)
  );
}

const ERROR_WORDS =
  '(?:standard|std|stat|statistical|jackknife|jack|bootstrap|boot)?' +
  '(?:errorbars?|errore|erreur|errors?|erro|err|fehler|uncertainty|unc|desviaci[oó]n|deviation|stdev|stddev|std|sigma|sem|sd|se|ci|σ|±|\\+-)';
const [BEFORE, AFTER] = [
  new RegExp(`^${ERROR_WORDS}(?:of|in)?(.*)$`),
  new RegExp(`^(.*?)${ERROR_WORDS}$`),
];
const WHOLE_WORD = new RegExp(`^${ERROR_WORDS}$`);

/**
 * If the label names an error: the place among `labels` of the column that it names as its own, or
 * -1 if it names none.
 */
export function errorOwner(label: string, labels: readonly string[]): number | undefined {
  // A relative error is not in the units of y.
  if (/(^|[^a-z])(rel|relative|pct|percent)($|[^a-z])|^relerr|%/i.test(label)) return undefined;
  // A code page without Δ leaves a question mark for it.
  const name = plain(label.replace(/\+\/?-/, '±').replace(/^[?\p{Cc}]/u, 'δ'));
  const owners = [
    BEFORE.exec(name)?.[1],
    AFTER.exec(name)?.[1],
    /^(?:delta|d|δ|e)(.+)$/.exec(name)?.[1],
  ];
  const matches = labels.flatMap((other, place) =>
    other && other !== label && owners.includes(plain(other)) ? place : [],
  );
  // Of p and P, dP belongs to the second.
  const owner = matches.find((place) => label.includes(labels[place] as string)) ?? matches[0];
  if (owner !== undefined) return owner;
  const words = label
    .replace(/\+\/?-/, '±')
    .split(/[^\p{L}±]+|(?<=\p{Ll})(?=\p{Lu})/u)
    .map(plain);
  const isQuantity = /rate|count|prob|logical|physical/.test(name);
  const isError =
    [name, ...words].some((word) => WHOLE_WORD.test(word)) || /^(dy|yerr(or)?)$/.test(name);
  return isError && !isQuantity ? -1 : undefined;
}

/** Whether the words of a comment are names of columns, and not a sentence. */
export function isHeading(labels: readonly string[]): boolean {
  const isProse = labels.some(
    (label) =>
      /^(for|of|the|and|with|at|from|vs|is|data)$/.test(plain(label)) || /[:,;]$/.test(label),
  );
  const isKnown = (label: string): boolean =>
    SIZES.includes(plain(label)) || namesControl(label) || errorOwner(label, labels) !== undefined;
  return !isProse && labels.some(isKnown);
}
