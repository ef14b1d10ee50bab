import type { Command } from "commander";
import { COMPARE_OPTIONS, type CompareOptions, type Comparison } from "../../experiments/comparison.js";
import { describeRanges, sizeRanges } from "../../experiments/size-ranges.js";
import type { Standing } from "../../experiments/statistics.js";
import type { Table } from "../../matrix/matrix.js";
import { describeScoring } from "../../report/figures/study-figures.js";
import { pValueText, scoreFormat, wrapped } from "../../report/format.js";
import { studyComparison } from "../../report/studies.js";
import { addCommonOptions, addDeclared, addExamples, listFirst } from "../options.js";
import { columns, warn } from "../print.js";
import { withProgress } from "../progress.js";
import { describeDraws, type SamplingOptions, studyAction, warnOfRepeats } from "../study.js";
import { addTableOptions } from "../table-source.js";

/** How many sizes the summary lists, at most. */
const LISTED = 10;

/** Who is ahead, for each standing of random against elite. */
const AHEAD = { better: "random", worse: "elite", same: "neither" };

export function define(command: Command): void {
  addCommonOptions(addTableOptions(addDeclared(command, COMPARE_OPTIONS)));
  addExamples(command, "compare", "compare --matrix times.csv --minimise --sizes 2,3,5 --distinct");
  listFirst(command, "--matrix", "--minimise", "--cutoff", "--sizes", "--distinct");
  command.action(studyAction(runCompare));
}

async function runCompare(table: Table, options: SamplingOptions & CompareOptions) {
  const study = await withProgress(options, "Comparing", (progress) =>
    studyComparison(table, { ...options, progress, warn }),
  );
  const { setting, results, json } = study;
  const lostAt = results.rows.filter((row) => row.versus_elite === "worse").map(({ size }) => size);
  warnOfRepeats(table, options, lostAt);
  const sizesWhere = (standing: Standing): string =>
    describeRanges(sizeRanges(results.rows, (row) => row.versus_elite === standing));
  const summary = [
    ...describeScoring(setting),
    `The best individuals together (elite) against ${options.repeats} random ensembles`,
    ...listSizes(results),
    "",
    ...wrapped(`Random is ahead at ${sizesWhere("better")}.`),
    ...wrapped(`Elite is ahead at ${sizesWhere("worse")}.`),
    describeDraws(options),
    ...(table.failed ? [`The oracle solves ${json.oracle_solved} of ${table.instances.length}.`] : []),
  ];
  return { ...study, summary };
}

function listSizes({ featured, solved }: Comparison): string[] {
  const listed = featured.filter((_, i) => i % Math.ceil(featured.length / LISTED) === 0);
  const score = scoreFormat(listed.flatMap((row) => [row.elite_fitness, row.random_median]));
  return columns([
    [
      "size",
      "elite",
      "random median",
      "p",
      "ahead at 5%",
      ...(solved.length > 0 ? ["solved: elite", "random"] : []),
    ],
    ...listed.map((row) => [
      String(row.size),
      score(row.elite_fitness),
      score(row.random_median),
      pValueText(row.p_value),
      AHEAD[row.versus_elite],
      ...solved
        .filter(({ size }) => size === row.size)
        .flatMap((count) => [`${count.elite}`, `${count.random_median}`]),
    ]),
  ]);
}
