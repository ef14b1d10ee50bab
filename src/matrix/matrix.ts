import type { Question } from "../core/questions.js";
import type { SuiteName } from "../io/manifest.js";
import type { SkippedRows } from "../rows/sheet.js";

/** How every algorithm did on every instance. */
export interface Matrix {
  readonly algorithms: readonly string[];
  readonly instances: readonly string[];
  /** Finite values in the table's own unit, one algorithm after another: see `valuesOf`. */
  readonly values: Float64Array;
  /** Whether lower values are better. */
  readonly minimise: boolean;
}

/** A matrix with what its files say about it. */
export interface Table extends Matrix {
  /** The table's own words, for labels: "heuristic" and "fitness", or "solver" and "PAR10 runtime (s)". */
  readonly words: { readonly algorithm: string; readonly instance: string; readonly measure: string };
  readonly suite: SuiteName;
  readonly sha256: string;
  /** The options of the `evaluate` run that made it, if one did. */
  readonly madeWith?: Readonly<Record<string, unknown>>;
  /** Each instance's cross-validation fold, counted from 0, if the table brings its own. */
  readonly folds?: readonly number[];
  /**
   * Laid out as `values`: 1 where a run failed in any repetition, or a gap was given the worst value. It is left
   * out where runs cannot fail.
   */
  readonly failed?: Uint8Array;
  /** The time limit of a run, in the table's unit. Where runs have limits of their own, it is the largest. */
  readonly cutoff?: number;
  /** How the file was read, unless it is a matrix of `evaluate`. */
  readonly readAs?: ReadAs;
  /** What the file left open. The values are those of the likeliest reading. */
  readonly questions?: readonly Question[];
  /** What `warn` was told while it was read. */
  readonly warnings?: readonly string[];
}

/** The role that each column of a file was given, by its heading. */
export interface ReadAs {
  /** Such as "delimited text" or "ASlib scenario". */
  readonly form: string;
  /** What one row of the file stands for. */
  readonly rows: "runs" | "instances" | "algorithms";
  readonly instance?: readonly string[];
  readonly algorithm?: readonly string[];
  /** The columns that tell apart the runs that were averaged. */
  readonly repetition?: readonly string[];
  /** The column of values, where all are in one. */
  readonly value?: string;
  readonly status?: readonly string[];
  readonly cutoff?: string;
  /** The columns that have no bearing on the table. */
  readonly ignored?: readonly string[];
  /** The algorithms and instances that were left out. */
  readonly excluded?: readonly string[];
  readonly unit?: string;
  /** With the skipped ones, they add up to the rows of the table, less its header. */
  readonly rows_read?: number;
  readonly rows_skipped?: readonly SkippedRows[];
}

/** One algorithm's value on each instance. It is a view, not a copy. */
export function valuesOf(matrix: Matrix, algorithm: number): Float64Array {
  const count = matrix.instances.length;
  return matrix.values.subarray(algorithm * count, (algorithm + 1) * count);
}
