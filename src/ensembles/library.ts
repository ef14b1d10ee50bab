// The public functions of this folder. They check what a program passes in, and work on a copy of it.
import { InputError } from "../core/errors.js";
import { checkLimit } from "../core/limits.js";
import { checkOptions, type Direction, type OptionTypes, warnerOf } from "../core/options.js";
import { HOOKS, type Hooks } from "../core/progress.js";
import type { Matrix } from "../matrix/matrix.js";
import { DEFAULT_PAR } from "../matrix/read-options.js";
import { CONTRIBUTION_OPTIONS, type Contribution, contributionsOf } from "./contributions.js";
import type { Outcomes } from "./means.js";
import { ALL_METRICS } from "./metrics.js";
import { LARGEST_VALUE, type ScoreOptions, takesShift } from "./scoring.js";
import { SELECT_OPTIONS, type Selection, type SelectOptions, selectFrom } from "./selection/select.js";
import { WIN_OPTIONS, type WinOptions } from "./wins.js";

/** Results as a plain array: one row for each instance, with one value for each algorithm. */
export type Rows = readonly ArrayLike<number>[];

/**
 * What plain rows cannot say for themselves. By default higher values are better. A matrix, as `evaluate` and
 * `readTable` give, brings all this with it, and options that disagree with it are ignored, with a warning.
 */
export interface RowOptions extends Direction, Pick<Hooks, "warn"> {
  /** The algorithms' names. By default they are the column numbers: "0", "1" and so on. */
  readonly names?: readonly string[];
  /** The time limit of a run. Lower is then better, and a value at or above the limit is a failed run. */
  readonly cutoff?: number;
  /** A failed run costs this many times the cutoff. 10 by default. */
  readonly par?: number;
}

const ROW_TYPES = {
  names: "strings",
  minimise: "boolean",
  cutoff: "number",
  par: "number",
  warn: "function",
} as const;

/** Options of `readTable` that would leave out or turn round some of the rows. */
const FOR_FILES = Object.fromEntries(
  ["transpose", "exclude", "where", "columns"].map((key) => [
    key,
    "give it to readTable, or change the rows",
  ]),
);

/**
 * Chooses the algorithms that do best together, when each instance gets the best of their values.
 *
 * @param table One row for each instance with a number for each algorithm, or what `readTable` or `evaluate` gives.
 * @param options The `size`, `target` or `cores`, the `method`, the `score` and any `folds`; for rows, which way is better.
 * @returns The members, their score, and whether it is proved that no ensemble of that size does better.
 * @throws InputError if the table or an option cannot be used.
 * @example
 * const seconds = [[1, 10, 4], [10, 1, 4]];
 * const best = await select(seconds, { names: ["a", "b", "c"], minimise: true, size: 2 });
 * best.members; // ["a", "b"]
 */
export async function select(table: Rows | Matrix, options?: RowOptions & SelectOptions): Promise<Selection> {
  const namesMetric = ALL_METRICS.some((metric) => metric === Reflect.get(Object(options), "metric"));
  const advice = { k: "write size", ...(namesMetric && { metric: "write method" }) };
  const types = { ...SELECT_OPTIONS, ...WIN_OPTIONS, ...HOOKS, seed: "number" } as const;
  return selectFrom(...checkedInput(table, options, types, advice));
}

/**
 * Says what each algorithm brings to the pool.
 *
 * @param table As for `select`.
 * @param options The `score`, and a `tolerance` or `decimals` for wins; for rows, which way is better.
 * @returns For each algorithm in order, its score alone, wins, marginal contribution and Shapley value.
 * @throws InputError if the table or an option cannot be used.
 * @example
 * contributions([[1, 10, 4], [10, 1, 4]], { minimise: true }).map((row) => row.wins); // [1, 1, 0]
 */
export function contributions(
  table: Rows | Matrix,
  options?: RowOptions & ScoreOptions & WinOptions,
): Contribution[] {
  return contributionsOf(...checkedInput(table, options, CONTRIBUTION_OPTIONS));
}

/** A copy of the table, and the options that apply to it. The other parameters are those of `checkOptions`. */
export function checkedInput<Options extends RowOptions & SelectOptions>(
  table: Rows | Matrix,
  given: Options | undefined,
  types: OptionTypes,
  advice: Readonly<Record<string, string>> = {},
): [Outcomes, Options] {
  const checked = checkOptions(
    given,
    { ...ROW_TYPES, ...types },
    { ...(!isMatrix(table) && FOR_FILES), ...advice },
  );
  const options = { ...checked, warn: warnerOf(checked) };
  const ignore = (name: keyof Options & string, isRuledOut: unknown, why: string): void => {
    if (options[name] === undefined || !isRuledOut) return;
    options.warn(`the option ${name} is ignored: ${why}`);
    Reflect.deleteProperty(options, name);
  };

  const { names, minimise, cutoff = Number.NaN, par = DEFAULT_PAR } = options;
  const own = isMatrix(table) ? fromMatrix(table) : undefined;
  if (own) {
    // One object of options may serve both `readTable` and `select`, so those that agree draw no warning.
    const why = "this matrix has its own, so give it to readTable";
    const isPenalty = !own.failed?.includes(1) || own.values.includes(par * (own.cutoff ?? Number.NaN));
    ignore("names", JSON.stringify(names) !== JSON.stringify(own.algorithms), why);
    ignore("minimise", minimise !== own.minimise, why);
    ignore("cutoff", cutoff !== own.cutoff, why);
    ignore("par", !(own.failed && isPenalty), why);
  } else {
    ignore("cutoff", !(cutoff > 0 && isInRange(cutoff)), `${cutoff} is not a positive, finite time`);
    ignore("cutoff", minimise === false, "it is for times, but higher values are said to be better");
    ignore("par", options.cutoff === undefined, "it multiplies the time limit, so give cutoff too");
    ignore("par", !(par >= 1 && isInRange(par * cutoff)), `${par} is not a finite factor of 1 or more`);
  }
  const matrix = own ?? fromRows(table as Rows, options);

  const { size, target, method, score = "mean", shift, tolerance } = options;
  const isPlain = (size ?? target ?? method) === undefined && score === "mean";
  const forCores = "a schedule needs times with a cutoff, and takes no size, target, method or score";
  ignore("cores", !(isPlain && matrix.cutoff), forCores);
  ignore("shift", shift && !takesShift(score), "it goes only with the scores geomean and ratio");
  ignore("decimals", tolerance, "a tolerance is given too");
  return [matrix, options];
}

function isMatrix(table: Rows | Matrix): table is Matrix {
  return (table as Matrix | undefined)?.values instanceof Float64Array;
}

function fromMatrix(matrix: Outcomes): Outcomes {
  const { algorithms, instances, values, minimise, failed, cutoff, words } = matrix;
  if (!Array.isArray(algorithms) || !Array.isArray(instances) || typeof minimise !== "boolean") {
    throw new InputError("a matrix needs arrays of algorithms and instances, and minimise as true or false");
  }
  if (algorithms.length === 0 || instances.length === 0) {
    throw new InputError(`the matrix has no ${instances.length === 0 ? "instances" : "algorithms"}`);
  }
  checkNames(algorithms);
  if (values.length !== algorithms.length * instances.length || !values.every(isInRange)) {
    throw new InputError(
      `a matrix needs one finite value for each algorithm on each instance, within ±${LARGEST_VALUE}`,
    );
  }
  if (failed && !(failed instanceof Uint8Array && failed.length === values.length)) {
    throw new InputError("a matrix's failed must be a Uint8Array with an entry for each value");
  }
  return {
    algorithms: [...algorithms],
    instances: [...instances],
    values: values.slice(),
    minimise,
    failed: failed?.slice(),
    cutoff,
    words,
  };
}

function fromRows(rows: Rows, options: RowOptions): Outcomes {
  if (!Array.isArray(rows) || !(rows[0]?.length > 0)) {
    throw new InputError("expected an array of rows, each with one number for every algorithm");
  }
  const { cutoff, par = DEFAULT_PAR, minimise = cutoff !== undefined } = options;
  const names = [...(options.names ?? Array.from(rows[0], (_, column) => String(column)))];
  checkNames(names);
  checkLimit("cells in a matrix", rows.length * names.length);

  const values = new Float64Array(rows.length * names.length);
  const failed = cutoff === undefined ? undefined : new Uint8Array(values.length);
  for (const [instance, row] of rows.entries()) {
    if (row?.length !== names.length) {
      throw new InputError(`rows[${instance}] has ${row?.length ?? "no"} values; expected ${names.length}`);
    }
    for (let algorithm = 0; algorithm < names.length; algorithm++) {
      const cell = algorithm * rows.length + instance;
      let value = row[algorithm];
      if (failed && cutoff && typeof value === "number" && value >= cutoff)
        [failed[cell], value] = [1, par * cutoff];
      if (!isInRange(value)) {
        const found = typeof value === "string" ? `"${value}"` : String(value);
        throw new InputError(
          `rows[${instance}][${algorithm}] is ${found}; expected a number within ±${LARGEST_VALUE}`,
        );
      }
      values[cell] = value;
    }
  }
  const instances = rows.map((_, instance) => String(instance));
  return { algorithms: names, instances, values, minimise, failed, cutoff, par };
}

function isInRange(value: unknown): boolean {
  return typeof value === "number" && Math.abs(value) <= LARGEST_VALUE;
}

function checkNames(names: readonly unknown[]): void {
  if (names.every((name) => typeof name === "string") && new Set(names).size === names.length) return;
  throw new InputError("expected the algorithms' names to be strings that all differ");
}
