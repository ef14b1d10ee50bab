import { names, numbers, type OptionsOf, resolveOptions, wholeNumbers } from "../../core/declared-options.js";
import { InputError } from "../../core/errors.js";
import type { Progress } from "../../core/progress.js";
import type { Matrix } from "../../matrix/matrix.js";
import {
  bestSingle,
  checkSize,
  direction,
  ensembleScore,
  mean,
  type Outcomes,
  oracle,
  solvedCount,
} from "../means.js";
import { runTimesOf, type Schedule, withFullPenalties } from "../schedule/schedule.js";
import { SCORE_OPTIONS, type Scoring, scoringOf } from "../scoring.js";
import { WIN_OPTIONS, type WinOptions } from "../wins.js";
import {
  type Candidates,
  type Chosen,
  chooseMembers,
  METHOD_NAMES,
  type Method,
  memberTerms,
  type SizeGoal,
} from "./choose.js";
import {
  type CrossValidation,
  crossValidate,
  DEFAULT_FOLDS,
  type Folds,
  foldsOf,
} from "./cross-validation.js";

const DEFAULT_SIZE = 3;

export const SELECT_OPTIONS = {
  size: { argument: "<k>", help: `how many members (default: ${DEFAULT_SIZE})`, takes: wholeNumbers(1) },
  target: {
    argument: "<share>",
    help: "the fewest members that close this share of the gap from the best single algorithm to the oracle",
    takes: numbers("a share above 0 and up to 1, such as 0.99", (share) => share > 0 && share <= 1),
    conflicts: ["size"],
  },
  cores: {
    argument: "<n>",
    help: "choose which solvers each of n cores runs, in what order and for how long",
    takes: wholeNumbers(1),
    conflicts: ["size", "target", "method"],
  },
  method: {
    argument: "<name>",
    help: METHOD_NAMES.join(", "),
    takes: names(METHOD_NAMES),
    alsoTakes: ["function"],
    default: "exact",
  },
  timeLimit: {
    argument: "<s>",
    help: "seconds for the search, and for each fold's",
    takes: numbers("a number of seconds, 0 or more", (seconds) => seconds >= 0),
    default: 10,
  },
  folds: {
    argument: "[n]",
    help: `cross-validate on an ASlib scenario's own folds, else on n (default: ${DEFAULT_FOLDS})`,
    takes: wholeNumbers(2),
    alsoTakes: ["array"],
  },
  ...SCORE_OPTIONS,
} as const;

/** `tolerance` and `decimals` matter only to the methods that count wins. */
export interface SelectOptions
  extends Omit<OptionsOf<typeof SELECT_OPTIONS>, "method" | "folds">,
    WinOptions {
  /** A name, or a distance between two algorithms' values for the paper's Algorithm 1. */
  readonly method?: Method;
  /** Asks for cross-validation: a number of random folds, or each instance's own fold. */
  readonly folds?: Folds;
  /** The seed of the random folds. 1 by default. */
  readonly seed?: number;
  /** Ends the work early. The result is then the best ensemble so far, without cross-validation. */
  readonly signal?: AbortSignal;
  readonly progress?: Progress;
}

/** An ensemble and what is known of it. Scores are in the score's own unit: by default, means of the table's values. */
export interface Selection {
  readonly members: string[];
  /** With `cores`: each core's slices, in the order in which they run. */
  readonly schedule?: Schedule;
  /** With `cores`: whether the time limit or the signal cut the search short. */
  readonly stopped?: boolean;
  readonly score: number;
  /** No ensemble of this size scores better. For a schedule, it is the oracle's score. */
  readonly bound: number;
  /** Whether it is proved that none scores better than this one. */
  readonly optimal: boolean;
  readonly single_best: { readonly name: string; readonly score: number };
  readonly oracle: number;
  /** The share of the gap from the best single algorithm to the oracle that the ensemble closes. */
  readonly gap_closed: number;
  /** With a target: whether it is proved that no smaller ensemble reaches it. */
  readonly smallest?: boolean;
  /** Where runs can fail: how many instances each of these solves. */
  readonly solved?: { readonly ensemble: number; readonly single_best: number; readonly oracle: number };
  readonly cross_validation?: CrossValidation & { readonly gap_closed: number };
}

/** Chooses an ensemble, and cross-validates the choice if asked. */
export async function selectFrom(
  table: Outcomes,
  options: SelectOptions = {},
  scored?: Scoring,
): Promise<Selection> {
  const matrix = options.cores === undefined ? table : withFullPenalties(table);
  const scoring = scored ?? scoringOf(matrix, options);
  const { method, timeLimit, seed = 1, signal, progress } = resolveOptions(options, SELECT_OPTIONS);
  const rule = resolveOptions(options, WIN_OPTIONS);
  if (!Number.isInteger(seed)) throw new InputError(`the seed is ${seed}; expected a whole number`);
  const goal = goalOf(matrix, options);
  const folds = options.folds === undefined ? undefined : foldsOf(matrix, options.folds, seed);

  const pool = { matrix, scoring, rule, runs: options.cores === undefined ? undefined : runTimesOf(matrix) };
  const chooseFrom = (seen: Candidates, progress?: Progress): Promise<Chosen> =>
    chooseMembers(seen, goal, method, { since: performance.now(), seconds: timeLimit, signal, progress });
  const selection = selectionOf(pool, await chooseFrom(pool, progress));
  const tested = folds && (await crossValidate(pool, folds, chooseFrom, { signal, progress }));
  if (!tested) return selection;
  return { ...selection, cross_validation: { gap_closed: gapClosed(tested.score, selection), ...tested } };
}

function goalOf(matrix: Matrix, { size, target, cores, score = "mean" }: SelectOptions): SizeGoal {
  if (cores && score !== "mean")
    throw new InputError("a schedule is chosen by its mean time; leave out --score");
  if (size && target) throw new InputError("give a size or a target, not both");
  if (target) return { target };
  // An algorithm appears in a schedule once, so more cores than algorithms would be idle.
  const goal = { size: size ?? Math.min(cores ?? DEFAULT_SIZE, matrix.algorithms.length) };
  checkSize(matrix, goal.size);
  return goal;
}

function selectionOf(pool: Candidates, chosen: Chosen): Selection {
  const { matrix, scoring } = pool;
  const { members, schedule, stopped, leastRegret, optimal, smallest } = chosen;
  const team = memberTerms(pool, chosen);
  const { terms, fromMean } = scoring;
  const [single, everyone] = [bestSingle(terms), [...matrix.algorithms.keys()]];
  const oracleMean = ensembleScore(terms, everyone);
  const ends = {
    single_best: { name: matrix.algorithms[single], score: fromMean(ensembleScore(terms, [single])) },
    oracle: fromMean(oracleMean),
  };
  const score = fromMean(mean(oracle(team)));
  const solvedBy = (some: readonly number[]): number => solvedCount(matrix, some) ?? 0;
  return {
    members: members.map((member) => matrix.algorithms[member]),
    ...(schedule && { schedule, stopped }),
    score,
    bound: optimal ? score : fromMean(oracleMean - (direction(terms) * leastRegret) / terms.instances.length),
    optimal,
    ...ends,
    gap_closed: gapClosed(score, ends),
    ...(smallest !== undefined && { smallest }),
    ...(matrix.failed && {
      solved: {
        ensemble: schedule ? (solvedCount(team) ?? 0) : solvedBy(members),
        single_best: solvedBy([single]),
        oracle: solvedBy(everyone),
      },
    }),
  };
}

/** 0 at the best single algorithm and 1 at the oracle. Where these are one, there is nothing left to close. */
export function gapClosed(score: number, ends: Pick<Selection, "single_best" | "oracle">): number {
  const gap = ends.oracle - ends.single_best.score;
  return gap === 0 ? Number(score === ends.oracle) : 1 - (ends.oracle - score) / gap;
}
