import { InputError } from "../../core/errors.js";
import { checkLimit } from "../../core/limits.js";
import { unescapeName } from "../../rows/names.js";
import type { Table } from "../matrix.js";

/** What a reader finds: a table that may have gaps, which are NaN, and may not say which way is better. */
export interface Grid extends Omit<Table, "suite" | "minimise" | "sha256" | "folds"> {
  readonly suite?: Table["suite"];
  readonly minimise?: boolean;
  /** What a failed run costs, where there is a cutoff. */
  readonly penalty?: number;
  /** The cross-validation fold of each instance, by name. */
  readonly folds?: ReadonlyMap<string, number>;
  readonly sightings: Sightings;
}

/** A grid that knows which way is better. */
export type Directed = Grid & { readonly minimise: boolean };

/** A cell that a question may be about. `where` is its column, or its place in an array. */
export interface Sighting {
  readonly cell: string;
  readonly where: string;
  readonly line?: number;
}

/** What a reader met that the values alone do not show. */
export interface Sightings {
  /** The first cell with no value, and the first failed run that has no cost. */
  gap?: Sighting;
  failure?: Sighting;
  /** The first few different numbers below zero. */
  readonly negatives: Sighting[];
  /** The instances and algorithms that have fewer runs together than either has otherwise. */
  readonly fewRuns: [instance: string, algorithm: string][];
}

/** Enough to tell a mark for failure from a measure that may be negative. */
export const MOST_NEGATIVES = 4;

export function sightNegative({ negatives }: Sightings, sighting: Sighting): void {
  if (negatives.length < MOST_NEGATIVES && !negatives.some(({ cell }) => cell === sighting.cell))
    negatives.push(sighting);
}

/** A name to keep. It is copied, since a slice of a string would keep that whole piece of the file in memory. */
export function nameIn(cell: string): string {
  return Buffer.from(unescapeName(cell).replaceAll("\u00a0", " ")).toString();
}

export function allocate(algorithms: number, instances: number, file: string): Float64Array {
  const lacking = instances === 0 ? "instances" : "algorithms";
  if (algorithms * instances === 0) throw new InputError(`the table has no ${lacking}`, { file });
  checkLimit("cells in a matrix", algorithms * instances, { file });
  return new Float64Array(algorithms * instances);
}

/** This many rows at a time are turned into columns, so that both sides stay in the cache. */
export const BLOCK_ROWS = 32;

/** Copies the rows of the instances from `first` on into `values`, which runs algorithm by algorithm. */
export function placeRows(
  values: Float64Array,
  count: number,
  rows: readonly ArrayLike<number>[],
  first = 0,
): void {
  for (let from = 0; from < rows.length; from += BLOCK_ROWS) {
    const to = Math.min(from + BLOCK_ROWS, rows.length);
    for (let algorithm = 0, start = first; start < values.length; algorithm++, start += count) {
      for (let row = from; row < to; row++) values[start + row] = rows[row][algorithm];
    }
  }
}

/** The grid with only the algorithms, or the instances, that pass the test. The others are recorded as left out. */
export function keepOnly(
  grid: Grid,
  side: "algorithms" | "instances",
  test: (name: string, index: number) => boolean,
): Grid {
  const passes = grid[side].map(test);
  if (!passes.includes(false)) return grid;
  const kept = (each: typeof side): number[] =>
    [...grid[each].keys()].filter((index) => each !== side || passes[index]);
  const [algorithms, instances] = [kept("algorithms"), kept("instances")];
  const cellOf = (cell: number): number =>
    algorithms[Math.floor(cell / instances.length)] * grid.instances.length +
    instances[cell % instances.length];
  const excluded = [...(grid.readAs?.excluded ?? []), ...grid[side].filter((_, index) => !passes[index])];
  return {
    ...rearranged(grid, algorithms.length * instances.length, cellOf),
    [side]: grid[side].filter((_, index) => passes[index]),
    readAs: grid.readAs && { ...grid.readAs, excluded },
  };
}

/** The grid with its instances as the algorithms, and its algorithms as the instances. */
export function transposed(grid: Grid): Grid {
  const { algorithms, instances, values } = grid;
  const cellOf = (cell: number): number =>
    (cell % algorithms.length) * instances.length + Math.floor(cell / algorithms.length);
  return { ...rearranged(grid, values.length, cellOf), algorithms: instances, instances: algorithms };
}

/** `cellOf` gives the cell from which each new one comes. */
function rearranged(grid: Grid, size: number, cellOf: (cell: number) => number): Grid {
  const { values, failed } = grid;
  return {
    ...grid,
    values: new Float64Array(size).map((_, cell) => values[cellOf(cell)]),
    failed: failed && new Uint8Array(size).map((_, cell) => failed[cellOf(cell)]),
  };
}
