import { numbers, type OptionsOf, wholeNumbers } from "../core/declared-options.js";
import type { Matrix } from "../matrix/matrix.js";
import { direction, mapValues, oracle } from "./means.js";

/** When a value counts as reaching the best one. By default it must equal it. */
export const WIN_OPTIONS = {
  tolerance: {
    argument: "<t>",
    help: "a value this near the best also wins",
    takes: numbers("a number of 0 or more", (tolerance) => tolerance >= 0 && tolerance < Infinity),
    default: 0,
  },
  decimals: {
    argument: "<n>",
    help: "a value wins if it equals the best once both are rounded to n decimals",
    takes: wholeNumbers(0, 15), // A double holds no more.
    conflicts: ["tolerance"],
  },
};

export type WinOptions = OptionsOf<typeof WIN_OPTIONS>;

export interface WinRule extends WinOptions {
  /** Known optima or bounds, one for each instance, in place of the pool's best values. */
  readonly oracle?: ArrayLike<number>;
}

/** Returns a test of whether a value reaches the best one. To beat a known bound is a win too. */
export function winTest(
  matrix: Pick<Matrix, "minimise">,
  { tolerance = 0, decimals }: WinOptions = {},
): (value: number, best: number) => boolean {
  const sign = direction(matrix);
  if (decimals === undefined) return (value, best) => sign * (best - value) <= tolerance;
  const scale = 10 ** decimals;
  return (value, best) => sign * (rounded(best * scale) - rounded(value * scale)) <= 0;
}

/** Halves go to the even neighbour, as in NumPy and R. */
function rounded(value: number): number {
  const nearest = Math.round(value);
  return nearest - value === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

/** 1 where an algorithm reaches the oracle, else 0. */
export function wins(matrix: Matrix, rule: WinRule = {}): Matrix {
  const [best, isWin] = [rule.oracle ?? oracle(matrix), winTest(matrix, rule)];
  return mapValues(matrix, (value, instance) => Number(isWin(value, best[instance])));
}
