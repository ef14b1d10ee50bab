// The folder that `run` writes: runs.csv, and run.json, which says what its values are.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { keepRows } from "../../columns/reshape.js";
import { InputError } from "../../core/errors.js";
import { type Input, textOf } from "../../io/input.js";
import { MANIFEST_VERSION } from "../../io/manifest.js";
import { sheetBelow } from "../../rows/header.js";
import { listed, type Patterns, someOf } from "../../rows/names.js";
import { findColumn, type Row, type Sheet, withRows } from "../../rows/sheet.js";
import { splitRows } from "../../rows/split.js";
import { failureValue, type ReadOptions } from "../read-options.js";
import type { Roles } from "../roles/roles.js";
import { manifestAt, SHARD_CURE } from "./evaluate-folder.js";
import type { Grid } from "./grid.js";
import { pivot } from "./pivot.js";

export const RUN_MANIFEST = "run.json";
export const RUN_TABLE = "runs.csv";

const COLUMNS = ["instance", "algorithm", "repetition", "status", "value"];

/** Whether `run` has written, or begun to write, into a folder. */
export function holdsRun(folder: string): boolean {
  return existsSync(join(folder, RUN_MANIFEST));
}

/** Reads the runs. Failed times cost `par` cutoffs, and other failed runs are worse than any that succeeded. */
export function readRuns(input: Input, made: RunSettings, excluded: Patterns, options: ReadOptions): Grid {
  const { file } = input;
  const whole = keepRows(sheetOf(input), options.where);
  const [instance, algorithm, repetition, status, printed] = COLUMNS.map((name) =>
    findColumn(whole, name, "a table of runs"),
  );
  const value = options.measure === undefined ? printed : findColumn(whole, options.measure, "--measure");
  const heading = whole.header.cells[value];

  // A cutoff says that the values which the programs printed are times.
  const isTime =
    value === printed
      ? ["time", "cpu"].includes(`${made.value}`) || options.cutoff !== undefined
      : heading.endsWith("seconds");
  const minimise = isTime || (value === printed ? made.minimise : true);
  const limit = made.cutoff ?? Infinity;
  const cutoff = isTime ? (options.cutoff ?? made.cutoff) : undefined;
  const warn = (message: string): void => options.warn?.(`${file}: ${message}`);
  if (cutoff !== undefined && cutoff > limit)
    warn(`the runs were stopped at ${limit} s; run them again to see what ${cutoff} s would solve`);
  const rivals = [...new Set(made.conflicts.flatMap(({ algorithms }) => algorithms))].filter(
    (name) => !excluded.test(name),
  );
  const disputed = someOf(made.conflicts.map((conflict) => conflict.instance));
  if (rivals.length > 1)
    warn(`${someOf(rivals, 20)} gave answers that conflict, on ${disputed}; one of them is wrong`);

  const statuses = new Set(Array.from(whole.rows, ({ cells }) => cells[status]));
  const failed = [...[...statuses].filter((word) => word !== "ok"), ...listed(options.failed)];
  const isPenalised = cutoff === undefined && options.missing === undefined;
  const roles: Roles = {
    keys: { instance: [instance], algorithm: [algorithm], repetition: [repetition] },
    series: [""],
    value: { name: heading, columns: [value] },
    status: [{ name: "status", columns: [status] }],
    isPenalised,
    // Statuses tell of the run's own cutoff. Under a shorter one, slower runs would have failed too.
    failsAtCutoff: (cutoff ?? limit) < limit || (value === printed && made.value !== "time"),
  };
  const sheet = isPenalised
    ? withFailureValues(whole, roles, excluded, { ...options, minimise: options.minimise ?? minimise })
    : whole;
  const { grid } = pivot(sheet, roles, { ...options, cutoff, failed, average: true }, excluded);
  const measure = grid.words.measure.replace(/(value|(?<!_)seconds)$/, (word) =>
    isTime ? `${made.value === "cpu" && word === "value" ? "CPU " : ""}time (s)` : word,
  );
  const readAs = grid.readAs && { ...grid.readAs, form: "folder of run", ignored: [] };
  return { ...grid, words: { ...grid.words, measure }, minimise, suite: "custom", readAs };
}

/** The file is our own, so nothing about it is guessed. */
function sheetOf(input: Input): Sheet {
  const { file } = input;
  const rowsLeftBy = (): Generator<Row> => splitRows(textOf(input), ",", file);
  const [header] = rowsLeftBy();
  if (!header) throw new InputError("the file is empty", { file });
  return sheetBelow({ file, form: "delimited text", delimiter: ",", decimal: "point", rowsLeftBy }, header);
}

/** A failed run that tied with the worst success would seem to solve the hardest instance. */
function withFailureValues(sheet: Sheet, roles: Roles, excluded: Patterns, options: ReadOptions): Sheet {
  const { minimise = false, warn } = options;
  const [[status], [value]] = [roles.status[0].columns, roles.value.columns];
  const isKept = ({ cells }: Row): boolean =>
    ![...roles.keys.instance, ...roles.keys.algorithm].some((at) => excluded.test(cells[at]));
  let worst = minimise ? -Infinity : Infinity;
  let failures = 0;
  for (const { cells } of [...sheet.rows].filter(isKept)) {
    const number = Number(cells[value]);
    if (cells[status] !== "ok") failures++;
    else if (minimise ? number > worst : number < worst) worst = number;
  }
  if (failures === 0) return sheet;
  if (!Number.isFinite(worst)) throw new InputError("no run succeeded", { file: sheet.file });
  const cell = String(failureValue(worst, minimise));
  warn?.(
    `${sheet.file}: each failed run (${failures} in all) counts as ${cell}, which is worse than any success`,
  );
  return withRows(sheet, function* (rows) {
    for (const row of rows)
      yield row.cells[status] === "ok" ? row : { ...row, cells: row.cells.with(value, cell) };
  });
}

interface RunSettings {
  readonly value: unknown;
  readonly minimise: boolean;
  readonly cutoff?: number;
  readonly conflicts: readonly { instance: string; algorithms: string[] }[];
}

/** What run.json says of a run that is whole. */
export function settingsOf(folder: string): RunSettings {
  const file = join(folder, RUN_MANIFEST);
  const { format_version, command, options, complete, shard, conflicts } = manifestAt(file);
  const { value, minimise, cutoff } = Object(options);
  const cure = "repeat the `ensemble-bpp run` command";
  if (format_version !== MANIFEST_VERSION || command !== "run" || typeof minimise !== "boolean")
    throw new InputError(`not a manifest of run, or damaged; ${cure}`, { file });
  if (shard) throw new InputError(`holds a shard of a run; ${SHARD_CURE}`, { file: folder });
  if (complete === false)
    throw new InputError(`holds a run that has not finished; ${cure}, which resumes it`, { file: folder });
  return {
    value,
    minimise,
    cutoff: typeof cutoff === "number" && cutoff > 0 ? cutoff : undefined,
    conflicts: Array.isArray(conflicts) ? conflicts : [],
  };
}
