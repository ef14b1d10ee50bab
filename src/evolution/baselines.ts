// What an evolved set is compared with.
import { greedyByGain } from "../ensembles/gain.js";
import { onInstances, oracle } from "../ensembles/means.js";
import { evaluate } from "../evaluation/evaluate.js";
import type { Problem } from "../instances/instance.js";
import type { Scorer } from "./scoring.js";
import { bestValues, type SetSize } from "./selection.js";

/** Each baseline's value on every instance, under its name. */
type Baselines = Record<string, Float64Array>;

/** The paper's heuristics. Their ensemble is chosen on the training instances, and is as large as the set. */
export async function offlineBaselines(
  problems: readonly Problem[],
  train: readonly number[],
  { size, threads, signal }: { size: SetSize; threads: number; signal?: AbortSignal },
): Promise<Baselines> {
  // A held-out instance may have the name of a training one, so they are numbered.
  const numbered = problems.map((problem, index) => ({ ...problem, name: `${index}` }));
  const matrix = await evaluate(numbered, { threads, signal });
  const pool = matrix.algorithms.length;
  const chosen = greedyByGain(onInstances(matrix, train), size === "auto" ? 10 : Math.min(size, pool));
  return {
    [`best ${chosen.length} of the paper's ${pool}`]: oracle(matrix, chosen),
    [`oracle of all ${pool}`]: oracle(matrix),
  };
}

export async function onlineBaselines(
  scorer: Scorer,
  all: number[],
  signal?: AbortSignal,
): Promise<Baselines> {
  const runs = Array.from({ length: 10 }, (_, squaresRun) => ({ squaresRun }));
  const [bestFit, squares, ...random] = await scorer.score([["-", 0, "rest"], ...runs], all, signal);
  return {
    "best fit": bestFit,
    "Sum of Squares": squares,
    "best of 10 runs with random ties": bestValues([bestFit, ...random]),
  };
}
