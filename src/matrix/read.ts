import { existsSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { ask, type Outcome, type Reader } from "../columns/ask.js";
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
import { finishGrid } from "./readers/finish.js";
import { type Directed, type Grid, keepOnly } from "./readers/grid.js";
import { readNpy } from "./readers/npy.js";
import { NPY_MAGIC } from "./readers/npy-format.js";
import { pivot } from "./readers/pivot.js";
import { holdsRun, RUN_MANIFEST, RUN_TABLE, readRuns, settingsOf } from "./readers/run-folder.js";
import { sheetReader } from "./readers/sheet-table.js";
import { chooseDirection } from "./roles/measure.js";
import { NO_KEYS } from "./roles/roles.js";
import { negativeDoubts, zeroDoubts } from "./roles/value-doubts.js";

const SCENARIO = ["description.txt", "algorithm_runs.arff", "cv.arff"];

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
  const told = { ...checked, warn };
  const { result: grid, questions } = await ask(await readerFor(path, told, inputs), told);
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

type TableReader = Reader<ReadOptions, Directed>;

/** Finds the files that a path means, and puts them in `inputs`. */
async function readerFor(path: string, options: ReadOptions, inputs: Input[]): Promise<TableReader> {
  const isFolder = existsSync(path) && statSync(path).isDirectory();
  const folder = isFolder ? path : dirname(path);
  const isOneOf = (...names: string[]): boolean => !isFolder && names.includes(basename(path));
  const [description, runs, cv] = SCENARIO.map((name) => join(folder, name));

  if (existsSync(runs) && (isFolder || (isOneOf(...SCENARIO) && existsSync(description)))) {
    inputs.push(...[description, runs, ...(existsSync(cv) ? [cv] : [])].map(openInput));
    const { readAslib } = await import("./readers/aslib.js");
    return fixedReader(inputs[1], (given, excluded) => readAslib(inputs, excluded, given));
  }
  if (
    holdsRun(folder) &&
    (isFolder ? !isEvaluationNewer(folder, options.warn) : isOneOf(RUN_TABLE, RUN_MANIFEST))
  ) {
    const made = settingsOf(folder);
    inputs.push(openInput(join(folder, RUN_TABLE)));
    return fixedReader(inputs[0], (given, excluded) => readRuns(inputs[0], made, excluded, given));
  }
  const measure = options.measure ?? "fitness";
  const file = isFolder ? matrixIn(path, measure) : path;
  const cause = `holds neither ${measure}.csv, nor ${RUN_MANIFEST}, nor an ASlib scenario; name a file`;
  if (file === undefined) throw new InputError(cause, { file: path });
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
  const cure = `for the others, give --matrix ${older}`;
  warn?.(`${folder}: reading the results of ${newer}, which are the newer; ${cure}`);
  return evaluated > ran;
}

async function fileReader(input: Input, options: ReadOptions): Promise<TableReader> {
  const { file, size } = input;
  const opening = input.read(0, 32).toString("latin1");
  if (opening.startsWith(SHARD_MAGIC))
    throw new InputError(`a shard is not a whole matrix; ${SHARD_CURE}`, { file });
  const measure = measureNamedBy(file);
  const origin = measure && originOf(dirname(file));
  if (origin && (options.measure ?? measure) !== measure)
    throw new InputError(`holds ${measure}, not ${options.measure}`, { file });

  const parts = opening.startsWith(NPY_MAGIC) ? undefined : await readParts(input);
  if (origin) {
    // It must be read whole to be set against the files beside it.
    const whole = { cutoff: options.cutoff, par: options.par };
    const found = parts ? ownMatrix(chooseSheet(parts, file, {}), whole) : readNpy(input, whole);
    const grid = found && withOrigin(found, file, origin, parts !== undefined);
    if (grid) return fixedReader(input, (_, excluded) => without(excluded, grid));
    options.warn?.(`${file}: does not match the evaluate.json beside it, which is ignored`);
  }
  if (parts) return { file, size, read: sheetReader(parts, file) };
  return fixedReader(input, (given, excluded) => without(excluded, readNpy(input, given)));
}

function without(excluded: Patterns, grid: Grid): Grid {
  const isKept = (name: string): boolean => !excluded.test(name);
  return keepOnly(keepOnly(grid, "algorithms", isKept), "instances", isKept);
}

/** A matrix as we write it. One that was edited into something else gives no values. */
function ownMatrix(sheet: Sheet, options: ReadOptions): Grid | undefined {
  const series = sheet.header.cells.slice(1);
  const value = { name: "value", columns: series.map((_, at) => at + 1) };
  const roles = {
    keys: { ...NO_KEYS, instance: [0] },
    across: "algorithm",
    series,
    value,
    status: [],
  } as const;
  try {
    return pivot(sheet, roles, options, new Patterns()).grid;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

type GridReader = (options: ReadOptions, excluded: Patterns) => Grid | Promise<Grid>;

/** Reads a table whose form fixes its roles. */
function fixedReader({ file, size }: Input, readGrid: GridReader): TableReader {
  async function read(options: ReadOptions): Promise<Outcome<Directed>> {
    const excluded = new Patterns(options.exclude);
    const grid = await readGrid(options, excluded);
    warnOfRoles(grid, file, options);
    if (grid.values.length === 0) throw new InputError("--exclude leaves nothing of the table", { file });

    const { measure } = grid.words;
    const { minimise, doubts } = chooseDirection(measure, {
      ...options,
      minimise: options.minimise ?? grid.minimise,
    });
    const [asked, better] = minimise ? ["minimising", "higher"] : ["maximising", "lower"];
    if (grid.minimise === !minimise)
      options.warn?.(`${file}: ${asked} ${measure} as asked, though ${better} is better`);
    // Only an array has no statuses to tell of failed runs.
    const marks =
      grid.minimise === undefined ? [negativeDoubts, zeroDoubts] : grid.cutoff ? [negativeDoubts] : [];
    const reading = { grid: { ...grid, minimise }, options, excluded, kept: new Patterns() };
    return finishGrid(reading, file, [() => doubts, ...marks]);
  }
  return { file, size, read };
}

/** An option may name a fixed role as it is, but not change it. */
function warnOfRoles({ readAs }: Grid, file: string, options: ReadOptions): void {
  const fixed: Partial<Record<keyof ReadOptions, unknown>> = {
    instanceColumn: readAs?.instance ?? "instance",
    algorithmColumn: readAs?.algorithm,
    repetitionColumn: readAs?.repetition,
    statusColumn: readAs?.status,
    ignoreColumn: readAs?.ignored,
    transpose: readAs?.rows === "algorithms",
    where: readAs?.rows === "runs" ? options.where : undefined,
  };
  const others = ["cutoffColumn", "columns", "firstNumber", "sheet", "splitColumn", "unitColumn"];
  for (const name of [...Object.keys(fixed), ...others] as (keyof ReadOptions)[]) {
    if ([options[name] || []].flat().every((each) => [fixed[name]].flat().includes(each))) continue;
    options.warn?.(`${file}: ${flagOf(name)} is ignored, as this form fixes what each column holds`);
  }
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
