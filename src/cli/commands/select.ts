import type { Command } from "commander";
import { shellLine } from "../../core/shell.js";
import { SELECT_OPTIONS } from "../../ensembles/selection/select.js";
import type { Table } from "../../matrix/matrix.js";
import { PORTFOLIO_OPTIONS, type SelectionStudyOptions, studySelection } from "../../report/studies.js";
import { interruptible } from "../interrupt.js";
import { addDeclared, completeCommand } from "../options.js";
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
  }).action(studyAction("Selecting", select, ({ results }) => selectionSummary(results)));
}

function select(table: Table, options: SelectionStudyOptions, command: Command) {
  const invocation = { command: typedCommand(command, options), runsHere: options.matrix === undefined };
  return interruptible((signal) => studySelection(table, { ...options, signal }, invocation));
}

/** These change nothing in the files, so the page leaves them out and equal runs give equal bytes. */
const INCIDENTAL_FLAGS = ["--out", "--threads", "--json", "--quiet", "--offline"];

/** The command as it was typed, with an option and its value in each part. */
function typedCommand(command: Command, { matrix }: SelectionStudyOptions): string[] {
  const words = command.parent?.args.slice(1) ?? [];
  const parts = ["npx ensemble-bpp select"];
  for (let at = 0; at < words.length; ) {
    const option = command.options.find(({ long }) => long === words[at]);
    const hasValue = option?.required || (option?.optional && /^[^-]/.test(words[at + 1] ?? ""));
    const part = words.slice(at, at + (hasValue ? 2 : 1));
    if (!INCIDENTAL_FLAGS.includes(part[0].split("=")[0])) parts.push(shellLine(part));
    at += part.length;
  }
  // Without --matrix, the table is the one in the folder of the page.
  return matrix === undefined ? [...parts, "--out ."] : parts;
}
