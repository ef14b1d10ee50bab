import { type OptionsOf, resolveOptions } from "../core/declared-options.js";
import type { Matrix } from "../matrix/matrix.js";
import { direction, mean, means, type Outcomes, oracle, solvedCount, sum } from "./means.js";
import { redundancies } from "./redundancy.js";
import { SCORE_OPTIONS, type Scoring, scoringOf } from "./scoring.js";
import { WIN_OPTIONS, winTest } from "./wins.js";

export const CONTRIBUTION_OPTIONS = { ...SCORE_OPTIONS, ...WIN_OPTIONS };

/** What one algorithm brings to its pool. `marginal` and `shapley` are in the score's unit and never negative. */
export interface Contribution {
  readonly algorithm: string;
  /** Its score alone: the plain mean, unless another score is asked for. */
  readonly mean: number;
  /** The instances on which it reaches the pool's best value. */
  readonly wins: number;
  /** The instances on which no other algorithm does. */
  readonly unique_wins: number;
  /** How much worse the oracle is without it. */
  readonly marginal: number;
  /** Its Shapley value. These add up to the oracle's lead over the worst value of each instance. */
  readonly shapley: number;
  /** The first algorithm before it that has the same value on every instance. */
  readonly duplicate_of: string | undefined;
  /** Of the algorithms that are never worse than it and sometimes better, the one with the best mean. */
  readonly dominated_by: string | undefined;
  /** Where runs can fail: the instances that it solves. */
  readonly solved?: number;
}

/** The algorithms that share one value on an instance. */
interface Level {
  readonly value: number;
  readonly algorithms: number[];
  /** How many algorithms reach this value or a better one. */
  rivals: number;
}

/**
 * Each algorithm's contribution, in pool order. Wins, copies and dominance are judged on the table's own
 * values, whatever the score.
 */
export function contributionsOf(
  matrix: Outcomes,
  options: OptionsOf<typeof CONTRIBUTION_OPTIONS> = {},
  scoring: Scoring = scoringOf(matrix, options),
): Contribution[] {
  const { terms, fromMean } = scoring;
  const [pool, count] = [matrix.algorithms.length, matrix.instances.length];
  const isWin = winTest(matrix, resolveOptions(options, WIN_OPTIONS));
  const [wins, unique, marginal, shapley] = Array.from({ length: 4 }, () => new Float64Array(pool));
  const strongest = matrix.algorithms.map(() => ({ instance: 0, rivals: Infinity }));

  for (let instance = 0; instance < count; instance++) {
    const levels = levelsOn(matrix, instance);
    const best = levels[levels.length - 1].value;
    const winners = levels.filter(({ value }) => isWin(value, best)).flatMap(({ algorithms }) => algorithms);
    for (const winner of winners) wins[winner]++;
    if (winners.length === 1) unique[winners[0]]++;
    for (const { algorithms, rivals } of levels) {
      for (const a of algorithms) if (rivals < strongest[a].rivals) strongest[a] = { instance, rivals };
    }
    addCredit(terms === matrix ? levels : levelsOn(terms, instance), marginal, shapley);
  }

  // A geometric mean is no sum over the instances. Its Shapley values are those of the logarithms, scaled so
  // that they still add up to the oracle's lead. For the other scores these two conversions change nothing.
  const top = mean(oracle(terms));
  const inScoreUnit = (loss: number): number => scoring.lossFrom(top, loss);
  const lead = sum(shapley) / count;
  const scale = lead > 0 ? inScoreUnit(lead) / lead : 1;

  const scores = means(terms);
  const bestInstances = strongest.map(({ instance }) => instance);
  return redundancies(matrix, bestInstances).map((redundancy, a) => ({
    algorithm: matrix.algorithms[a],
    mean: fromMean(scores[a]),
    wins: wins[a],
    unique_wins: unique[a],
    marginal: inScoreUnit(marginal[a] / count),
    shapley: (scale * shapley[a]) / count,
    ...redundancy,
    ...(matrix.failed && { solved: solvedCount(matrix, [a]) }),
  }));
}

/** Adds what each algorithm brings on one instance. */
function addCredit(levels: readonly Level[], marginal: Float64Array, shapley: Float64Array): void {
  const [top, second = top] = levels.slice(-2).reverse();
  if (top.algorithms.length === 1) marginal[top.algorithms[0]] += Math.abs(top.value - second.value);

  // The Shapley value of a best-of game: all who reach a level share the step up to it equally.
  let [credit, below] = [0, levels[0].value];
  for (const { value, algorithms, rivals } of levels) {
    credit += Math.abs(value - below) / rivals;
    for (const algorithm of algorithms) shapley[algorithm] += credit;
    below = value;
  }
}

/** The distinct values on an instance, from worst to best. */
function levelsOn(matrix: Matrix, instance: number): Level[] {
  const byValue = new Map<number, Level>();
  for (let algorithm = 0; algorithm < matrix.algorithms.length; algorithm++) {
    const value = matrix.values[algorithm * matrix.instances.length + instance];
    const level = byValue.get(value);
    if (level) level.algorithms.push(algorithm);
    else byValue.set(value, { value, algorithms: [algorithm], rivals: 0 });
  }
  const sign = direction(matrix);
  const levels = [...byValue.values()].sort((a, b) => sign * (a.value - b.value));
  let rivals = matrix.algorithms.length;
  for (const level of levels) {
    level.rivals = rivals;
    rivals -= level.algorithms.length;
  }
  return levels;
}
