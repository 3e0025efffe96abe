/**
 * The likelihood for any probability: p = Φ(P(X + c·u + …)), with X = (x − x_c)·N^(1/ν) and u = N^(−ω).
 * A few sizes determine neither ω nor how large the further terms are. So each choice of the two is
 * fitted, and the fits are averaged by their evidence. docs/analysis.md has the coverage that the priors give.
 */

import { chiSquaredTail } from '../../maths/special.js';
import type { Restraint } from '../least-squares.js';
import type { NonlinearFit } from '../nonlinear.js';
import { fitProbit, goodnessOf, type Probit } from './binomial.js';
import { type Rise, sharpeningOf } from './rise.js';
import type { Share } from './saturation-curves.js';
import { polynomialAt, type ScalingModel, type ScalingShape } from './scaling-model.js';

/** Values of ω·ν, which is the same whether the size is a length or a volume. */
const GAPS = [0.4, 0.75, 1.4, 2.6];
/** The prior of ln ω around each, which fills the room between them. */
const LEEWAY = 0.3;

/** How far the corrections may move the smallest size, in widths, and stretch it. */
type Strength = [move: number, stretch: number];
const STRENGTHS: Strength[] = [
  [1, 0.3],
  [0.25, 0.3],
  [0.05, 0.3],
  [0.05, 0.08],
  [0.25, 0.08],
  [1, 0.08],
  [0.02, 0.01],
];
/** With a stated ω the correction is known to exist, so c is all but free. */
const STATED_MOVE = 2;

/**
 * X^degree·u^order, with its prior as a share of the move for degree 0, and else of the stretch.
 * Order 0 stands for a power of x − x_c, which is X·N^(−1/ν), beside X: x need not be the linear scale of the transition.
 */
const TERMS = [
  { degree: 0, order: 1, share: 1 },
  { degree: 0, order: 2, share: 0.5 },
  { degree: 1, order: 1, share: 1 },
  { degree: 1, order: 2, share: 0.5 },
  { degree: 2, order: 1, share: 0.2 },
  { degree: 2, order: 0, share: 0.2 },
  { degree: 3, order: 1, share: 0.04 },
  { degree: 3, order: 0, share: 0.3 },
];
type Term = (typeof TERMS)[number];
/** The priors of P's factors, for X in widths. Only precise counts need those beyond the cubic. */
const POLYNOMIAL = [1, 10, 0.5, 0.2, 0.08, 0.03, 0.01, 0.003];

/** The places of the parameters. */
const [SHIFT, EXPONENT, OMEGA, FACTORS] = [0, 1, 2, 3];
const CORRECTIONS = FACTORS + POLYNOMIAL.length;
/** About how many parameters the priors leave to the data, for the goodness. */
const FREE = 8;

interface Choice {
  omega: number;
  restraints: Restraint[];
}

function choicesOf(correction: number | 'unknown', exponent: number): Choice[] {
  const isStated = correction !== 'unknown';
  return (isStated ? [correction] : GAPS.map((gap) => gap * exponent)).flatMap((omega) =>
    STRENGTHS.map(([move, stretch]) => {
      const terms = TERMS.map(({ degree, share }) => share * (degree === 0 ? move : stretch));
      const spreads = [LEEWAY, ...POLYNOMIAL, ...(isStated ? terms.with(0, STATED_MOVE) : terms)];
      const restraints = spreads.map((spread, at) => ({
        axis: OMEGA + at,
        spread,
        isSystematic: true,
      }));
      return { omega, restraints };
    }),
  );
}

/** One parameter over all fits. Its error includes how far they differ. */
function averageOf(fits: readonly NonlinearFit[], axis: number): { value: number; error: number } {
  const most = Math.max(...fits.map(({ evidence }) => evidence));
  const sum = (of: (value: number, error: number) => number): number =>
    fits.reduce(
      (total, { evidence, parameters, errors }) =>
        total + Math.exp(evidence - most) * of(Number(parameters[axis]), Number(errors[axis])),
      0,
    );
  const value = sum((own) => own) / sum(() => 1);
  return {
    value,
    error: Math.sqrt(sum((own, error) => (own - value) ** 2 + error ** 2) / sum(() => 1)),
  };
}

function powerOf({ degree, order }: Term, omega: number, exponent: number): number {
  return order === 0 ? (degree - 1) * exponent : order * omega;
}

/** `rises` are those of the sizes in `shares`, from the smallest. They give the start and the units. */
export function fitGeneralModel(
  shares: readonly Share[],
  rises: readonly Rise[],
  correction: number | 'unknown',
): ScalingModel | undefined {
  const [smallest, largest] = [rises[0], rises.at(-1)] as [Rise, Rise];
  const guess = sharpeningOf(rises, { correction }).slope;
  // The best measured size gives the unit: X is x in widths there.
  const { users: anchor, width } = rises.reduce((best, rise) =>
    rise.widthError / rise.width < best.widthError / best.width ? rise : best,
  );
  const step = width * (anchor / largest.users) ** guess;
  const criticalAt = (shift: number): number => largest.position + shift * step;

  const omegaAt = (middle: number, values: readonly number[]): number =>
    correction === 'unknown' ? middle * Math.exp(Number(values[OMEGA])) : middle;

  // Two further parameters give the smallest size a position and a width of its own.
  const model = (middle: number, values: readonly number[]): Probit => {
    const omega = omegaAt(middle, values);
    const [critical, exponent] = [criticalAt(Number(values[SHIFT])), Number(values[EXPONENT])];
    const polynomial = values.slice(FACTORS, CORRECTIONS);
    const [lift = 0, stretch = 0] = values.slice(CORRECTIONS + TERMS.length);
    const ofSize = new Map(
      rises.map(({ users }) => {
        const moved = users === smallest.users ? [lift, 1 + stretch] : [0, 1];
        for (const [at, term] of TERMS.entries()) {
          const { degree } = term;
          const fading = (smallest.users / users) ** powerOf(term, omega, exponent);
          moved[degree] = (moved[degree] ?? 0) + Number(values[CORRECTIONS + at]) * fading;
        }
        return [users, { moved, scale: (users / anchor) ** exponent / width }];
      }),
    );
    return ({ users, x }) => {
      const { moved, scale } = ofSize.get(users) as { moved: number[]; scale: number };
      return polynomialAt(polynomial, polynomialAt(moved, (x - critical) * scale));
    };
  };
  const shapeOf = (middle: number, values: readonly number[]): ScalingShape => {
    const omega = omegaAt(middle, values);
    const exponent = Number(values[EXPONENT]);
    const unit = width * anchor ** exponent;
    const [leading, ...terms] = TERMS.map((term, at) => {
      const [{ degree }, power] = [term, powerOf(term, omega, exponent)];
      const factor =
        Number(values[CORRECTIONS + at]) * smallest.users ** power * unit ** (1 - degree);
      return { power, degree, factor };
    });
    return {
      polynomial: values.slice(FACTORS, CORRECTIONS).map((factor, power) => factor / unit ** power),
      ...{
        correction: Number(leading?.factor),
        widthCorrection: 0,
        secondCorrection: 0,
        terms,
        omega,
      },
    };
  };

  // Each fit starts from the one before it.
  let start = [
    0,
    guess,
    0,
    ...POLYNOMIAL.map((_, power) => Number(power === 1)),
    ...TERMS.map(() => 0),
  ];
  const fits = choicesOf(correction, guess).flatMap((choice) => {
    const fit = fitProbit(
      shares,
      (values) => model(choice.omega, values),
      start,
      choice.restraints,
    );
    start = fit?.parameters ?? start;
    return fit ? { ...fit, ...choice } : [];
  });
  if (fits.length === 0) return undefined;
  const [shift, exponent] = [averageOf(fits, SHIFT), averageOf(fits, EXPONENT)];
  const best = fits.reduce((a, b) => (b.evidence > a.evidence ? b : a));
  const { omega, restraints } = best;

  // The likeliest choice, with x_c and ν held at their averages, is the curve that goes with them.
  const held = (rest: readonly number[]): number[] => [shift.value, exponent.value, ...rest];
  const curve = fitProbit(
    shares,
    (rest) => model(omega, held(rest)),
    best.parameters.slice(OMEGA),
    restraints.map((restraint) => ({ ...restraint, axis: restraint.axis - OMEGA })),
  );
  if (curve === undefined || !(exponent.value > 0)) return undefined;
  const freed =
    rises.length > 3 &&
    fitProbit(shares, (values) => model(omega, values), [...best.parameters, 0, 0], restraints);
  return {
    ...{ critical: criticalAt(shift.value), criticalError: shift.error * step },
    ...{ exponent: exponent.value, exponentError: exponent.error },
    shape: shapeOf(omega, held(curve.parameters)),
    goodness: goodnessOf(shares, model(omega, best.parameters), FREE),
    smallestAgrees: freed ? chiSquaredTail(Math.max(0, best.chiSquared - freed.chiSquared), 2) : 1,
  };
}
