// One split of section 7: build each ensemble on the training instances, and score it on the others.
import { InputError } from "../core/errors.js";
import { randomStream } from "../core/random.js";
import { diverseMethod } from "../ensembles/diverse.js";
import { greedyByGain } from "../ensembles/gain.js";
import { bestSingle, meanOn, type Outcomes, onInstances, oracle, runningScores } from "../ensembles/means.js";
import { ALL_METRICS, type MetricName } from "../ensembles/metrics.js";
import { type ScoreOptions, type Scoring, scoringOf } from "../ensembles/scoring.js";
import type { WinRule } from "../ensembles/wins.js";
import type { Matrix } from "../matrix/matrix.js";
import { randomEnsemble, shuffled } from "./sampling.js";

/** A way to add members one at a time: Algorithm 1 with a metric or, beyond the paper, by gain. */
export type GreedyMethod = MetricName | "gain";

export type TestedMethod = GreedyMethod | "random";

export const GREEDY_METHODS: readonly GreedyMethod[] = [...ALL_METRICS, "gain"];

/** All that decides the results of section 7. It is plain data, so it can go to a thread. */
export interface ConstructionPlan extends WinRule, ScoreOptions {
  readonly methods: readonly GreedyMethod[];
  /** The shares of the instances to train on. */
  readonly train: readonly number[];
  /** Splits for each share. */
  readonly repeats: number;
  readonly maxSize: number;
  /** Whether random members are drawn without replacement. */
  readonly distinct?: boolean;
  readonly seed: number;
}

/** The scores on the test instances of one split, in the score's own unit. */
export interface Split {
  readonly trainShare: number;
  readonly repeat: number;
  /** Each method's score at size 1, size 2 and so on. */
  readonly curves: Readonly<Record<string, readonly number[]>>;
  /** The score of the algorithm that was best on the training instances. */
  readonly singleBest: number;
  readonly oracle: number;
}

/**
 * Returns a function that runs one repeat: it shuffles the instances, and each share trains on the first so many.
 * A larger training set thus extends a smaller one, and most of the distances carry over.
 */
export function splitRunner(matrix: Outcomes, plan: ConstructionPlan): (repeat: number) => Split[] {
  const scoring = scoringOf(matrix, plan);
  const { terms, fromMean } = scoring;
  const build = ensembleMaker(matrix, plan, scoring);
  const oracleTerms = plan.oracle ? scoring.termsOf(plan.oracle) : oracle(terms);
  const trainShares = plan.train.toSorted((a, b) => a - b);
  return (repeat) => {
    const order = shuffled(matrix.instances.length, randomStream(plan.seed, "split", repeat));
    return trainShares.map((trainShare) => {
      const count = trainingCount(matrix, trainShare);
      const [train, test] = [order.slice(0, count), order.slice(count)];
      const { best, ensembles } = build(train);
      const draws = randomStream(plan.seed, "random", trainShare, repeat);
      const random = randomEnsemble(matrix.algorithms.length, plan.maxSize, draws, plan.distinct);
      const testScores = (members: number[]): number[] => runningScores(terms, members, test).map(fromMean);
      const greedy = plan.methods.map((method, at) => [method, testScores(ensembles[at])]);
      return {
        trainShare,
        repeat,
        curves: { ...Object.fromEntries(greedy), random: testScores(random) },
        singleBest: testScores([best])[0],
        oracle: fromMean(meanOn(oracleTerms, test)),
      };
    });
  };
}

/** Returns a function that finds the best algorithm and each method's ensemble from the given instances alone. */
export function ensembleMaker(
  matrix: Matrix,
  plan: ConstructionPlan,
  { terms }: Scoring,
): (train: readonly number[]) => { best: number; ensembles: number[][] } {
  const diverse = plan.methods.map((name) =>
    name === "gain" ? undefined : diverseMethod(matrix, name, plan),
  );
  return (train) => {
    const inOrder = train.toSorted((a, b) => a - b); // Memory is quicker to read in order.
    const best = bestSingle(terms, inOrder);
    const ensembles = diverse.map((algorithm1) =>
      algorithm1
        ? algorithm1(train, best, plan.maxSize)
        : greedyByGain(onInstances(terms, inOrder), plan.maxSize),
    );
    return { best, ensembles };
  };
}

/** How many instances a share trains on. Both sides of the split need at least one. */
export function trainingCount({ instances }: Matrix, trainShare: number): number {
  const count = Math.round(trainShare * instances.length);
  if (count >= 1 && count < instances.length) return count;
  const cure = instances.length > 1 ? "choose another --train" : "a split needs two";
  const side = count < 1 ? "train" : "test";
  throw new InputError(
    `a share of ${trainShare} leaves none of ${instances.length} instances to ${side} on; ${cure}`,
  );
}
