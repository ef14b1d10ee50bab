import { existsSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { ask, firstDoubts, type Outcome, type Reader } from "../columns/ask.js";
import { flagOf } from "../core/doubts.js";
import { InputError } from "../core/errors.js";
import { warnerOf } from "../core/options.js";
import type { Warn } from "../core/progress.js";
import { questionLines } from "../core/questions.js";
import { chunksOf, type Input, openInput } from "../io/input.js";
import { sha256 } from "../io/sha256.js";
import { Patterns } from "../rows/names.js";
import { chooseSheet } from "../rows/parts.js";
import { readParts, withoutGzip } from "../rows/read.js";
import type { Sheet } from "../rows/sheet.js";
import type { Table } from "./matrix.js";
import { checkReadOptions, type ReadOptions } from "./read-options.js";
import {
  matrixIn,
  measureNamedBy,
  originOf,
  SHARD_CURE,
  SHARD_MAGIC,
  withOrigin,
} from "./readers/evaluate-folder.js";
import { type Directed, settleGaps } from "./readers/gaps.js";
import { type Grid, keepOnly } from "./readers/grid.js";
import { readNpy } from "./readers/npy.js";
import { NPY_MAGIC } from "./readers/npy-format.js";
import { pivot } from "./readers/pivot.js";
import { holdsRun, RUN_MANIFEST, RUN_TABLE, readRunFolder } from "./readers/run-folder.js";
import { checkPatterns, sheetReader } from "./readers/sheet-table.js";
import { chooseDirection } from "./roles/measure.js";
import { gapDoubts, negativeDoubts, zeroDoubts } from "./roles/value-doubts.js";

/**
 * Reads a table of how each algorithm did on each instance.
 *
 * @param path A table in any form, an .npy array, an ASlib scenario, or a folder that `evaluate` or `run` wrote.
 * @param options What the files leave open, such as the direction, the cutoff or the roles of the columns.
 * @returns The likeliest reading, with a finite value in every cell. Its `questions` say what else the file may mean.
 * @throws InputError If the table is broken, or no reading is likeliest. Its `questions` give the options that settle it.
 * @example
 * const table = await readTable("runs.csv", { cutoff: 600, statusColumn: "found", exclude: "VBS" });
 * const { members } = await select(table, { size: 3 });
 */
export async function readTable(path: string, options?: ReadOptions): Promise<Table> {
  const table = await readTableQuietly(path, options);
  for (const question of table.questions ?? []) warnerOf(options)(questionLines(question).join("\n"));
  return table;
}

/** `readTable` for a caller that shows the questions itself. */
export async function readTableQuietly(path: string, options?: ReadOptions): Promise<Table> {
  if (typeof path !== "string") throw new InputError("the path of a table must be a string");
  const checked = checkReadOptions(options);
  const warnings: string[] = [];
  const warn = (message: string): void => {
    warnings.push(message);
    checked.warn?.(message);
  };
  const inputs: Input[] = [];
  const { result: grid, questions } = await ask(await readerFor(path, { ...checked, warn }, inputs), {
    ...checked,
    warn,
  });
  const { penalty, folds, suite, sightings, ...table } = grid;
  return {
    ...table,
    suite: suite ?? (looksGenerated(grid) ? "generated" : "custom"),
    sha256: sha256(chunksOf(...inputs)),
    madeWith: grid.madeWith,
    questions,
    warnings,
    folds: folds && renumber(grid.instances.map((name) => folds.get(name) ?? 0)),
  };
}

/** Finds the files that a path means, and puts them in `inputs`. */
async function readerFor(
  path: string,
  options: ReadOptions,
  inputs: Input[],
): Promise<Reader<ReadOptions, Directed>> {
  const isFolder = existsSync(path) && statSync(path).isDirectory();
  const folder = isFolder ? path : dirname(path);
  const holds = (name: string): boolean => existsSync(join(folder, name));
  const isOneOf = (...names: string[]): boolean => !isFolder && names.includes(basename(path));

  const isScenario =
    (isFolder ||
      (isOneOf("description.txt", "algorithm_runs.arff", "cv.arff") && holds("description.txt"))) &&
    holds("algorithm_runs.arff");
  const isRun =
    !isScenario &&
    holdsRun(folder) &&
    (isFolder ? !isEvaluationNewer(folder, options.warn) : isOneOf(RUN_TABLE, RUN_MANIFEST));
  if (isScenario || isRun) {
    const readFolder = isRun ? readRunFolder : (await import("./readers/aslib.js")).readAslib;
    const read = async (given: ReadOptions): Promise<Outcome<Directed>> => {
      const excluded = new Patterns(given.exclude);
      const found = await readFolder(folder, excluded, given);
      inputs.splice(0, inputs.length, ...found.inputs);
      return checkFixed(found.grid, folder, given, excluded);
    };
    const file = join(
      folder,
      isRun && holds(RUN_TABLE) ? RUN_TABLE : isRun ? RUN_MANIFEST : "algorithm_runs.arff",
    );
    return { file, size: statSync(file).size, read };
  }
  const measure = options.measure ?? "fitness";
  const file = isFolder ? matrixIn(path, measure) : path;
  if (file === undefined) {
    throw new InputError(
      `holds neither ${measure}.csv, nor ${RUN_MANIFEST}, nor an ASlib scenario; name a file`,
      { file: path },
    );
  }
  inputs.push(openInput(file));
  return fileReader(await withoutGzip(inputs[0]), options);
}

/** In a folder that both `evaluate` and `run` have written to, the later one is meant. */
function isEvaluationNewer(folder: string, warn?: Warn): boolean {
  const [evaluated, ran] = ["evaluate.json", RUN_MANIFEST].map(
    (name) => statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs,
  );
  const matrix = evaluated === undefined ? undefined : matrixIn(folder);
  if (matrix === undefined || evaluated === undefined || ran === undefined) return false;
  const [newer, older] = evaluated > ran ? ["evaluate", join(folder, RUN_TABLE)] : ["run", matrix];
  warn?.(
    `${folder}: reading the results of ${newer}, which are the newer; for the others, give --matrix ${older}`,
  );
  return evaluated > ran;
}

async function fileReader(input: Input, options: ReadOptions): Promise<Reader<ReadOptions, Directed>> {
  const { file, size } = input;
  const opening = input.read(0, 32).toString("latin1");
  if (opening.startsWith(SHARD_MAGIC))
    throw new InputError(`a shard is not a whole matrix; ${SHARD_CURE}`, { file });
  const measure = measureNamedBy(file);
  const origin = measure && originOf(dirname(file));
  if (origin && (options.measure ?? measure) !== measure)
    throw new InputError(`holds ${measure}, not ${options.measure}`, { file });

  const fixed = (gridFor: (given: ReadOptions) => Grid): Reader<ReadOptions, Directed> => ({
    file,
    size,
    read(given) {
      const excluded = new Patterns(given.exclude);
      const isKept = (name: string): boolean => !excluded.test(name);
      return checkFixed(
        keepOnly(keepOnly(gridFor(given), "algorithms", isKept), "instances", isKept),
        file,
        given,
        excluded,
      );
    },
  });
  const parts = opening.startsWith(NPY_MAGIC) ? undefined : await readParts(input);
  if (origin) {
    // It must be read whole to be set against the files beside it.
    const whole = { cutoff: options.cutoff, par: options.par };
    const grid = withOrigin(
      parts ? ownMatrix(chooseSheet(parts, file, {}), whole) : readNpy(input, whole),
      file,
      origin,
      parts !== undefined,
    );
    if (grid) return fixed(() => grid);
    options.warn?.(`${file}: does not match the evaluate.json beside it, which is ignored`);
  }
  return parts ? { file, size, read: sheetReader(parts, file) } : fixed((given) => readNpy(input, given));
}

/** A matrix as we write it. One that was edited into something else gives no values. */
function ownMatrix(sheet: Sheet, options: ReadOptions): Grid | undefined {
  const series = sheet.header.cells.slice(1);
  const value = { name: "value", columns: series.map((_, at) => at + 1) };
  try {
    const keys = { instance: [0], algorithm: [], repetition: [] };
    return pivot(sheet, { keys, across: "algorithm", series, value, status: [] }, options, new Patterns())
      .grid;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Finishes a table whose form fixes its roles. An option may name a role as it is, but not change it. */
function checkFixed(grid: Grid, file: string, options: ReadOptions, excluded: Patterns): Outcome<Directed> {
  const { readAs, words } = grid;
  const fixed: Partial<Record<keyof ReadOptions, unknown>> = {
    instanceColumn: readAs?.instance ?? "instance",
    algorithmColumn: readAs?.algorithm,
    repetitionColumn: readAs?.repetition,
    statusColumn: readAs?.status,
    ignoreColumn: readAs?.ignored,
    transpose: readAs?.rows === "algorithms",
    where: readAs?.rows === "runs" ? options.where : undefined,
  };
  for (const name of [
    ...Object.keys(fixed),
    "cutoffColumn",
    "columns",
    "firstNumber",
    "sheet",
    "splitColumn",
    "unitColumn",
  ] as (keyof ReadOptions)[]) {
    if ([options[name] || []].flat().every((each) => [fixed[name]].flat().includes(each))) continue;
    options.warn?.(`${file}: ${flagOf(name)} is ignored, as this form fixes what each column holds`);
  }
  if (grid.values.length === 0) throw new InputError("--exclude leaves nothing of the table", { file });

  const { minimise, doubts } = chooseDirection(words.measure, {
    ...options,
    minimise: options.minimise ?? grid.minimise,
  });
  if (grid.minimise === !minimise) {
    options.warn?.(
      `${file}: ${minimise ? "minimising" : "maximising"} ${words.measure} as asked, though ${minimise ? "higher" : "lower"} is better`,
    );
  }
  const reading = { grid: { ...grid, minimise }, options };
  // Only an array has no statuses to tell of failed runs.
  const isArray = grid.minimise === undefined;
  const open = firstDoubts(
    [
      () => doubts,
      ...(isArray || grid.cutoff ? [negativeDoubts] : []),
      ...(isArray ? [zeroDoubts] : []),
      gapDoubts,
    ],
    reading,
  );
  if (open.length > 0) return { doubts: open };
  checkPatterns(excluded, "--exclude", reading);
  return { result: settleGaps(reading.grid, file, options) };
}

/** A copy of a matrix on the generated suite keeps its label, even without its manifest. */
function looksGenerated({ algorithms, instances }: Grid): boolean {
  return (
    instances.every((name) => name.startsWith("gen-")) && algorithms.some((name) => /^best(of)?\d/.test(name))
  );
}

/** Counts the folds from 0, leaving none empty. */
function renumber(folds: readonly number[]): number[] {
  const indices = new Map([...new Set(folds)].sort((a, b) => a - b).map((fold, index) => [fold, index]));
  return folds.map((fold) => indices.get(fold) ?? 0);
}
