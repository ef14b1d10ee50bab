import { setImmediate } from "node:timers/promises";
import { InputError } from "../../core/errors.js";
import type { Progress, Warn } from "../../core/progress.js";
import { randomIndex, randomStream } from "../../core/random.js";
import type { Matrix, Table } from "../../matrix/matrix.js";
import { greedyByGain } from "../gain.js";
import { mean, meanOn, onInstances, oracle } from "../means.js";
import type { Schedule } from "../schedule/schedule.js";
import { type Candidates, type Chosen, memberTerms } from "./choose.js";

export const DEFAULT_FOLDS = 10;

/** A number of folds to draw at random, or each instance's own fold. */
export type Folds = number | readonly number[];

/** How a way of choosing does on instances that it did not see. Each instance is held out once. */
export interface CrossValidation {
  readonly score: number;
  /** The same for choosing only the best single algorithm. */
  readonly single_best: number;
  /** The same for choosing as many members greedily, by gain. Beside a schedule, it is one member for each core. */
  readonly gain: number;
  /** In how many folds each algorithm was chosen, most often first. Those that never were are left out. */
  readonly chosen: readonly { algorithm: string; folds: number }[];
  readonly folds: readonly {
    instances: number;
    members: string[];
    schedule?: Schedule;
    score: number;
    optimal: boolean;
  }[];
}

/**
 * Scores each fold with members chosen on the others. The choice is handed a copy of the pool without the
 * fold, so it cannot learn from it. There is no result if the signal ends the work.
 */
export async function crossValidate(
  pool: Candidates,
  folds: readonly (readonly number[])[],
  choose: (training: Candidates) => Promise<Chosen>,
  { signal, progress }: { signal?: AbortSignal; progress?: Progress },
): Promise<CrossValidation | undefined> {
  const { terms, fromMean } = pool.scoring;
  const [byMethod, byGain, bySingle] = [0, 1, 2].map(() => new Float64Array(terms.instances.length));
  const timesChosen = terms.algorithms.map((algorithm) => ({ algorithm, folds: 0 }));
  const results = [];
  for (const fold of folds) {
    progress?.(results.length, folds.length, "folds");
    await setImmediate(); // This lets Ctrl-C through.
    if (signal?.aborted) return undefined;

    const training = withoutFold(pool, new Set(fold));
    const { members, schedule, optimal } = await choose(training);
    const greedy = greedyByGain(training.scoring.terms, (schedule ?? members).length);
    const holdOut = (heldOut: Float64Array, chosen: Pick<Chosen, "members" | "schedule">): void => {
      const best = oracle(memberTerms(pool, chosen));
      for (const instance of fold) heldOut[instance] = best[instance];
    };
    holdOut(byMethod, { members, schedule });
    holdOut(byGain, { members: greedy });
    holdOut(bySingle, { members: greedy.slice(0, 1) });
    for (const member of members) timesChosen[member].folds++;
    const names = members.map((member) => terms.algorithms[member]);
    results.push({
      instances: fold.length,
      members: names,
      ...(schedule && { schedule }),
      score: fromMean(meanOn(byMethod, fold)),
      optimal,
    });
  }
  if (signal?.aborted) return undefined;
  return {
    score: fromMean(mean(byMethod)),
    single_best: fromMean(mean(bySingle)),
    gain: fromMean(mean(byGain)),
    chosen: timesChosen.filter(({ folds }) => folds > 0).sort((a, b) => b.folds - a.folds),
    folds: results,
  };
}

/** A term depends on its own instance alone, so the terms that are kept carry nothing of the fold. */
function withoutFold({ matrix, scoring, rule, runs }: Candidates, fold: ReadonlySet<number>): Candidates {
  const kept = [...matrix.instances.keys()].filter((instance) => !fold.has(instance));
  const seen = onInstances(matrix, kept);
  const terms = scoring.terms === matrix ? seen : onInstances(scoring.terms, kept);
  return {
    matrix: seen,
    scoring: { ...scoring, terms },
    rule,
    runs: runs && { ...runs, ...onInstances(runs, kept) },
  };
}

/**
 * The table's own folds come first, so that results can be set beside published ones.
 * `true` asks for folds without saying how many.
 */
export function foldsFor(
  table: Table,
  { folds, warn }: { folds?: number | true; warn?: Warn },
): Folds | undefined {
  if (folds === undefined) return undefined;
  if (folds === true) return table.folds ?? DEFAULT_FOLDS;
  const [own, { length }] = [new Set(table.folds).size, table.instances];
  if (own > 0 && own !== folds) warn?.(`using the scenario's own ${own} folds, not ${folds}`);
  if (own === 0 && folds > length && length > 1)
    warn?.(`using ${length} folds, one for each ${table.words.instance}, not ${folds}`);
  return table.folds ?? folds;
}

/** The instances of each fold. No fold is empty, so there are never more folds than instances. */
export function foldsOf({ instances }: Matrix, folds: Folds, seed: number): number[][] {
  const labels = typeof folds === "number" ? deal(instances.length, folds, seed) : folds;
  if (!Array.isArray(labels) || labels.length !== instances.length || !labels.every(Number.isInteger)) {
    throw new InputError(
      `expected a number of folds, or a whole number for each of ${instances.length} instances`,
    );
  }
  const distinct = [...new Set(labels)].sort((a, b) => a - b);
  if (distinct.length < 2) throw new InputError("cross-validation needs instances in at least 2 folds");
  return distinct.map((label) => [...labels.keys()].filter((instance) => labels[instance] === label));
}

/** Deals the folds out evenly, in a random order (an inside-out shuffle). */
function deal(count: number, folds: number, seed: number): number[] {
  const random = randomStream(seed, "folds");
  const labels: number[] = [];
  for (let dealt = 0; dealt < count; dealt++) {
    const place = randomIndex(random, dealt + 1);
    labels[dealt] = labels[place];
    labels[place] = dealt % folds;
  }
  return labels;
}
