// The public functions of this folder: the paper's two experiments, on any table.
import { THREADS } from "../core/declared-options.js";
import { checkedInput, type RowOptions, type Rows } from "../ensembles/library.js";
import type { Matrix } from "../matrix/matrix.js";
import { COMPARE_OPTIONS, type CompareOptions, type Comparison, runComparison } from "./comparison.js";
import {
  CONSTRUCT_OPTIONS,
  type Construction,
  type ConstructOptions,
  planConstruction,
  runConstruction,
} from "./construction.js";

const SEEDED = { seed: "number", progress: "function" } as const;

/**
 * The paper's section 7: builds ensembles on some of the instances, and scores them on the others.
 *
 * @param table As for `select`.
 * @param options Those of the command, such as `metric`, `train` and `maxSize`. `oracle` is a value for each instance.
 * @returns The rows of construction.csv (`rows`), construction-runs.csv (`runs`) and ensembles.csv (`ensembles`),
 * and the test scores of the best single algorithm and the oracle (`references`).
 * @throws InputError if the table or an option cannot be used.
 */
export async function construct(
  table: Rows | Matrix,
  options?: RowOptions & ConstructOptions,
): Promise<Omit<Construction, "plan">> {
  const types = { ...CONSTRUCT_OPTIONS, ...SEEDED, threads: THREADS };
  const [matrix, checked] = checkedInput(table, options, types);
  const { plan, ...results } = await runConstruction(matrix, planConstruction(matrix, checked), checked);
  return results;
}

/**
 * The paper's section 6: sets random ensembles against the elite, which holds the best individuals.
 *
 * @param table As for `select`.
 * @param options Those of the command, such as `sizes`, `repeats` and `distinct`.
 * @returns The rows of comparison.csv (`rows`) and comparison-runs.csv (`runs`).
 * @throws InputError if the table or an option cannot be used.
 */
export function compare(
  table: Rows | Matrix,
  options?: RowOptions & CompareOptions,
): Pick<Comparison, "rows" | "runs"> {
  const { rows, runs } = runComparison(...checkedInput(table, options, { ...COMPARE_OPTIONS, ...SEEDED }));
  return { rows, runs };
}
