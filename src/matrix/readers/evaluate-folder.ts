// The folder that `evaluate` writes: fitness and bins as CSV or .npy, heuristics.csv, instances.csv and evaluate.json.
import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../../core/errors.js";
import { orInputError, readText } from "../../io/input.js";
import { MANIFEST_VERSION, SUITE_NAMES } from "../../io/manifest.js";
import { readDelimited } from "../../rows/delimited.js";
import type { Table } from "../matrix.js";
import { type Grid, nameIn } from "./grid.js";

export const SHARD_MAGIC = "ensemble-bpp scores";
export const SHARD_CURE = "join all the shards with `ensemble-bpp merge` first";

/** Our two matrices, and the column of heuristics.csv by which each is known. */
const MATRICES = {
  fitness: { minimise: false, summary: "mean_fitness", isMean: true },
  bins: { minimise: true, summary: "total_bins", isMean: false },
};

type Origin = Pick<Table, "suite" | "madeWith">;

/** The path of a matrix in a folder, if it holds one. */
export function matrixIn(folder: string, measure = "fitness"): string | undefined {
  const names = existsSync(folder) ? orInputError(folder, () => readdirSync(folder)) : [];
  const name = [`${measure}.csv`, `${measure}.npy`].find((candidate) => names.includes(candidate));
  if (name) return join(folder, name);
  if (!names.some((other) => /^shard-\d+-of-\d+/.test(other))) return undefined;
  throw new InputError(`holds a shard, not a whole matrix; ${SHARD_CURE}`, { file: folder });
}

/** What the folder's evaluate.json says, if it has one. */
export function originOf(folder: string): Origin | undefined {
  const file = join(folder, "evaluate.json");
  if (!existsSync(file)) return undefined;
  const { format_version, suite, options } = manifestAt(file);
  const name = SUITE_NAMES.find((candidate) => candidate === suite);
  if (format_version === MANIFEST_VERSION && name && options instanceof Object)
    return { suite: name, madeWith: { ...options } };
  throw new InputError("not a manifest of evaluate, or damaged; remove it, or evaluate again", { file });
}

/** The kind of our matrices that a file is named as, if either. */
export function measureNamedBy(file: string): keyof typeof MATRICES | undefined {
  return /^(fitness|bins)\.(csv|npy)$/.exec(basename(file))?.[1] as keyof typeof MATRICES | undefined;
}

/**
 * Adds what the files beside a matrix say about it. They count only if its names and column sums are those in
 * heuristics.csv and instances.csv: a matrix that was edited or replaced is no longer the run's.
 */
export function withOrigin(grid: Grid, file: string, origin: Origin, hasNames: boolean): Grid | undefined {
  const kind = measureNamedBy(file) ?? "fitness";
  const { minimise, summary, isMean } = MATRICES[kind];
  const [algorithms, summaries] = columnsOf(join(dirname(file), "heuristics.csv"), "heuristic", summary);
  const [instances] = columnsOf(join(dirname(file), "instances.csv"), "instance");

  const agree = (listed: string[], found: readonly string[]): boolean =>
    listed.length === found.length && (!hasNames || listed.every((name, index) => name === found[index]));
  const count = instances.length;
  const addsUp = (text: string, algorithm: number): boolean => {
    let sum = 0;
    for (let cell = algorithm * count; cell < (algorithm + 1) * count; cell++) sum += grid.values[cell];
    return Math.abs(sum - Number(text) * (isMean ? count : 1)) <= 1e-12 * sum;
  };
  if (!agree(algorithms, grid.algorithms) || !agree(instances, grid.instances) || !summaries.every(addsUp)) {
    return undefined;
  }
  const words = { algorithm: "heuristic", instance: "instance", measure: kind };
  return { ...grid, ...origin, algorithms, instances, words, minimise, readAs: undefined };
}

function columnsOf(file: string, ...headings: string[]): string[][] {
  if (!existsSync(file)) return headings.map(() => []);
  const { header, rows } = readDelimited(readText(file), file);
  const all = [...rows];
  return headings
    .map((heading) => header.cells.indexOf(heading))
    .map((at) => all.map(({ cells }) => nameIn(cells[at] ?? "")));
}

/** The fields of a manifest. One that is damaged has none. */
export function manifestAt(file: string): Record<string, unknown> {
  const text = readText(file);
  let fields: Record<string, unknown>;
  try {
    fields = Object(JSON.parse(text));
  } catch {
    return {};
  }
  const version = fields.format_version;
  if (typeof version !== "number" || version <= MANIFEST_VERSION) return fields;
  const cause = `its format_version is ${version}, and this release reads ${MANIFEST_VERSION}`;
  throw new InputError(`${cause}; upgrade ensemble-bpp`, { file });
}
