// What summaries, figures and manifests say about where a table came from.

import { manifestEntries } from "../core/declared-options.js";
import type { Table } from "../matrix/matrix.js";
import { READ_OPTIONS, type ReadOptions } from "../matrix/read-options.js";
import { PAPER_POOL } from "../packing/pool.js";
import { someOf } from "../rows/names.js";
import type { SkippedRows } from "../rows/sheet.js";
import { counted } from "./format.js";

/** A sentence on the columns that were used, and one on those that were not. A matrix of our own needs neither. */
export function howRead({ readAs }: Table): string[] {
  if (!readAs) return [];
  const { rows, value, cutoff, unit, rows_skipped = [], ignored = [], excluded = [] } = readAs;
  const named = (role: string, columns: readonly string[] = [], link = "from"): string[] =>
    columns.length > 0 ? [`${role} ${link} ${someOf(columns).replaceAll('""', "the unnamed column")}`] : [];
  const roles = [
    ...named("instance", readAs.instance),
    ...named("algorithm", readAs.algorithm),
    ...named("value", value === undefined ? [] : [value]),
    ...named("status", readAs.status),
    ...named("cutoff", cutoff === undefined ? [] : [cutoff]),
    ...named("unit", unit === undefined ? [] : [unit]),
    ...named("averaged", readAs.repetition, "over"),
  ];
  const columns = {
    runs: "",
    instances: " and a column for each algorithm",
    algorithms: " and a column for each instance",
  };
  const shape = `a row for each ${rows.slice(0, -1)}${columns[rows]}`;
  // A column that was left out by name is in both lists.
  const unread = ignored.filter((column) => !excluded.includes(column));
  const unused = [
    ...named("ignored", unread, "columns"),
    ...named("left", excluded, "out"),
    ...skippedRows(rows_skipped),
  ];
  return [
    `Read as ${[shape, ...roles].join("; ")}`,
    ...(unused.length > 0 ? [`Not used: ${unused.join("; ")}`] : []),
  ];
}

export function skippedRows(counts: readonly SkippedRows[]): string[] {
  return counts.map(
    ({ reason, rows, line }) =>
      `skipped ${counted(rows, "row")} ${rows > 1 ? "from" : "on"} line ${line} (${reason})`,
  );
}

/** Such as "evaluated with --exponent 4 --reading retry", if the matrix is not that of the paper's pool. */
export function evaluationNote(table: Table): string | undefined {
  const flags = Object.entries(ownPoolOptions(table) ?? {}).map(([name, value]) => `--${name} ${value}`);
  return flags.length > 0 ? `evaluated with ${flags.join(" ")}` : undefined;
}

/** A table's part of a manifest. `options` are those that it was read with. */
export function tableManifest(table: Table, options: ReadOptions) {
  return {
    options: { ...manifestEntries(options, READ_OPTIONS), minimise: table.minimise },
    suite: table.suite,
    input_sha256: table.sha256,
    read_as: table.readAs,
    questions: table.questions?.length ? table.questions : undefined,
    evaluated_with: ownPoolOptions(table),
  };
}

function ownPoolOptions({ madeWith = {} }: Table): Record<string, unknown> | undefined {
  const changed = Object.entries(PAPER_POOL)
    .filter(([name, usual]) => String(madeWith[name] ?? usual) !== String(usual))
    .map(([name]) => [name, madeWith[name]]);
  return changed.length > 0 ? Object.fromEntries(changed) : undefined;
}
