import { DECIMAL, ROW_OPTIONS, repeated, single } from "../columns/options.js";
import { names, numbers, ON_OR_OFF, type OptionsOf, resolveOptions } from "../core/declared-options.js";
import { InputError } from "../core/errors.js";
import type { Direction } from "../core/options.js";
import { checkOptions } from "../core/options.js";
import type { Warn } from "../core/progress.js";

export const DEFAULT_PAR = 10;

/** Solvers write such sizes for infinity, and their squares would overflow. */
export const HUGE = 1e100;

/** Their product stays far below the sizes that stand for infinity. */
const LARGEST_FACTOR = 1e50;

/** What the values of a table mean. */
export const VALUE_OPTIONS = {
  minimise: { help: "lower is better, as for times and costs", takes: ON_OR_OFF, aliases: ["minimize"] },
  cutoff: {
    argument: "<time>",
    help: "the time limit of a run, in the table's unit; implies --minimise",
    takes: numbers("a number above 0", (value) => value > 0 && value <= LARGEST_FACTOR),
  },
  par: {
    argument: "<factor>",
    help: `a failed run costs this many cutoffs (default: ${DEFAULT_PAR})`,
    takes: numbers("a number of 1 or more", (value) => value >= 1 && value <= LARGEST_FACTOR),
  },
  missing: {
    argument: "<policy>",
    help: "what to do with gaps: worst, drop, drop-algorithms",
    takes: names(["worst", "drop", "drop-algorithms"]),
  },
  measure: single("<name>", "the measure to read, or the name of the only one"),
  decimal: DECIMAL,
} as const;

/** What the rows and columns of a table are for. */
export const ROLE_OPTIONS = {
  instanceColumn: repeated("<name>", "the column that names the instance"),
  algorithmColumn: repeated("<name>", "the column that names the algorithm"),
  repetitionColumn: repeated("<name>", "the column that tells repeated runs apart"),
  average: { help: "rows of one instance and algorithm are repetitions", takes: ON_OR_OFF },
  statusColumn: repeated("<name>", "the column that says whether a run succeeded"),
  failed: repeated("<word>", "one more word or number that marks a failed run"),
  succeeded: repeated("<word>", "one more status that marks a success"),
  cutoffColumn: single("<name>", "the column of each run's own time limit"),
  columns: repeated("<pattern>", "the columns of a wide table that hold results"),
  firstNumber: repeated("<pattern>", "columns whose cells, such as 828/10, start with the result"),
  transpose: { help: "the rows of a wide table are the algorithms", takes: ON_OR_OFF },
  ...ROW_OPTIONS,
} as const;

export const READ_OPTIONS = { ...VALUE_OPTIONS, ...ROLE_OPTIONS };

/** What a table's files may leave open. With no direction, the table decides, or a cutoff implies it. */
export interface ReadOptions extends Direction, OptionsOf<typeof READ_OPTIONS> {
  /** Hears of skipped columns, filled gaps and the like. */
  readonly warn?: Warn;
}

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
  const typed = checkOptions(given, { ...READ_OPTIONS, warn: "function" }, { timeout: "write cutoff" });
  const options = resolveOptions(typed, READ_OPTIONS);
  const { minimise, cutoff, cutoffColumn } = options;
  if (cutoff !== undefined && cutoffColumn !== undefined) {
    throw new InputError("give --cutoff or --cutoff-column, not both");
  }
  if (hasCutoff(options) && minimise === false) {
    throw new InputError("--cutoff is for times, so it does not go with --maximise");
  }
  return options;
}
