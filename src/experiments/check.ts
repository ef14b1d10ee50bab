// `reproduce --check`: compares this run's tables with an earlier run's, cell by cell.
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../core/errors.js";
import { orInputError, readText } from "../io/input.js";
import { splitRows } from "../rows/split.js";

export type Check = ReturnType<typeof checkTables>;

/** Without these a check would prove little. The others are compared if the folder keeps them. */
const REQUIRED = [
  "pool.csv",
  "comparison.csv",
  "construction.csv",
  "ensembles.csv",
  "table2.csv",
  "claims.csv",
];

/** How many differing cells of a table are listed. */
const LISTED_PER_TABLE = 100;

/** How many leading columns tell a table's rows apart, where that is more than one. */
const KEY_COLUMNS: Record<string, number> = {
  "comparison-runs.csv": 2,
  "construction.csv": 3,
  "construction-runs.csv": 4,
  "ensembles.csv": 2,
  "table2.csv": 3,
};

/** Refuses, before any long work, a folder that cannot be checked against. */
export function prepareCheck(earlier: string, out: string): void {
  earlierFiles(earlier);
  if (existsSync(out) && realpathSync(out) === realpathSync(earlier)) {
    throw new InputError("the run would overwrite the results it is checked against; give another --out", {
      file: earlier,
    });
  }
}

/** The names of the files in an earlier run's folder, which must hold its main tables. */
function earlierFiles(folder: string): string[] {
  const names = orInputError(folder, () => readdirSync(folder));
  const missing = REQUIRED.filter((name) => !names.includes(name));
  if (missing.length === 0) return names;
  throw new InputError(`--check needs the results of reproduce, but there is no ${missing[0]}`, {
    file: folder,
  });
}

/** Compares the named tables in two folders, cell by cell. Line ends and quoting make no difference. */
export function checkTables(earlier: string, now: string, tables: readonly string[]) {
  const kept = earlierFiles(earlier);
  const compared = tables.filter((name) => kept.includes(name));
  const unlike = compared
    .map((table) => [...differingCells(table, earlier, now)])
    .filter(({ length }) => length);
  return {
    same: unlike.length === 0,
    compared,
    /** Tables of this run that the earlier folder does not keep. */
    absent: tables.filter((name) => !kept.includes(name)),
    /** How many cells differ in each table that has any. */
    counts: Object.fromEntries(unlike.map((cells) => [cells[0].table, cells.length])),
    differences: unlike.flatMap((cells) => cells.slice(0, LISTED_PER_TABLE)),
  };
}

/** The settings in the earlier run's manifest that are not this run's, such as "seed 2". */
export function otherSettings(earlier: string, now: string): string[] {
  const [before, after] = [earlier, now].map((folder): Record<string, unknown> => {
    try {
      const { package_version, suite, seed, options } = JSON.parse(readText(join(folder, "reproduce.json")));
      return { version: package_version, suite, seed, ...options };
    } catch {
      return {}; // the manifest only helps to explain a difference
    }
  });
  if (Object.keys(before).length === 0) return [];
  return Object.keys({ ...before, ...after })
    .filter((key) => before[key] !== after[key])
    .map((key) => (key in before ? `${key} ${before[key]}` : `no ${key}`));
}

/** `row` is the leading cells, which say what a row is about. A side is undefined where it has no such cell. */
function* differingCells(table: string, ...folders: [string, string]) {
  const texts = folders.map((folder) => readText(join(folder, table)));
  if (texts[0] === texts[1]) return;
  const [before, after] = texts.map((text, i) => [...splitRows([text], ",", join(folders[i], table))]);
  for (let index = 0; index < Math.max(before.length, after.length); index++) {
    const [earlier, now] = [before[index]?.cells ?? [], after[index]?.cells ?? []];
    const { line, cells } = before[index] ?? after[index];
    const row = cells.slice(0, KEY_COLUMNS[table] ?? 1).join(", ");
    for (let at = 0; at < Math.max(earlier.length, now.length); at++) {
      const column = after[0].cells[at] ?? before[0].cells[at] ?? `column ${at + 1}`;
      if (earlier[at] !== now[at]) yield { table, line, row, column, earlier: earlier[at], now: now[at] };
    }
  }
}
