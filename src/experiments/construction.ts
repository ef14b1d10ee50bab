// The paper's section 7: runs every split of splits.ts, and sums them up as rows.

import { sampleStandardDeviation } from "simple-statistics";
import {
  lists,
  names,
  numbers,
  type OptionsOf,
  PATHS,
  resolveOptions,
  THREADS,
  wholeNumbers,
} from "../core/declared-options.js";
import { InputError } from "../core/errors.js";
import { checkLimit } from "../core/limits.js";
import { packageFile } from "../core/package.js";
import type { Hooks } from "../core/progress.js";
import { shareOut } from "../engine/share-out.js";
import { Threads } from "../engine/threads.js";
import { checkSize, mean, type Outcomes, oracle, runningScores } from "../ensembles/means.js";
import { SCORE_OPTIONS, type Scoring, scoringOf } from "../ensembles/scoring.js";
import { WIN_OPTIONS, winTest } from "../ensembles/wins.js";
import type { Matrix } from "../matrix/matrix.js";
import { checkEnoughAlgorithms, SAMPLING_OPTIONS, warnOfRepeats } from "./sampling.js";
import {
  type ConstructionPlan,
  ensembleMaker,
  GREEDY_METHODS,
  type GreedyMethod,
  type Split,
  splitRunner,
  type TestedMethod,
  trainingCount,
} from "./splits.js";
import { rankSumTest, standardError } from "./statistics.js";

/** A thread needs about this much memory: its own heap, and each metric's copy of the matrix. */
const THREAD_BYTES = { base: 60_000_000, perCell: 80 };

/** Threads are left unused rather than let their memory pass this, so that a small machine does not swap. */
const BYTES_FOR_THREADS = 450_000_000;

export const PAPER_MAX_SIZE = 100;

export const CONSTRUCT_OPTIONS = {
  metric: {
    argument: "<list>",
    help: `${GREEDY_METHODS.join(", ")}, or all; covariance and gain are beyond the paper`,
    takes: lists(names<GreedyMethod | "all">([...GREEDY_METHODS, "all"])),
    default: ["disagree"],
    manifestKey: "metrics",
  },
  train: {
    argument: "<list>",
    help: "shares of the instances to train on",
    takes: lists(numbers("a share between 0 and 1, such as 0.5 for 50%", (share) => share > 0 && share < 1)),
    default: [0.5],
  },
  ...SAMPLING_OPTIONS,
  maxSize: {
    argument: "<n>",
    help: `the largest ensemble (default: ${PAPER_MAX_SIZE}, or a smaller pool's size)`,
    takes: wholeNumbers(2),
  },
  oracle: {
    argument: "<file>",
    help: "a CSV of each instance's known best value, to judge wins by",
    takes: PATHS,
    alsoTakes: ["array"],
    manifestKey: "oracle_sha256",
  },
  ...SCORE_OPTIONS,
  ...WIN_OPTIONS,
} as const;

export interface ConstructOptions
  extends Omit<OptionsOf<typeof CONSTRUCT_OPTIONS>, "oracle">,
    Omit<Hooks, "signal"> {
  /** Known optima or bounds, one for each instance, to judge wins by. */
  readonly oracle?: readonly number[];
  readonly seed?: number;
  readonly threads?: number;
}

export type Construction = Awaited<ReturnType<typeof runConstruction>>;

export type ConstructionRow = Construction["rows"][number];

/** Settles what the options leave to the table, and warns of known values that do not seem to fit it. */
export function planConstruction(matrix: Matrix, options: ConstructOptions): ConstructionPlan {
  const { metric, warn, progress, ...settled } = { seed: 1, ...resolveOptions(options, CONSTRUCT_OPTIONS) };
  const [known, count] = [options.oracle, matrix.instances.length];
  if (known && !(known.length === count && known.every(Number.isFinite)))
    throw new InputError(`the oracle needs a finite value for each of the ${count} instances`);
  const [best, reaches] = [oracle(matrix), winTest(matrix, options)];
  const beaten = known?.filter((value, instance) => !reaches(value, best[instance])).length;
  if (beaten) warn?.(`the pool beats ${beaten} of the oracle's values; to beat one counts as a win`);
  if (known?.every((value, instance) => !reaches(best[instance], value)))
    warn?.("nothing reaches any of the oracle's values; check their unit, or give --tolerance");

  let methods = metric.filter((method) => method !== "all");
  if (metric.includes("all")) {
    const hasZero = (known ?? best).includes(0);
    if (hasZero)
      warn?.("leaving out the metric relative: it divides by the best value, which is 0 somewhere");
    methods = GREEDY_METHODS.filter((method) => !hasZero || method !== "relative");
  }
  const maxSize = options.maxSize ?? Math.min(PAPER_MAX_SIZE, matrix.algorithms.length);
  return { ...settled, methods, maxSize };
}

/** Builds ensembles on training instances, and scores them on the others. */
export async function runConstruction(
  matrix: Outcomes,
  plan: ConstructionPlan,
  options: ConstructOptions = {},
) {
  checkEnoughAlgorithms(matrix);
  checkSize(matrix, plan.maxSize);
  for (const trainShare of plan.train) trainingCount(matrix, trainShare);
  const methods: TestedMethod[] = [...plan.methods, "random"];
  const scores = methods.length * plan.train.length * plan.repeats * plan.maxSize;
  checkLimit("test scores (methods × shares × repeats × sizes)", scores);

  const scoring = scoringOf(matrix, plan);
  const ensembles = buildOnAll(matrix, plan, scoring);
  const splits = await runSplits(matrix, plan, options);
  const groups = plan.train.map((share) => splits.filter(({ trainShare }) => trainShare === share));
  const rows = methods.flatMap((method) =>
    groups.flatMap((group) => rowsOfMethod(group, method, scoring.terms)),
  );
  const lost = rows.filter((row) => row.versus_random === "better");
  warnOfRepeats(matrix, lost, options);
  return {
    plan,
    /** The members of the ensembles that were built on all the instances. */
    ensembles,
    /** Each method's test scores at each share and size, over all the splits. */
    rows,
    /** The test score on each split. */
    runs: methods.flatMap((metric) =>
      splits.flatMap(({ trainShare: train_share, repeat, curves }) =>
        curves[metric].slice(1).map((fitness, i) => ({ metric, train_share, repeat, size: i + 2, fitness })),
      ),
    ),
    /** Mean test scores of the best algorithm on the training instances, and of the oracle. */
    references: groups.map((group) => ({
      train_share: group[0].trainShare,
      single_best: mean(group.map(({ singleBest }) => singleBest)),
      oracle: mean(group.map(({ oracle }) => oracle)),
    })),
  };
}

/** The row for a method, a share and a size that were run. */
export function rowAt({ rows }: Construction, method: TestedMethod, trainShare: number, size: number) {
  const row = rows.find(
    (each) => each.size === size && each.metric === method && each.train_share === trainShare,
  );
  if (!row) throw new RangeError(`${method} was not run at share ${trainShare} and size ${size}`);
  return row;
}

function buildOnAll(matrix: Matrix, plan: ConstructionPlan, scoring: Scoring) {
  const { ensembles } = ensembleMaker(matrix, plan, scoring)([...matrix.instances.keys()]);
  return ensembles.flatMap((members, method) =>
    runningScores(scoring.terms, members).map((term, i) => ({
      metric: plan.methods[method],
      position: i + 1,
      heuristic: matrix.algorithms[members[i]],
      ensemble_fitness: scoring.fromMean(term),
    })),
  );
}

/** Runs every repeat, on this thread and others. The results do not depend on which ran where. */
async function runSplits(matrix: Outcomes, plan: ConstructionPlan, options: ConstructOptions) {
  const { threads } = resolveOptions(options, { threads: THREADS });
  const affordable = BYTES_FOR_THREADS / (THREAD_BYTES.base + THREAD_BYTES.perCell * matrix.values.length);
  const tasks = Array.from({ length: plan.repeats }, (_, i) => ({ name: `repeat ${i + 1}`, repeat: i + 1 }));
  const script = packageFile("dist/experiments/split-thread.js");
  const [run, repeats] = [splitRunner(matrix, plan), [] as Split[][]];
  await shareOut(new Threads<(typeof tasks)[number], Split[]>(script, { matrix, plan }), {
    tasks,
    threads: Math.min(threads, 1 + Math.floor(affordable)),
    perform: ({ repeat }) => run(repeat),
    deliver(_, results) {
      repeats.push(...results);
      options.progress?.(repeats.length, plan.repeats);
    },
  });
  return repeats.flat().sort((a, b) => a.trainShare - b.trainShare || a.repeat - b.repeat);
}

/** A row for each size of one method. `p_vs_largest` tests it against the same method's largest ensemble. */
function rowsOfMethod(splits: readonly Split[], method: TestedMethod, terms: Matrix) {
  const sample = (of: TestedMethod, size: number): number[] =>
    splits.map(({ curves }) => curves[of][size - 1]);
  const largest = splits[0].curves[method].length;
  return Array.from({ length: largest - 1 }, (_, i) => {
    const size = i + 2;
    const scores = sample(method, size);
    const test = method === "random" ? undefined : rankSumTest(scores, sample("random", size), terms);
    return {
      metric: method,
      train_share: splits[0].trainShare,
      size,
      mean_fitness: mean(scores),
      sd: sampleStandardDeviation(scores),
      p_vs_random: test?.p,
      standard_error: standardError(scores),
      versus_random: test?.standing,
      p_vs_largest: rankSumTest(scores, sample(method, largest), terms).p,
    };
  });
}
