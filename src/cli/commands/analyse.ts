import type { Command } from "commander";
import { CONTRIBUTION_OPTIONS, type Contribution } from "../../ensembles/contributions.js";
import type { Setting } from "../../report/figures/study-figures.js";
import { scoreFormat, shortLabels } from "../../report/format.js";
import { studyPool } from "../../report/studies.js";
import { addDeclared, completeCommand } from "../options.js";
import { columns } from "../print.js";
import { studyAction } from "../study.js";
import { addTableOptions } from "../table-source.js";

/** How many algorithms the summary lists. */
const LISTED = 10;

export function define(command: Command): void {
  completeCommand(addTableOptions(addDeclared(command, CONTRIBUTION_OPTIONS)), {
    examples: ["analyse", "analyse --matrix times.csv --cutoff 60 --score geomean --shift 1"],
    main: ["--matrix", "--minimise", "--cutoff", "--score"],
  }).action(studyAction("Analysing", studyPool, summarise));
}

function summarise({ setting, json }: Awaited<ReturnType<typeof studyPool>>): string[] {
  const { table } = setting;
  const { pool, single_best: best } = json;
  const score = scoreFormat([best.score, json.oracle]);
  const solved = `Solved, of ${table.instances.length}: oracle ${json.oracle_solved}; best single ${best.solved}`;
  return [
    `Oracle ${score(json.oracle)}; best single ${score(best.score)} (${shortLabels(table.algorithms)(best.name)})`,
    ...(table.failed ? [solved] : []),
    `Wins: lower quartile ${json.wins.lower_quartile}, median ${json.wins.median}, most ${json.wins.most}`,
    `Never win: ${json.never_win}; duplicates: ${json.duplicates}; dominated: ${json.dominated}`,
    "",
    pool.length > LISTED ? `The ${LISTED} with the largest Shapley value` : "By Shapley value",
    ...listByShapley(pool, setting),
  ];
}

function listByShapley(pool: readonly Contribution[], { table, scoring: { name } }: Setting): string[] {
  const rows = pool.toSorted((a, b) => b.shapley - a.shapley).slice(0, LISTED);
  const score = scoreFormat(rows.map((row) => row.mean));
  const credit = scoreFormat(
    rows.map((row) => row.shapley),
    4,
  );
  const label = shortLabels([table.words.algorithm, ...table.algorithms], table.failed ? 22 : 28);
  const solved = (cell: string): string[] => (table.failed ? [cell] : []);
  return columns([
    [
      label(table.words.algorithm),
      name === "mean" ? name : "score",
      ...solved("solved"),
      "wins",
      "unique",
      "marginal",
      "Shapley",
    ],
    ...rows.map((row) => [
      label(row.algorithm),
      score(row.mean),
      ...solved(String(row.solved)),
      String(row.wins),
      String(row.unique_wins),
      credit(row.marginal),
      credit(row.shapley),
    ]),
  ]);
}
