import { basename } from "node:path";
import type { Command } from "commander";
import { names, type OptionsOf, PATHS } from "../../core/declared-options.js";
import { type Check, checkTables, otherSettings, prepareCheck } from "../../experiments/check.js";
import { CLOSEST_READING, type ClaimRow, VERDICTS } from "../../experiments/verdicts.js";
import { prepareFolder, writeFiles } from "../../io/output.js";
import { readTable } from "../../matrix/read.js";
import { PAPER_POOL } from "../../packing/pool.js";
import type { Reading } from "../../packing/rules.js";
import { describeScoring } from "../../report/figures/study-figures.js";
import { capitalised, LINE_WIDTH, wrapped, wrappedList } from "../../report/format.js";
import { PAPER_OPTIONS, studyPaper } from "../../report/studies.js";
import { evaluateToFolder } from "../evaluation.js";
import { loadInstances } from "../instance-source.js";
import { addDeclared, completeCommand } from "../options.js";
import { finish } from "../print.js";
import { withProgress } from "../progress.js";
import { describeTable, type TableOptions } from "../table-source.js";

const REPRODUCE_OPTIONS = {
  suite: {
    argument: "<name>",
    help: "paper, generated, or auto: paper if it can be had",
    takes: names(["paper", "generated", "auto"]),
    default: "paper",
  },
  check: { argument: "<dir>", help: "exit 3 if the tables differ from an earlier run's", takes: PATHS },
  ...PAPER_OPTIONS,
} as const;

type Options = TableOptions & OptionsOf<typeof REPRODUCE_OPTIONS> & { reading: Reading; repeats: number };

/** The exit status when the tables differ. */
const DIFFERENT = 3;

/** How many differing cells of a table the summary shows. */
const PRINTED_PER_TABLE = 3;

export function define(command: Command): void {
  completeCommand(addDeclared(command, REPRODUCE_OPTIONS), {
    examples: [
      "reproduce",
      "reproduce --check results/paper",
      `reproduce ${CLOSEST_READING}`,
      "reproduce --suite generated --offline",
    ],
    main: ["--out", "--check", "--suite", "--reading"],
  }).action(reproduce);
}

async function reproduce(options: Options): Promise<void> {
  const { out, reading, check } = options;
  if (check !== undefined) prepareCheck(check, out);
  await prepareFolder(out);
  const suite = await loadInstances([], options);
  const evaluation = await evaluateToFolder(suite, { ...PAPER_POOL, reading }, options);
  const table = await readTable(out);
  const { setting, json, contents } = await withProgress(options, "Constructing", (progress) =>
    studyPaper(table, { ...options, progress }),
  );
  const files = [...(evaluation.files ?? []), ...(await writeFiles(out, contents))];

  const tables = files.map((file) => basename(file)).filter((name) => name.endsWith(".csv"));
  const checked = check === undefined ? undefined : checkTables(check, out, tables);
  if (checked && !checked.same) process.exitCode = DIFFERENT;
  const summary = [
    ...describeTable(table),
    "",
    ...describeScoring(setting),
    ...describeVerdicts(json.claims, reading),
    ...(check && checked ? ["", ...describeCheck(checked, check, out)] : []),
  ];
  finish(options, { summary, json: { ...json, check: checked }, questions: table.questions, files });
}

export function describeCheck(
  { same, compared, absent, counts, differences }: Check,
  earlier: string,
  out: string,
): string[] {
  const details = Object.entries(counts).flatMap(([table, count]) => [
    `  ${table}: ${count} ${count === 1 ? "cell differs" : "cells differ"}`,
    ...differences
      .filter((difference) => difference.table === table)
      .slice(0, PRINTED_PER_TABLE)
      .flatMap(({ line, row, column, earlier, now }) => [
        `    line ${line} (${row}), ${column}`,
        `      was ${earlier || "empty"}, now ${now || "empty"}`,
      ]),
  ]);
  return [
    `Check ${same ? `passed: ${compared.length} tables equal` : "FAILED: the tables differ from"} those in ${earlier}`,
    ...details,
    ...(same ? [] : otherSettings(earlier, out)).map((setting) => `  The earlier run had ${setting}.`),
    ...(absent.length > 0 ? [`  Not kept there: ${absent.join(", ")}`] : []),
  ];
}

function describeVerdicts(claims: readonly ClaimRow[], reading: Reading): string[] {
  if (!claims[0].verdict) return ["No verdicts: they need the paper's instances."];
  const groups = VERDICTS.flatMap((verdict) => {
    const group = claims.filter((claim) => claim.verdict === verdict);
    const lines = group.flatMap(({ claim, paper, measured }) => {
      const values = `paper: ${paper}; here: ${measured}`;
      if (verdict === "reproduced") return `  ${claim}`;
      const line = `  ${claim} (${values})`;
      return line.length <= LINE_WIDTH
        ? line
        : [`  ${claim}`, ...wrappedList("   ", values.split("; "), { separator: ";" })];
    });
    return [`${capitalised(verdict)}: ${group.length} of ${claims.length} claims`, ...lines, ""];
  });
  const note =
    reading === "empty"
      ? "This reading was found by a search with the paper's numbers in view. It is evidence, not the authors' word."
      : `report.html also says what ${CLOSEST_READING} gives for each claim that falls short.`;
  return [...groups, ...wrapped(note)];
}
