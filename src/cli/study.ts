// What the commands that study a table share: options, the steps of a run, its tables and its manifest.
import type { Command } from "commander";
import type { ScoreOptions } from "../ensembles/scoring.js";
import type { WinOptions } from "../ensembles/wins.js";
import { expectedDistinct, PAPER_REPEATS, repeatsMatter } from "../experiments/sampling.js";
import { type Cell, csvTable } from "../io/csv.js";
import { manifestFile } from "../io/manifest.js";
import { type Files, prepareFolder, writeFiles } from "../io/output.js";
import type { Table } from "../matrix/matrix.js";
import { tableManifest } from "../report/table-origin.js";
import { wholeNumber } from "./options.js";
import { finish, type Outcome, warn } from "./print.js";
import { describeTable, loadTable, type TableOptions } from "./table-source.js";

export interface StudyOptions extends TableOptions, WinOptions, ScoreOptions {}

/** The options of a study that draws random ensembles. */
export interface SamplingOptions extends StudyOptions {
  readonly repeats: number;
  readonly distinct?: boolean;
}

/** What a study found in a table, and what to write and say about it. */
export interface Study<Results> extends Omit<Outcome, "files"> {
  readonly results: Results;
  /** The files to write. */
  readonly contents: Files;
}

export function addRepeats(command: Command, help: string): Command {
  return command.option("--repeats <n>", help, wholeNumber(2, 1000), PAPER_REPEATS);
}

export function addDistinct(command: Command): Command {
  return command.option("--distinct", "draw random members without replacement");
}

/** Makes a command's action of a study: load the table, study it, write the files, print. */
export function studyAction<Options extends TableOptions>(
  study: (table: Table, options: Options, command: Command) => Promise<Study<unknown>>,
): (options: Options, command: Command) => Promise<void> {
  return async (options, command) => {
    await prepareFolder(options.out);
    const table = await loadTable(options);
    const { summary, json, contents } = await study(table, options, command);
    finish(options, {
      summary: [...describeTable(table), "", ...summary],
      json: { suite: table.suite, measure: table.words.measure, minimise: table.minimise, ...json },
      files: await writeFiles(options.out, contents),
    });
  };
}

/** A study's manifest: its own options, those of the score and the wins, and where the table came from. */
export function studyManifest(
  command: string,
  table: Table,
  options: StudyOptions,
  own: object,
): Record<string, string> {
  const { seed, score, shift, tolerance, decimals } = options;
  const { options: read, ...origin } = tableManifest(table, options);
  return manifestFile({
    command,
    options: { ...own, score, shift, tolerance, decimals, ...read },
    seed,
    ...origin,
  });
}

/** A CSV table whose last column names the suite, so that a copied row still says where it came from. */
export function suiteTable<Row extends Partial<Record<keyof Row, Cell>>>(
  rows: readonly Row[],
  { suite }: Table,
): string {
  return csvTable(rows.map((row) => ({ ...row, suite })));
}

export function describeDraws({ distinct }: SamplingOptions): string {
  return `Random members are drawn ${distinct ? "without replacement" : "with replacement, as in the paper"}.`;
}

/** Warns if, at any of the sizes where random lost, it may have lost only because it drew members twice. */
export function warnOfRepeats(table: Table, { distinct }: SamplingOptions, lostAt: readonly number[]): void {
  const pool = table.algorithms.length;
  const size = Math.max(...lostAt);
  if (distinct || lostAt.length === 0 || !repeatsMatter(pool, size)) return;
  warn(
    `random may be behind only because it draws members twice: ${size} draws from ${pool} give about ` +
      `${expectedDistinct(pool, size).toFixed(1)} different ones; try --distinct`,
  );
}
