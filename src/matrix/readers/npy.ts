import type { Input } from "../../io/input.js";
import { listed } from "../../rows/names.js";
import { HUGE, penaltyOf, type ReadOptions } from "../read-options.js";
import { labelOf, nameMeasure } from "../roles/measure.js";
import {
  allocate,
  BLOCK_ROWS,
  type Grid,
  MOST_NEGATIVES,
  placeRows,
  type Sighting,
  type Sightings,
  sightNegative,
  transposed,
} from "./grid.js";
import { readNpyHeader, readValues } from "./npy-format.js";

/** A narrow array is read in blocks of about this many cells, which stay in the cache. */
const BLOCK_CELLS = 1 << 16;

/** Reads an array of shape (instances, algorithms), a block at a time, so that it is in memory only once. */
export function readNpy(input: Input, options: ReadOptions): Grid {
  const header = readNpyHeader(input);
  const [count, width] = header.shape;
  const values = allocate(width, count, input.file);
  const step = width * Math.max(BLOCK_ROWS, Math.ceil(BLOCK_CELLS / width));
  for (let first = 0; first < values.length; first += step) {
    const block = readValues(input, header, first, Math.min(step, values.length - first));
    const row = (_: unknown, index: number): Float64Array =>
      block.subarray(index * width, (index + 1) * width);
    // Fortran's order is ours already.
    if (header.isFortran) values.set(block, first);
    else placeRows(values, count, Array.from({ length: block.length / width }, row), first / width);
  }

  const { cutoff, transpose } = options;
  const [rows, columns] = transpose
    ? (["algorithm", "instance"] as const)
    : (["instance", "algorithm"] as const);
  const measure = labelOf(nameMeasure(input.file, options), undefined, options);
  const grid: Grid = {
    algorithms: numbered(columns, width),
    instances: numbered(rows, count),
    values,
    ...penalise(values, count, options),
    cutoff,
    penalty: penaltyOf(options),
    words: { algorithm: "algorithm", instance: "instance", measure },
    readAs: { form: "NumPy array", rows: `${rows}s`, rows_read: count, rows_skipped: [] },
  };
  return transpose ? transposed(grid) : grid;
}

/** Gives failed runs their penalty, or makes gaps of them. */
function penalise(values: Float64Array, count: number, options: ReadOptions) {
  const [cost, limit] = [penaltyOf(options), options.cutoff ?? HUGE];
  const marks = listed(options.failed).map(Number);
  const sightings: Sightings = { negatives: [], fewRuns: [] };
  const sighting = (cell: number): Sighting => ({
    cell: String(values[cell]),
    where: `at [${cell % count}, ${Math.floor(cell / count)}]`,
  });
  let failed = cost === undefined ? undefined : new Uint8Array(values.length);
  for (let cell = 0; cell < values.length; cell++) {
    const value = values[cell];
    if (value >= limit || value <= -HUGE || (marks.length > 0 && marks.includes(value))) {
      if (cost === undefined) sightings.failure ??= sighting(cell);
      failed ??= new Uint8Array(values.length);
      [values[cell], failed[cell]] = [cost ?? Number.NaN, 1];
    } else if (value < 0 && sightings.negatives.length < MOST_NEGATIVES)
      sightNegative(sightings, sighting(cell));
  }
  return { failed, sightings };
}

function numbered(word: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => `${word}_${index}`);
}
