import { NAMES, ROW_OPTIONS, type RowOptions } from "../columns/reshape.js";
import { checkChoice, InputError } from "../core/errors.js";
import { checkOptions, type Direction, type OptionTypes } from "../core/options.js";
import type { Warn } from "../core/progress.js";
import type { Names } from "../rows/names.js";
import { DECIMAL_MARKS, type DecimalMark } from "../rows/numbers.js";

export const GAP_POLICIES = ["worst", "drop", "drop-algorithms"] as const;

export const DEFAULT_PAR = 10;

/** Solvers write such sizes for infinity, and their squares would overflow. */
export const HUGE = 1e100;

/** Their product stays far below the sizes that stand for infinity. */
const LARGEST_FACTOR = 1e50;

/**
 * What a table's files may leave open. A column is given by its heading, or by its number from 1. If no direction
 * is given, the table decides, or a cutoff implies it; else higher is better.
 */
export interface ReadOptions extends Direction, RowOptions {
  /** The time limit of a run, in the table's unit. */
  readonly cutoff?: number;
  /** A failed run costs this many times the cutoff. The default is 10. */
  readonly par?: number;
  /** Gives a gap the worst value in the table, or drops its instance or its algorithm. Left out, gaps are refused. */
  readonly missing?: (typeof GAP_POLICIES)[number];
  /** Picks the measure of a table that has several, and names that of a table that names none. */
  readonly measure?: string;
  /** Settles whether 1,200 is 1200 or 1.2. */
  readonly decimal?: DecimalMark;
  /** The columns that name the instance. Several are joined by `/`. */
  readonly instanceColumn?: Names;
  /** The same for the algorithm. */
  readonly algorithmColumn?: Names;
  /** The columns that tell apart the runs to be averaged. */
  readonly repetitionColumn?: Names;
  /** Takes all rows with the same instance and algorithm as repetitions. */
  readonly average?: boolean;
  /** The columns that say whether a run succeeded. */
  readonly statusColumn?: Names;
  /** More words or numbers that mark a failed run, in a status or in place of a value. */
  readonly failed?: Names;
  /** More statuses that mark a run that succeeded. */
  readonly succeeded?: Names;
  /** The column of each run's own time limit, in place of `cutoff`. */
  readonly cutoffColumn?: string;
  /** Patterns for the columns of a wide table that hold results. */
  readonly columns?: Names;
  /** Patterns for the columns in which only the first number of a cell counts, as 828 does in `828/10`. */
  readonly firstNumber?: Names;
  /** Whether the rows of a wide table are the algorithms. */
  readonly transpose?: boolean;
  /** Hears of skipped columns, filled gaps and the like. */
  readonly warn?: Warn;
}

/** Each option's type, in the order of a manifest. */
export const READ_OPTIONS = {
  minimise: "boolean",
  cutoff: "number",
  par: "number",
  missing: "string",
  measure: "string",
  decimal: "string",
  instanceColumn: NAMES,
  algorithmColumn: NAMES,
  repetitionColumn: NAMES,
  average: "boolean",
  statusColumn: NAMES,
  failed: NAMES,
  succeeded: NAMES,
  cutoffColumn: "string",
  columns: NAMES,
  firstNumber: NAMES,
  transpose: "boolean",
  ...ROW_OPTIONS,
  warn: "function",
} as const satisfies OptionTypes<ReadOptions>;

export function hasCutoff({ cutoff, cutoffColumn }: ReadOptions): boolean {
  return cutoff !== undefined || cutoffColumn !== undefined;
}

/** What a failed run costs, if there is a cutoff. */
export function penaltyOf({ cutoff, par = DEFAULT_PAR }: ReadOptions): number | undefined {
  return cutoff === undefined ? undefined : par * cutoff;
}

/** What a failed run is worth where no cutoff says: worse than the worst success, and of the same sign if it can be. */
export function failureValue(worst: number, minimise: boolean): number {
  if (worst === 0) return minimise ? 1 : -1;
  return worst > 0 === minimise ? 2 * worst : worst / 2;
}

/** Returns the options with the direction, however it was spelt, in `minimise`. */
export function checkReadOptions(given?: ReadOptions): ReadOptions {
  const options = checkOptions<ReadOptions>(given, READ_OPTIONS, { timeout: "write cutoff" });
  const { minimise, cutoff, cutoffColumn, par, missing, decimal } = options;
  if (missing !== undefined) checkChoice("--missing policy", missing, GAP_POLICIES);
  if (decimal !== undefined) checkChoice("--decimal mark", decimal, DECIMAL_MARKS);
  if (cutoff !== undefined && !(cutoff > 0 && cutoff <= LARGEST_FACTOR)) {
    throw new InputError(`--cutoff must be a positive time, not ${cutoff}`);
  }
  if (par !== undefined && !(par >= 1 && par <= LARGEST_FACTOR)) {
    throw new InputError(`--par must be a factor of 1 or more, not ${par}`);
  }
  if (cutoff !== undefined && cutoffColumn !== undefined) {
    throw new InputError("give --cutoff or --cutoff-column, not both");
  }
  if (hasCutoff(options) && minimise === false) {
    throw new InputError("--cutoff is for times, so it does not go with --maximise");
  }
  return options;
}
