// What the commands that study a table share: options, the steps of a run, its tables and its manifest.
import type { Command } from "commander";
import type { ScoreOptions } from "../ensembles/scoring.js";
import type { WinOptions } from "../ensembles/wins.js";
import { expectedDistinct, repeatsMatter } from "../experiments/sampling.js";
import { type Files, prepareFolder, writeFiles } from "../io/output.js";
import type { Table } from "../matrix/matrix.js";
import { finish, type Outcome, warn } from "./print.js";
import { describeTable, loadTable, type TableOptions } from "./table-source.js";

interface StudyOptions extends TableOptions, WinOptions, ScoreOptions {}

/** The options of a study that draws random ensembles. */
export interface SamplingOptions extends StudyOptions {
  readonly repeats: number;
  readonly distinct?: boolean;
}

/** What a study found in a table, and what to write and say about it. */
interface Study extends Omit<Outcome, "files"> {
  /** The files to write. */
  readonly contents: Files;
}

/** Makes a command's action of a study: load the table, study it, write the files, print. */
export function studyAction<Options extends TableOptions>(
  study: (table: Table, options: Options, command: Command) => Promise<Study>,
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
