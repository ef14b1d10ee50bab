// What `run` and `merge` say about runs of users' programs.

import { shellWord } from "../core/shell.js";
import type { Shard } from "../engine/record-file.js";
import { counted, scoreFormat, shortLabels } from "../report/format.js";
import { type RunResult, reportOf } from "../runs/run.js";
import { type AlgorithmTotals, countsText } from "../runs/table.js";
import { isTimed, STATUSES } from "../runs/values.js";
import { columns, type Printout } from "./print.js";

/** A summary lists so many algorithms, which leaves room on a screen for the rest of it. */
const MOST_LISTED = 15;

/** Keeps the table's numbers within 80 columns. */
const NAME_WIDTH = 24;

export function describeRuns(result: RunResult, out: string, shard?: Shard): Printout {
  const { plan, executed, reused, counts, reusedCounts, table, files } = result;
  const { settings, instances } = plan;
  const json = reportOf(result);
  const processes = [
    `Processes: ${executed} executed, ${reused} reused${executed + reused > 0 ? ` (${countsText(counts)})` : ""}`,
  ];
  const failed = STATUSES.filter((status) => status !== "ok" && reusedCounts[status] > 0);
  if (failed.length > 0) {
    const flags = failed.map((status) => `--rerun ${status}`).join(" ");
    processes.push(`  ${json.reused_failures} of the reused runs had failed. To make them again: ${flags}`);
  }
  if (!table) {
    const label = `${shard?.index}/${shard?.count}`;
    const summary = [
      `Shard ${label} is done. Join all the shards with \`ensemble-bpp merge\`.`,
      ...processes,
    ];
    return { summary, json: { ...json, algorithms: undefined, conflicts: undefined, shard: label }, files };
  }

  const { algorithms, failure } = table.totals();
  const unit = settings.value === "cpu" ? "CPU seconds" : "seconds";
  const hasFailures = algorithms.some(({ ok }) => ok < instances.length * settings.repeats);
  const measure = isTimed(settings.value) ? `${settings.cutoff ? "PAR10" : "mean"} ${unit}` : "mean value";
  const cost =
    hasFailures && failure !== null ? `; a failed run counts as ${Number(failure.toPrecision(10))}` : "";
  const repeats = settings.repeats > 1 ? `, ${settings.repeats} times each` : "";
  const folder = out === "results" ? "" : ` --out ${shellWord(out)}`;
  const summary = [
    `Runs: ${counted(algorithms.length, "algorithm")} on ${counted(instances.length, "instance")}${repeats}`,
    ...processes,
    `Score: ${measure}, ${settings.minimise ? "lower" : "higher"} is better${cost}`,
    "",
    ...ranking(algorithms, settings.minimise),
    ...(algorithms.length > 2 && counts.ok > 0
      ? ["", `For the best pair: ensemble-bpp select --size 2${folder}`]
      : []),
  ];
  return { summary, json, files };
}

/** The best algorithms first, with a column for each kind of failure that occurs. */
function ranking(algorithms: readonly AlgorithmTotals[], minimise: boolean): string[] {
  const sign = minimise ? 1 : -1;
  const sorted = algorithms.toSorted((a, b) => sign * ((a.score ?? 0) - (b.score ?? 0)) || b.ok - a.ok);
  const [shown, rest] = [sorted.slice(0, MOST_LISTED), sorted.slice(MOST_LISTED)];
  const failures = STATUSES.filter((status) => status !== "ok" && shown.some((totals) => totals[status] > 0));
  const label = shortLabels(
    shown.map(({ name }) => name),
    NAME_WIDTH,
  );
  const format = scoreFormat(shown.map(({ score }) => score ?? 0));
  const rows = shown.map((totals) => [
    label(totals.name),
    ...[totals.ok, ...failures.map((status) => totals[status])].map(String),
    totals.score === null ? "-" : format(totals.score),
  ]);
  const failing = rest.filter((totals) => STATUSES.some((status) => status !== "ok" && totals[status] > 0));
  const more = `  and ${rest.length} more${failing.length > 0 ? `, ${failing.length} of them with failed runs` : ""}; --json lists all`;
  return [
    ...columns([["algorithm", "solved", ...failures, "score"], ...rows]),
    ...(rest.length > 0 ? [more] : []),
  ];
}
