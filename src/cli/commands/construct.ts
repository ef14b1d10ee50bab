import { statSync } from "node:fs";
import type { Command } from "commander";
import type { OptionsOf } from "../../core/declared-options.js";
import { solvedCount } from "../../ensembles/means.js";
import { CONSTRUCT_OPTIONS, type Construction, rowAt } from "../../experiments/construction.js";
import type { GreedyMethod, TestedMethod } from "../../experiments/splits.js";
import { orInputError } from "../../io/input.js";
import type { Table } from "../../matrix/matrix.js";
import {
  methodLabel,
  percent,
  pValueText,
  scoreFormat,
  shortened,
  shortLabels,
} from "../../report/format.js";
import { studyConstruction } from "../../report/studies.js";
import { addDeclared, completeCommand } from "../options.js";
import { columns } from "../print.js";
import { describeDraws, studyAction } from "../study.js";
import { addTableOptions } from "../table-source.js";

export function define(command: Command): void {
  completeCommand(addTableOptions(addDeclared(command, CONSTRUCT_OPTIONS)), {
    examples: [
      "construct --metric disagree",
      "construct --matrix times.csv --minimise --metric all --distinct",
    ],
    main: ["--metric", "--matrix", "--minimise", "--cutoff", "--train", "--max-size"],
  }).action(studyAction("Constructing", studyConstruction, summarise));
  command.hook("preAction", () => {
    // A mistyped name should be refused before a matrix is evaluated for it.
    const { oracle } = command.opts<OptionsOf<typeof CONSTRUCT_OPTIONS>>();
    if (oracle !== undefined) orInputError(oracle, () => statSync(oracle));
  });
}

function summarise({ setting, results, json }: Awaited<ReturnType<typeof studyConstruction>>): string[] {
  const { table } = setting;
  const solved = `Solved, of ${table.instances.length}: oracle ${json.solved?.oracle}; best single ${json.solved?.single_best}`;
  return [
    ...listTestScores(table, results),
    describeDraws(results.plan),
    ...results.plan.methods.flatMap((method) => listMembers(table, results, method)),
    ...(json.solved ? ["", solved] : []),
  ];
}

/** The size that a summary is about: 10, or about half of a small pool. */
function headlineSize({ algorithms }: Table, { plan }: Construction): number {
  return Math.min(10, plan.maxSize, Math.max(2, Math.ceil(algorithms.length / 2)));
}

function listTestScores(table: Table, results: Construction): string[] {
  const { plan, references } = results;
  const size = headlineSize(table, results);
  const methods: TestedMethod[] = [...plan.methods, "random"];
  return references.flatMap(({ train_share, single_best, oracle }, i) => {
    const rows = methods.map((method) => rowAt(results, method, train_share, size));
    const score = scoreFormat([single_best, oracle, ...rows.map((row) => row.mean_fitness)]);
    const title = `Test scores at size ${size}, over ${plan.repeats} splits that train on ${percent(train_share)}`;
    const lines = columns([
      ["", "mean", "std. error", "against random"],
      ["oracle", score(oracle), "", ""],
      [`best single ${shortened(table.words.algorithm, 14)}`, score(single_best), "", ""],
      ...rows.map(({ metric, mean_fitness, standard_error, versus_random, p_vs_random }) => [
        methodLabel(metric),
        score(mean_fitness),
        score(standard_error),
        p_vs_random === undefined ? "" : `${versus_random}, p = ${pValueText(p_vs_random)}`,
      ]),
    ]);
    return [...(i > 0 ? [""] : []), title, ...lines];
  });
}

function listMembers(table: Table, results: Construction, method: GreedyMethod): string[] {
  const listed = Math.min(results.plan.methods.length > 2 ? 3 : Infinity, headlineSize(table, results));
  const rows = results.ensembles.filter((row) => row.metric === method && row.position <= listed);
  const members = rows.map((row) => table.algorithms.indexOf(row.heuristic));
  const score = scoreFormat(rows.map((row) => row.ensemble_fitness));
  const label = shortLabels(table.algorithms, table.failed ? 44 : 56);
  return [
    "",
    `First members by ${methodLabel(method)}, built and scored on all the data`,
    ...columns(
      rows.map(({ position, heuristic, ensemble_fitness }) => [
        String(position),
        label(heuristic),
        score(ensemble_fitness),
        ...(table.failed ? [`${solvedCount(table, members.slice(0, position))} solved`] : []),
      ]),
    ),
  ];
}
