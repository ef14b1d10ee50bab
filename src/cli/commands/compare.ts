import type { Command } from "commander";
import { COMPARE_OPTIONS, type CompareOptions, type Comparison } from "../../experiments/comparison.js";
import { describeRanges, sizeRanges } from "../../experiments/size-ranges.js";
import type { Standing } from "../../experiments/statistics.js";
import { pValueText, scoreFormat, wrapped } from "../../report/format.js";
import { studyComparison } from "../../report/studies.js";
import { addDeclared, completeCommand } from "../options.js";
import { columns } from "../print.js";
import { describeDraws, studyAction } from "../study.js";
import { addTableOptions } from "../table-source.js";

/** How many sizes the summary lists, at most. */
const LISTED = 10;

/** Who is ahead, for each standing of random against elite. */
const AHEAD = { better: "random", worse: "elite", same: "neither" };

export function define(command: Command): void {
  completeCommand(addTableOptions(addDeclared(command, COMPARE_OPTIONS)), {
    examples: ["compare", "compare --matrix times.csv --minimise --sizes 2,3,5 --distinct"],
    main: ["--matrix", "--minimise", "--cutoff", "--sizes", "--distinct"],
  }).action(studyAction("Comparing", studyComparison, summarise));
}

function summarise(study: Awaited<ReturnType<typeof studyComparison>>, options: CompareOptions): string[] {
  const { results, json, setting } = study;
  const { table } = setting;
  const sizesWhere = (standing: Standing): string =>
    describeRanges(sizeRanges(results.rows, (row) => row.versus_elite === standing));
  return [
    `The best individuals together (elite) against ${options.repeats} random ensembles`,
    ...listSizes(results),
    "",
    ...wrapped(`Random is ahead at ${sizesWhere("better")}.`),
    ...wrapped(`Elite is ahead at ${sizesWhere("worse")}.`),
    describeDraws(options),
    ...(table.failed ? [`The oracle solves ${json.oracle_solved} of ${table.instances.length}.`] : []),
  ];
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
