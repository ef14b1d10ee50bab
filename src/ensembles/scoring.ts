import { names, numbers, type OptionsOf, resolveOptions } from "../core/declared-options.js";
import { InputError } from "../core/errors.js";
import { type Matrix, valuesOf } from "../matrix/matrix.js";
import { direction, mapValues, type Outcomes, oracle, sum, type ValueMap } from "./means.js";
import { meanRanks } from "./ranks.js";

interface Conversion {
  fromMean(mean: number): number;
  toMean(score: number): number;
}

/**
 * A way to score an ensemble. Each maps every value to a term, in a way that keeps the order on its instance.
 * An ensemble thus still takes its best member, and the best ensemble is the one with the best mean term.
 */
interface ScoreDefinition {
  readonly help: string;
  /** Names the score of a measure, such as "runtime". */
  readonly label: (measure: string) => string;
  readonly terms: (matrix: Outcomes, shift: number) => ValueMap;
  /** Between a mean of terms and the score, if the two differ. */
  readonly convert?: (shift: number) => Conversion;
  /** Whether lower scores are better, if the table does not decide it. */
  readonly minimise?: boolean;
  readonly takesShift?: boolean;
}

const SCORES = {
  mean: {
    help: "the plain mean",
    label: (measure) => `mean ${measure}`,
    terms: () => (value) => value,
  },
  geomean: {
    help: "the geometric mean",
    label: (measure) => `geometric mean ${measure}`,
    terms: logarithms,
    convert: logarithmic,
    takesShift: true,
  },
  solved: {
    help: "the share of instances solved",
    label: () => "share solved",
    terms: successes,
    minimise: false,
  },
  ratio: {
    help: "the mean of value ÷ the instance's best",
    label: (measure) => `mean ratio to the best ${measure}`,
    terms: ratios,
    takesShift: true,
  },
  rank: {
    help: "the mean rank in the pool",
    label: (measure) => `mean rank by ${measure}`,
    terms: meanRanks,
    minimise: true,
  },
} as const satisfies Record<string, ScoreDefinition>;

export type ScoreName = keyof typeof SCORES;

const SCORE_NAMES = Object.keys(SCORES) as ScoreName[];

/** Sums and squares of values up to this stay finite. */
export const LARGEST_VALUE = 1e100;

export const SCORE_OPTIONS = {
  score: {
    argument: "<name>",
    help: `${SCORE_NAMES.map((name) => `${name}: ${SCORES[name].help}`).join("; ")} (default: mean)`,
    takes: names(SCORE_NAMES),
  },
  shift: {
    argument: "<s>",
    help: "for geomean and ratio: add this to every value first (default: 0)",
    takes: numbers(
      `a number of 0 or more, up to ${LARGEST_VALUE}`,
      (shift) => shift >= 0 && shift <= LARGEST_VALUE,
    ),
  },
};

export type ScoreOptions = OptionsOf<typeof SCORE_OPTIONS>;

export function takesShift(name: ScoreName = "mean"): boolean {
  return "takesShift" in Object(SCORES[name]);
}

/** A score, applied to one matrix. */
export interface Scoring {
  readonly name: ScoreName;
  readonly shift: number;
  /** The matrix to search, average and test. It has its own direction. Under `mean` it is the matrix itself. */
  readonly terms: Matrix;
  /** Turns a mean of terms into the score's own unit. It keeps their order. */
  fromMean(mean: number): number;
  /** How much worse the score gets when a mean of terms gets worse by `loss`. */
  lossFrom(mean: number, loss: number): number;
  /** A share of `loss`, where the share is taken in the score's unit. `loss` and the result are in terms. */
  partOfLoss(mean: number, loss: number, share: number): number;
  /** The terms of values from outside the pool, such as known optima: one for each instance. */
  termsOf(values: ArrayLike<number>): Float64Array;
  /** Such as "geometric mean runtime, shifted by 10". */
  label(measure: string): string;
}

export function scoringOf(matrix: Outcomes, options: ScoreOptions = {}): Scoring {
  const { score: name = "mean", shift = 0 } = resolveOptions(options, SCORE_OPTIONS);
  const { label, terms, convert, minimise = matrix.minimise }: ScoreDefinition = SCORES[name];
  if (shift > 0 && !takesShift(name)) throw new InputError("--shift goes only with --score geomean or ratio");
  const termOf = terms(matrix, shift);
  const checkedTerm: ValueMap = (value, instance, cell) => {
    const term = termOf(value, instance, cell);
    if (Math.abs(term) <= LARGEST_VALUE) return term;
    const place = `${value} on "${matrix.instances[instance]}"`;
    throw new InputError(`--score ${name} is out of range for ${place}; give a larger --shift`);
  };
  const conversion = convert?.(shift);
  const fromMean = (mean: number): number => conversion?.fromMean(mean) ?? mean;
  const change = (mean: number, loss: number): number =>
    fromMean(mean - direction({ minimise }) * loss) - fromMean(mean);
  return {
    name,
    shift,
    terms: name === "mean" ? matrix : { ...mapValues(matrix, checkedTerm), minimise },
    fromMean,
    lossFrom: (mean, loss) => (conversion ? Math.abs(change(mean, loss)) : loss),
    partOfLoss: (mean, loss, share) =>
      conversion && share * loss > 0
        ? Math.abs(conversion.toMean(fromMean(mean) + share * change(mean, loss)) - mean)
        : share * loss,
    termsOf: (values) => Float64Array.from(values, (value, instance) => checkedTerm(value, instance)),
    label: (measure) => label(measure) + (shift > 0 ? `, shifted by ${shift}` : ""),
  };
}

function logarithms(matrix: Matrix, shift: number): ValueMap {
  checkPositive(matrix, "geomean", shift);
  return logarithmic(shift).toMean;
}

function logarithmic(shift: number): Conversion {
  if (shift === 0) return { toMean: Math.log, fromMean: Math.exp };
  // log(value + shift) would lose the digits of a value that is far below the shift.
  return { toMean: (value) => Math.log1p(value / shift), fromMean: (mean) => shift * Math.expm1(mean) };
}

function ratios(matrix: Matrix, shift: number): ValueMap {
  const best = oracle(matrix);
  // When higher is better, a poor value of 0 or less does no harm: only the divisor must be positive.
  if (best.some((value) => value + shift <= 0)) checkPositive(matrix, "ratio", shift);
  return (value, instance) => (value + shift) / (best[instance] + shift);
}

function successes({ failed }: Outcomes): ValueMap {
  if (failed) return (_value, _instance, cell) => (cell === undefined ? 1 : 1 - failed[cell]);
  throw new InputError(
    "--score solved needs to know which runs failed; give --cutoff with the time limit. " +
      "For a table of 0 and 1, the plain mean is the share solved",
  );
}

function checkPositive({ algorithms, instances, values }: Matrix, name: string, shift: number): void {
  let cell = 0;
  for (let next = 1; next < values.length; next++) if (values[next] < values[cell]) cell = next;
  const least = values[cell];
  if (least + shift > 0) return;
  const place = `"${algorithms[Math.floor(cell / instances.length)]}" has ${least} on "${instances[cell % instances.length]}"`;
  const cure = `give a --shift above ${Math.abs(least)}, such as --shift ${Math.floor(-2 * least) + 1}`;
  throw new InputError(`--score ${name} needs values above 0, but ${place}; ${cure}, or use --score rank`);
}

/** "A few" instances are at most this share of them. */
const FEW = 0.1;

/** Says so if a few instances make up most of the pool's plain mean, and suggests a score that evens them out. */
export function lopsidedMeanWarning(matrix: Outcomes, instanceWord = "instance"): string | undefined {
  const count = matrix.instances.length;
  if (count < 3) return undefined;
  const weights = new Float64Array(count);
  for (const algorithm of matrix.algorithms.keys()) {
    const values = valuesOf(matrix, algorithm);
    for (let i = 0; i < count; i++) weights[i] += Math.abs(values[i]);
  }
  const total = sum(weights);
  // Among a handful of instances, one often holds half by chance.
  const most = FEW * count < 1 ? 0.9 : 0.5;
  const heaviest = weights.sort().reverse();
  for (let few = 1, held = 0; few <= Math.max(1, FEW * count); few++) {
    held += heaviest[few - 1];
    if (!(held > most * total)) continue;
    const better = !matrix.values.every((value) => value > 0)
      ? "rank"
      : matrix.failed
        ? "geomean or solved"
        : "ratio or rank";
    return (
      `${few} of the ${count} ${instanceWord}s ${few === 1 ? "makes" : "make"} up ${Math.floor((100 * held) / total)}% ` +
      `of the plain mean; to let the others count too, try --score ${better}`
    );
  }
  return undefined;
}
