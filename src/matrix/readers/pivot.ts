// Reads a table of any layout by its roles, with no more guessing. Runs are penalised first, and then averaged.
import { type Doubt, Unsettled } from "../../core/doubts.js";
import { InputError } from "../../core/errors.js";
import { checkLimit } from "../../core/limits.js";
import { type Patterns, quoted, someOf, unescapeName } from "../../rows/names.js";
import { GAP } from "../../rows/numbers.js";
import { type Row, type Sheet, SkipCounter } from "../../rows/sheet.js";
import type { ReadAs } from "../matrix.js";
import { penaltyOf, type ReadOptions } from "../read-options.js";
import { labelOf } from "../roles/measure.js";
import { meaningsOf, measuresTime, wordChoices } from "../roles/outcomes.js";
import { type Field, isWide, type Roles } from "../roles/roles.js";
import { FOOT, nounOf, SUMMARY } from "../roles/vocabulary.js";
import { CellReader, FAILED } from "./cells.js";
import { type Grid, transposed } from "./grid.js";
import { Tallies } from "./tallies.js";

/** Below this width, the rows that the shortcut gives up on could cost more than it saves. */
const SHORTCUT_WIDTH = 20;

/** Past this many cells the rows are counted, so that a table beyond the limit is refused before it fills the memory. */
const LARGE_TABLE = 2_000_000;

export interface Pivoted {
  readonly grid: Grid;
  /** The first run of an algorithm on an instance that has more than its repetitions account for. */
  readonly extraRun?: Doubt;
}

export function pivot(sheet: Sheet, roles: Roles, options: ReadOptions, excluded: Patterns): Pivoted {
  const { file, delimiter = ",", header } = sheet;
  const { keys, across, series, value, isPenalised } = roles;
  const [rowSide, columnSide] =
    across === "instance" ? (["algorithm", "instance"] as const) : (["instance", "algorithm"] as const);
  const [rowKey, columnKey] = [keys[rowSide], keys[columnSide]];
  const cells = new CellReader(sheet, roles, options);
  const timed = measuresTime(value.name, options);
  const statuses = roles.status.map((field) => ({
    field,
    fails: statusReader(sheet, field, timed, options),
  }));
  const tallies = new Tallies(file);
  const ownColumns = columnKey.length > 0 ? undefined : series.map((name) => tallies.columns.indexOf(name));
  const skipped = new SkipCounter();
  const repetitions = new Set<string>();
  let rowsRead = 0;
  let extraRun: Doubt | undefined;
  let lateLine: number | undefined;

  function addRun(row: Row, rowName: string, columnName: string, at: number): void {
    const failure = statuses.length > 0 ? statuses.find(({ fails }) => fails(row, at))?.field : undefined;
    const result =
      !failure || isPenalised ? cells.value(row, value.columns[at]) : cells.failure(row, failure.columns[at]);
    if (result !== FAILED && result > (cells.cutoffOf(row) ?? Infinity)) lateLine ??= row.line;
    const name = across === columnSide ? `${columnName}/${series[at]}` : columnName;
    const column = ownColumns?.[at] ?? tallies.columns.indexOf(name);
    const cost = result === FAILED ? cells.penalty(row) : result;
    const count = tallies.add(tallies.rows.indexOf(rowName), column, cost, result === FAILED || !!failure);
    const expected = Math.max(1, repetitions.size) * (across === "repetition" ? series.length : 1);
    if (options.average || count <= expected) return;
    const choices = [{ text: "they are repetitions, to be averaged", options: { average: true } }];
    const text = `a second value for ${quoted(rowName)}, ${quoted(tallies.columns.list[column])}`;
    extraRun ??= { about: rowName, text, line: row.line, choices, refuses: true };
  }

  /** Takes a row that is a name and then only plain numbers, as nearly all of a large table's are. */
  function shortcut(text: string): boolean {
    const end = text.indexOf(delimiter);
    const [, inQuotes, bare] = /^(?:"([^"]+)"|([^"]+))$/.exec(text.slice(0, end)) ?? [];
    const name = (inQuotes ?? bare)?.trim();
    const values = name && !excluded.test(unescapeName(name)) && cells.plainValues(text.slice(end + 1));
    if (!values || !tallies.addWhole(name, values)) return false;
    if (++rowsRead === Math.floor(LARGE_TABLE / series.length) && !options.average)
      checkLimit("cells in a matrix", countRows(sheet) * series.length, { file });
    return true;
  }

  const isPlain =
    rowKey[0] === 0 && ownColumns && series.length >= Math.max(SHORTCUT_WIDTH, header.cells.length - 1);
  const isExcluded = (name: string): boolean => name !== "" && excluded.test(unescapeName(name));
  for (const row of sheet.walk(skipped.skip, isPlain ? shortcut : undefined)) {
    const rowName = rowKey.length > 0 ? nameOf(row, rowKey) : `${rowSide}_${rowsRead}`;
    const columnName = ownColumns ? "" : nameOf(row, columnKey);
    if (excluded.all.length > 0 && [rowName, columnName].map(isExcluded).includes(true)) {
      skipped.skip(row, "--exclude");
      continue;
    }
    rowsRead++;
    if (keys.repetition.length > 0) repetitions.add(nameOf(row, keys.repetition));
    for (let at = 0; at < series.length; at++) {
      // A run that a row does not have is no gap, so long as it has others.
      if (across === "repetition" && GAP.test(row.cells[value.columns[at]]) && at > 0) continue;
      try {
        addRun(row, rowName, columnName, at);
      } catch (error) {
        // A summary may hold anything. It is asked about by its name later, which says more than its cells would.
        if (!(error instanceof InputError && ownColumns && (SUMMARY.test(rowName) || FOOT.test(rowName))))
          throw error;
        tallies.add(tallies.rows.indexOf(rowName), at, Number.NaN, false);
      }
    }
  }
  if (lateLine)
    options.warn?.(`${file}, line ${lateLine}: a run past the cutoff keeps its time, as its status is ok`);

  const { cutoff, unit, sightings } = cells;
  if (!options.average && keys.repetition.length > 0) {
    for (const [row, column] of tallies.fewRuns())
      sightings.fewRuns.push(across === "instance" ? [column, row] : [row, column]);
  }
  const accounts = { excluded: [...excluded.matched], rows_read: rowsRead, rows_skipped: skipped.counts };
  const grid: Grid = {
    ...tallies.means(cutoff !== undefined),
    cutoff,
    penalty: penaltyOf({ ...options, cutoff }),
    sightings,
    words: {
      algorithm: nounOf(header.cells[keys.algorithm[0]], "algorithm"),
      instance: nounOf(header.cells[keys.instance.at(across === "algorithm" ? 0 : -1) ?? -1], "instance"),
      measure: labelOf(value.name, unit, options),
    },
    readAs: { ...describe(sheet, roles), ...accounts },
  };
  return { grid: across === "instance" ? transposed(grid) : grid, extraRun };
}

/** The name that these cells of a row make together. A row with none is named after its line. */
function nameOf({ line, cells }: Row, key: readonly number[]): string {
  if (key.length === 1) return cells[key[0]] || `line ${line}`;
  return key.some((column) => cells[column])
    ? key.map((column) => unescapeName(cells[column])).join("/")
    : `line ${line}`;
}

/** Says whether a status marks a run of a row as failed. The meanings are settled by the first word that is not plain. */
function statusReader(sheet: Sheet, { name, columns }: Field, timed: boolean, options: ReadOptions) {
  const known = new Map<string | undefined, boolean>([[undefined, false]]);
  function learn(word: string, line: number): void {
    const lines = new Map([[word, line]]);
    for (const row of /^(ok|timeout|memout|crash)$/.test(word) ? [] : sheet.rows)
      for (const cell of columns.map((at) => row.cells[at] ?? word))
        if (!lines.has(cell)) lines.set(cell, row.line);
    const { failing, unsure } = meaningsOf(name, [...lines.keys()], options, timed);
    if (unsure.length > 0) {
      const text = `in ${quoted(name)}, ${someOf(unsure)} could mean success or failure`;
      const refuses = !unsure.every((each) => GAP.test(each) || /^(true|false|infeasible)$/i.test(each));
      const choices = wordChoices({ failing, unsure });
      throw new Unsettled({ about: name, text, line: lines.get(unsure[0]), choices, refuses }, sheet.file);
    }
    const fails = new Set(failing);
    for (const each of lines.keys()) known.set(each, fails.has(each));
  }
  return ({ cells, line }: Row, at: number): boolean => {
    const word = cells[columns[at]];
    if (!known.has(word)) learn(word, line);
    return known.get(word) === true;
  };
}

export function columnsByRole({ keys, value, status, cutoff = -1, unit = -1 }: Roles) {
  const statuses = status.flatMap(({ columns }) => columns);
  return { ...keys, value: value.columns, status: statuses, cutoff: [cutoff], unit: [unit] };
}

/** The role of each column, by its heading. */
function describe({ header, form, upperHeader }: Sheet, roles: Roles): ReadAs {
  const { keys, across, value, status, cutoff, unit } = roles;
  const headingsOf = (columns: readonly number[]): string[] => columns.map((column) => header.cells[column]);
  const used = new Set(Object.values(columnsByRole(roles)).flat());
  const unused = header.cells.filter((heading, column) => heading !== "" && !used.has(column));
  return {
    form,
    rows: !isWide(across) ? "runs" : across === "algorithm" ? "instances" : "algorithms",
    instance: across === "instance" && keys.instance.length === 0 ? undefined : headingsOf(keys.instance),
    algorithm: across === "algorithm" ? undefined : headingsOf(keys.algorithm),
    repetition: headingsOf([...keys.repetition, ...(across === "repetition" ? value.columns : [])]),
    value: !across ? header.cells[value.columns[0]] : upperHeader.length > 0 ? value.name : undefined,
    status: status.map(({ name }) => name),
    cutoff: header.cells[cutoff ?? -1],
    unit: header.cells[unit ?? -1],
    ignored: [...new Set(unused)],
  };
}

/** Counts the rows without splitting them. */
function countRows({ delimiter, walk }: Sheet): number {
  let count = 0;
  const countAll = (text: string): boolean => {
    if (text !== "" && text[0] !== delimiter) count++;
    return true;
  };
  for (const _ of walk(undefined, countAll)) count++;
  return count;
}
