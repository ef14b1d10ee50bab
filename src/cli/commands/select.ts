import { type Command, Option } from "commander";
import { InputError } from "../../core/errors.js";
import { shellLine } from "../../core/shell.js";
import type { ScoreOptions } from "../../ensembles/scoring.js";
import { METHOD_NAMES, type MethodName } from "../../ensembles/selection/choose.js";
import {
  DEFAULT_SIZE,
  DEFAULT_TIME_LIMIT,
  type Selection,
  selectFrom,
} from "../../ensembles/selection/select.js";
import type { Table } from "../../matrix/matrix.js";
import { scoreKeys, selectionFiles } from "../../report/selection-files.js";
import { type SelectionReport, selectionReport } from "../../report/selection-report.js";
import { portfolioFile, programsIn } from "../../runs/portfolio.js";
import { interruptible } from "../interrupt.js";
import { addCommonOptions, addExamples, numberThat, oneOf, wholeNumber } from "../options.js";
import { warn } from "../print.js";
import { withProgress } from "../progress.js";
import { addScoreOptions, scoreWarning, scoringFor } from "../score-options.js";
import { selectionSummary } from "../selection-summary.js";
import { type Study, studyAction, studyManifest, suiteTable } from "../study.js";
import { addTableOptions, type TableOptions } from "../table-source.js";

interface Options extends TableOptions, ScoreOptions {
  readonly target?: number;
  readonly cores?: number;
  readonly experiment?: string;
  readonly method: MethodName;
  readonly timeLimit: number;
  /** `true` if the option is given without a number. */
  readonly folds?: number | true;
}

const DEFAULT_FOLDS = 10;

export function define(command: Command): void {
  const share = numberThat((value) => value > 0 && value <= 1, "a share above 0 and up to 1, such as 0.99");
  const seconds = numberThat((value) => value >= 0, "a number of seconds, 0 or more");
  command
    .option("--size <k>", `how many members (default: ${DEFAULT_SIZE})`, wholeNumber(1))
    .addOption(
      new Option(
        "--target <share>",
        "the fewest members that close this share of the gap from the best single algorithm to the oracle",
      )
        .argParser(share)
        .conflicts("size"),
    )
    .addOption(
      new Option("--cores <n>", "choose which solvers each of n cores runs, in what order and for how long")
        .argParser(wholeNumber(1))
        .conflicts(["size", "target", "method"]),
    )
    .option("--experiment <file>", "the programs behind the table, for the portfolio.yaml that `solve` takes")
    .option("--method <name>", METHOD_NAMES.join(", "), oneOf(METHOD_NAMES), "exact")
    .option("--time-limit <s>", "seconds for the search, and for each fold's", seconds, DEFAULT_TIME_LIMIT)
    .option(
      "--folds [n]",
      `cross-validate on an ASlib scenario's own folds, else on n (default: ${DEFAULT_FOLDS})`,
      wholeNumber(2),
    );
  addCommonOptions(addTableOptions(addScoreOptions(command)));
  addExamples(
    command,
    "select --size 5",
    "select --matrix makespans.csv --minimise --score ratio",
    "select --matrix times.csv --cutoff 600 --target 0.95 --folds 10",
    "select --matrix times.csv --cutoff 600 --cores 2 --folds 10",
  );
  command.action(studyAction(studySelection));
}

async function studySelection(table: Table, options: Options, command: Command): Promise<Study<Selection>> {
  const programs = programsIn(options.experiment, options.matrix ?? options.out);
  const report = await select(table, options);
  const { method, selection, scoring, target, timeLimit } = report;
  const { cores } = options;
  const origin = {
    warning: cores ? undefined : scoreWarning(table, options),
    command: typedCommand(command, options),
    runsHere: options.matrix === undefined,
  };
  const settings = {
    size: (target ?? cores) === undefined ? selection.members.length : undefined,
    target,
    cores,
    method,
    time_limit: timeLimit,
    folds: selection.cross_validation?.folds.length,
  };
  return {
    results: selection,
    summary: selectionSummary(report),
    json: { method, ...scoreKeys(scoring), ...selection },
    contents: {
      "selection.csv": suiteTable(report.rows, table),
      "selection-instances.csv": suiteTable(report.instances, table),
      ...(await selectionFiles(report, origin, options)),
      ...(programs && portfolioFile(programs, selection, table, options.out)),
      ...studyManifest("select", table, { ...options, tolerance: 0 }, settings),
    },
  };
}

function select(table: Table, options: Options): Promise<SelectionReport> {
  const { size, target, cores, method, timeLimit, seed, score = "mean" } = options;
  if (cores && score !== "mean")
    throw new InputError("a schedule is chosen by its mean time; leave out --score");
  const scoring = scoringFor(table, cores ? { ...options, score } : options);
  const folds = foldsFor(table, options);
  return interruptible((signal) =>
    withProgress(options, "Selecting", async (progress) => {
      const asked = { size, target, cores, method, timeLimit, folds, seed, signal, progress };
      const selection = await selectFrom(table, asked, scoring);
      const outcome = {
        table,
        scoring,
        method: cores ? ("schedule" as const) : method,
        target,
        timeLimit,
        selection,
        interrupted: signal.aborted,
      };
      return selectionReport(outcome, { since: performance.now(), seconds: timeLimit, signal });
    }),
  );
}

/** The table's own folds come first, so that results can be set beside published ones. */
function foldsFor(table: Table, { folds }: Options): number | readonly number[] | undefined {
  if (folds === undefined) return undefined;
  if (folds === true) return table.folds ?? DEFAULT_FOLDS;
  const [own, { length }] = [new Set(table.folds).size, table.instances];
  if (own > 0 && own !== folds) warn(`using the scenario's own ${own} folds, not ${folds}`);
  if (own === 0 && folds > length && length > 1)
    warn(`using ${length} folds, one for each ${table.words.instance}, not ${folds}`);
  return table.folds ?? folds;
}

/** These change nothing in the files, so the page leaves them out and equal runs give equal bytes. */
const INCIDENTAL_FLAGS = ["--out", "--threads", "--json", "--quiet", "--offline"];

/** The command as it was typed, with an option and its value in each part. */
function typedCommand(command: Command, { matrix }: Options): string[] {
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
