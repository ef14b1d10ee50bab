// The paper's section 6: random ensembles against the elite, which holds the best individuals.

import { median, quantile } from "simple-statistics";
import { lists, type OptionsOf, resolveOptions, wholeNumbers } from "../core/declared-options.js";
import type { Hooks } from "../core/progress.js";
import { randomStream } from "../core/random.js";
import {
  checkSize,
  direction,
  elite,
  meanOn,
  means,
  type Outcomes,
  solvedCount,
} from "../ensembles/means.js";
import { SCORE_OPTIONS, scoringOf } from "../ensembles/scoring.js";
import { WIN_OPTIONS } from "../ensembles/wins.js";
import type { Matrix } from "../matrix/matrix.js";
import { type Diversity, diversityMeter } from "./diversity.js";
import { checkEnoughAlgorithms, randomEnsemble, SAMPLING_OPTIONS, warnOfRepeats } from "./sampling.js";
import { rankSumTest } from "./statistics.js";

/** A pool of up to this many is studied at every size. */
const SMALL_POOL = 50;

/** The paper's step between sizes, and the sizes that its figures show. */
const [SIZE_STEP, FIRST_FEATURED, LAST_FEATURED] = [5, 10, 100];

/** Larger ensembles are run only when asked for: they take long, and all come near the oracle. */
const LARGEST_DEFAULT_SIZE = 1000;

export const COMPARE_OPTIONS = {
  sizes: {
    argument: "<list>",
    help: `ensemble sizes (default: 5, 10, … up to the pool's; every size for a pool of ${SMALL_POOL} or fewer)`,
    takes: lists(wholeNumbers(2, 2000)),
  },
  ...SAMPLING_OPTIONS,
  ...SCORE_OPTIONS,
  ...WIN_OPTIONS,
};

export interface CompareOptions extends OptionsOf<typeof COMPARE_OPTIONS>, Omit<Hooks, "signal"> {
  readonly seed?: number;
}

export type ComparisonRow = ReturnType<typeof rowOfSize>;

/** One random ensemble. */
export interface ComparisonRun {
  readonly size: number;
  readonly repeat: number;
  readonly ensemble_fitness: number;
  readonly member_fitness: number;
  readonly fitness_diversity: number | undefined;
  readonly disagree_diversity: number | undefined;
}

export interface Comparison {
  readonly rows: readonly ComparisonRow[];
  readonly runs: readonly ComparisonRun[];
  /** The rows that the figures show: the paper's 10 to 100, unless the sizes were chosen or the pool is small. */
  readonly featured: readonly ComparisonRow[];
  /** Each algorithm's individual score, best first. */
  readonly individuals: readonly number[];
  /** How many instances the ensembles of each featured size solve. Empty unless runs can fail. */
  readonly solved: readonly { size: number; elite: number; random_median: number }[];
}

/** Compares the two on all the instances. Every score is in its own unit. */
export function runComparison(matrix: Outcomes, options: CompareOptions): Comparison {
  const plan = { seed: 1, ...resolveOptions(options, COMPARE_OPTIONS) };
  checkEnoughAlgorithms(matrix);
  const pool = matrix.algorithms.length;
  const sizes = plan.sizes?.toSorted((a, b) => a - b) ?? defaultSizes(pool);
  for (const size of sizes) checkSize(matrix, size);
  const isFeatured = (size: number): boolean =>
    Boolean(plan.sizes) || pool <= SMALL_POOL || (size >= FIRST_FEATURED && size <= LAST_FEATURED);

  const { terms, fromMean } = scoringOf(matrix, plan);
  const [scores, ranking] = [means(terms).map(fromMean), elite(terms, pool)];
  const [meanTermOf, diversityOf] = [ensembleScorer(terms), diversityMeter(matrix, plan)];
  const describe = (members: number[]): Omit<ComparisonRun, "repeat"> => {
    const diversity: Partial<Diversity> = isFeatured(members.length) ? diversityOf(members) : {};
    return {
      size: members.length,
      ensemble_fitness: fromMean(meanTermOf(members)),
      member_fitness: meanOn(scores, members),
      fitness_diversity: diversity.fitness,
      disagree_diversity: diversity.disagree,
    };
  };
  const solvedBy = (members: number[]): number => solvedCount(matrix, members) ?? 0;

  const runs: ComparisonRun[] = [];
  const solved: Comparison["solved"][number][] = [];
  const rows = sizes.map((size, done) => {
    plan.progress?.(done, sizes.length);
    const best = ranking.slice(0, size);
    const drawn = Array.from({ length: plan.repeats }, (_, i) =>
      randomEnsemble(pool, size, randomStream(plan.seed, "compare", size, i + 1), plan.distinct),
    );
    if (matrix.failed && isFeatured(size)) {
      solved.push({ size, elite: solvedBy(best), random_median: median(drawn.map(solvedBy)) });
    }
    const random = drawn.map((members, i) => Object.assign({ size, repeat: i + 1 }, describe(members)));
    runs.push(...random);
    return rowOfSize(describe(best), random, terms);
  });
  const lost = rows.filter((row) => row.versus_elite === "worse");
  warnOfRepeats(matrix, lost, plan);
  const featured = rows.filter(({ size }) => isFeatured(size));
  return { rows, runs, featured, individuals: ranking.map((algorithm) => scores[algorithm]), solved };
}

function defaultSizes(pool: number): number[] {
  if (pool <= SMALL_POOL) return Array.from({ length: pool - 1 }, (_, i) => i + 2);
  const largest = Math.min(pool, LARGEST_DEFAULT_SIZE);
  return Array.from({ length: Math.ceil(largest / SIZE_STEP) }, (_, i) =>
    Math.min(SIZE_STEP * (i + 1), largest),
  );
}

function rowOfSize(best: Omit<ComparisonRun, "repeat">, random: readonly ComparisonRun[], terms: Matrix) {
  const scores = random.map((run) => run.ensemble_fitness);
  const [low, lower, middle, upper, high] = [0, 0.25, 0.5, 0.75, 1].map((q) => quantile(scores, q));
  const copies = scores.map(() => best.ensemble_fitness);
  const { p, standing } = rankSumTest(scores, copies, terms);
  const ratio = (key: "fitness_diversity" | "disagree_diversity"): number | undefined => {
    const diversity = best[key];
    return diversity ? median(random.map((run) => run[key] ?? 0)) / diversity : undefined;
  };
  return {
    size: best.size,
    elite_fitness: best.ensemble_fitness,
    random_median: middle,
    p_value: p,
    versus_elite: standing,
    random_min: low,
    random_lower_quartile: lower,
    random_upper_quartile: upper,
    random_max: high,
    elite_member_fitness: best.member_fitness,
    random_member_fitness: median(random.map((run) => run.member_fitness)),
    elite_fitness_diversity: best.fitness_diversity,
    fitness_diversity_ratio: ratio("fitness_diversity"),
    elite_disagree_diversity: best.disagree_diversity,
    disagree_diversity_ratio: ratio("disagree_diversity"),
  };
}

/**
 * Gives the same as `ensembleScore`, but quickly for thousands of large ensembles. The algorithms are sorted
 * once for each instance, and an ensemble's best member is then among the first few.
 */
export function ensembleScorer(matrix: Matrix): (members: readonly number[]) => number {
  const [pool, count, sign] = [matrix.algorithms.length, matrix.instances.length, direction(matrix)];
  const column = new Float64Array(pool);
  const bestFirst = matrix.instances.map((_, instance) => {
    for (let a = 0; a < pool; a++) column[a] = sign * matrix.values[a * count + instance];
    return Int32Array.from([...column.keys()].sort((a, b) => column[b] - column[a]));
  });

  return (members) => {
    const isMember = new Uint8Array(pool);
    for (const member of members) isMember[member] = 1;
    let sum = 0;
    for (let instance = 0; instance < count; instance++) {
      const order = bestFirst[instance];
      let place = 0;
      while (!isMember[order[place]]) place++;
      sum += matrix.values[order[place] * count + instance];
    }
    return sum / count;
  };
}
