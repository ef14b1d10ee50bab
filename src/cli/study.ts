// What the commands that study a table share.
import type { Command } from "commander";
import { type Files, prepareFolder, writeFiles } from "../io/output.js";
import type { Table } from "../matrix/matrix.js";
import { describeScoring, type Setting } from "../report/figures/study-figures.js";
import type { StudyOptions } from "../report/studies.js";
import { finish, warn } from "./print.js";
import { withProgress } from "./progress.js";
import { describeTable, loadTable, type TableOptions } from "./table-source.js";

/** Makes a command's action: load the table, study it under a progress bar, write the files, print. */
export function studyAction<Options, Study extends { setting: Setting; json: object; contents: Files }>(
  doing: string,
  run: (table: Table, options: Options & StudyOptions, command: Command) => Promise<Study>,
  summarise: (study: Study, options: Options) => string[],
) {
  return async (options: Options & TableOptions, command: Command): Promise<void> => {
    await prepareFolder(options.out);
    const table = await loadTable(options);
    const study = await withProgress(options, doing, (progress) =>
      run(table, { ...options, progress, warn }, command),
    );
    finish(options, {
      summary: [...describeTable(table), "", ...describeScoring(study.setting), ...summarise(study, options)],
      json: { suite: table.suite, measure: table.words.measure, minimise: table.minimise, ...study.json },
      questions: table.questions,
      files: await writeFiles(options.out, study.contents),
    });
  };
}

export function describeDraws({ distinct }: { distinct?: boolean }): string {
  return `Random members are drawn ${distinct ? "without replacement" : "with replacement, as in the paper"}.`;
}
