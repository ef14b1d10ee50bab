import type { Command } from "commander";
import type { Settings } from "../../core/doubts.js";
import { SELECT_OPTIONS } from "../../ensembles/selection/select.js";
import type { Table } from "../../matrix/matrix.js";
import { PORTFOLIO_OPTIONS, type SelectionStudyOptions, studySelection } from "../../report/studies.js";
import { interruptible } from "../interrupt.js";
import { addDeclared, completeCommand, typedOptions } from "../options.js";
import { selectionSummary } from "../selection-summary.js";
import { studyAction } from "../study.js";
import { addTableOptions } from "../table-source.js";

export function define(command: Command): void {
  completeCommand(addTableOptions(addDeclared(command, { ...SELECT_OPTIONS, ...PORTFOLIO_OPTIONS })), {
    examples: [
      "select --matrix makespans.csv --minimise --size 5 --score ratio",
      "select --matrix times.csv --cutoff 600 --target 0.95 --folds 10",
      "select --matrix times.csv --cutoff 600 --cores 2 --folds 10",
    ],
    main: ["--matrix", "--minimise", "--cutoff", "--size", "--cores", "--folds"],
  }).action(studyAction("Selecting", studyUntilInterrupted, ({ results }) => selectionSummary(results)));
}

function studyUntilInterrupted(table: Table, options: SelectionStudyOptions, command: Command) {
  // These change nothing in the files, so the page leaves them out and equal runs give equal bytes.
  const { out, threads, json, quiet, offline, minimize, maximize, ...typed } = typedOptions(
    command,
  ) as Settings;
  return interruptible((signal) => studySelection(table, { ...options, signal }, typed));
}
