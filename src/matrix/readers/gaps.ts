import { InputError } from "../../core/errors.js";
import { someOf } from "../../rows/names.js";
import type { ReadOptions } from "../read-options.js";
import { type Grid, keepOnly } from "./grid.js";

/** Even in a hard competition, a smaller share of the runs fails. */
const MOST_FAILED = 0.8;

/** A grid that knows which way is better. */
export type Directed = Grid & { readonly minimise: boolean };

/** The last step for a table of any form. It fills the gaps with the worst value, or drops their instances or algorithms. */
export function settleGaps(grid: Directed, file: string, { missing, par, warn }: ReadOptions): Directed {
  const { algorithms, instances, values, words, minimise } = grid;
  if (par !== undefined && grid.penalty === undefined)
    warn?.(`${file}: --par multiplies the time limit, so it is ignored without --cutoff`);
  const failures = grid.cutoff === undefined ? 0 : (grid.failed?.reduce((sum, each) => sum + each, 0) ?? 0);
  if (failures > MOST_FAILED * values.length) {
    warn?.(
      `${file}: ${failures} of ${values.length} results failed; --cutoff must be in the unit of "${words.measure}"`,
    );
  }
  if (!values.includes(Number.NaN)) return grid;

  const gaps: number[] = [];
  let worst = grid.penalty ?? (minimise ? -Infinity : Infinity);
  for (const [cell, value] of values.entries()) {
    if (minimise ? value > worst : value < worst) worst = value;
    if (Number.isNaN(value)) gaps.push(cell);
  }
  if (!Number.isFinite(worst)) throw new InputError("the table has no values", { file });
  if (missing === "worst") {
    const failed = grid.failed ?? new Uint8Array(values.length);
    for (const cell of gaps) [values[cell], failed[cell]] = [worst, 1];
    warn?.(`${file}: filled ${gaps.length} of ${values.length} cells with the worst value, ${worst}`);
    return { ...grid, failed };
  }

  const [side, names, word] =
    missing === "drop"
      ? (["instances", instances, words.instance] as const)
      : (["algorithms", algorithms, words.algorithm] as const);
  const dropped = new Set(
    gaps.map((cell) => (missing === "drop" ? cell % instances.length : Math.floor(cell / instances.length))),
  );
  if (dropped.size === names.length)
    throw new InputError(`every ${word} has a gap, so none is left; try --missing worst`, { file });
  warn?.(
    `${file}: dropped ${dropped.size} of ${names.length} ${word}s: ${someOf(names.filter((_, index) => dropped.has(index)))}`,
  );
  return { ...keepOnly(grid, side, (_, index) => !dropped.has(index)), minimise };
}
