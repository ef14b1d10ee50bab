// The changes to a sheet that tables and lists share, made before any column gets a role.
import { InputError } from "../core/errors.js";
import { looksNumeric } from "../rows/amounts.js";
import { sampleOf } from "../rows/header.js";
import { indexOfName, listed, MOST_LISTED, type Names, someOf, wordMatcher } from "../rows/names.js";
import { SECTION } from "../rows/parts.js";
import { findColumn, type Row, type Sheet, withRows } from "../rows/sheet.js";
import type { RowChoices } from "./options.js";

/** How many rows show where the names are split, and whether a table has sections. */
const SAMPLE_ROWS = 1000;

export function reshaped(sheet: Sheet, { splitColumn, where }: RowChoices): Sheet {
  return keepRows(listed(splitColumn).reduce(withSplit, sheet), where);
}

/** The column and the value of an option such as `--where COLUMN=VALUE`. Either may hold an equals sign. */
export function parseAssignment(
  sheet: Sheet,
  given: string,
  option = "--where",
): { column: number; value: string } {
  const signs = Array.from(given.matchAll(/=/g), ({ index }) => index);
  if (signs.length === 0)
    throw new InputError(`${option} takes a column, an equals sign and a value, not "${given}"`);
  const sign = signs.find((at) => indexOfName(sheet.header.cells, given.slice(0, at)) >= 0) ?? signs[0];
  return {
    column: findColumn(sheet, given.slice(0, sign).trim(), option),
    value: given.slice(sign + 1).trim(),
  };
}

/** Keeps the rows that meet the conditions. Several values for one column are alternatives. */
export function keepRows(sheet: Sheet, where?: Names): Sheet {
  const wanted = new Map<number, string[]>();
  for (const { column, value } of listed(where).map((condition) => parseAssignment(sheet, condition))) {
    wanted.set(column, [...(wanted.get(column) ?? []), ...spellingsOf(sheet, column, value)]);
  }
  if (wanted.size === 0) return sheet;
  const tests = [...wanted];
  const kept = withRows(sheet, function* (rows, skip) {
    for (const row of rows) {
      if (tests.every(([column, values]) => values.includes(row.cells[column]))) yield row;
      else skip(row, "--where");
    }
  });
  for (const _ of kept.rows) return kept;
  throw new InputError(`no row meets every --where: ${someOf(listed(where))}`, { file: sheet.file });
}

/** The cells of a column that a value means: itself, else the same in another letter case or as a number. */
function spellingsOf({ file, header, rows }: Sheet, column: number, value: string): string[] {
  const found = new Set<string>();
  for (const { cells } of rows) {
    if (cells[column] === value) return [value];
    found.add(cells[column]);
  }
  const alike = [...found].filter(wordMatcher(value));
  if (alike.length > 0) return alike;
  const cause = `--where: column "${header.cells[column]}" has no "${value}"`;
  throw new InputError(`${cause}; it holds ${someOf([...found], MOST_LISTED)}`, { file });
}

/** The first part takes the place of the column, and the others come last, so that all columns keep their numbers. */
function withSplit(sheet: Sheet, given: string): Sheet {
  const { column, value: template } = parseAssignment(sheet, given, "--split-column");
  const [first, ...names] = template.match(/[\p{L}\d]+/gu) ?? [];
  if (!first || names.length === 0) {
    throw new InputError(
      `--split-column needs the names of two parts or more, as in name=algorithm/instance`,
    );
  }
  const sample = sampleOf(sheet.rows, SAMPLE_ROWS).map(({ cells }) => cells[column]);
  const split = splitter(template, sample);
  if (!sample.some((cell) => split(cell)[1])) {
    throw new InputError(`--split-column: ${someOf(sample, 1)} does not have the form ${template}`, {
      file: sheet.file,
    });
  }
  const widened = (cells: readonly string[], [part, ...rest]: readonly string[]): string[] => [
    ...cells.with(column, part),
    ...rest,
  ];
  return withRows(
    sheet,
    function* (rows) {
      for (const { line, cells } of rows) yield { line, cells: widened(cells, split(cells[column])) };
    },
    widened(sheet.header.cells, [first, ...names]),
  );
}

/**
 * Splits cells by a template such as `algorithm/instance`. Where a cell has a separator too often, the place is taken
 * that gives the sample the fewest combinations of parts. What a cell lacks is empty.
 */
export function splitter(template: string, sample: readonly string[]): (cell: string) => string[] {
  const [opening, ...separators] = template.split(/[\p{L}\d]+/u);
  const closing = separators.pop() ?? "";
  /** `place` counts the first separator's occurrences from the left or, below 0, from the right. */
  const splitAt = (place: number) => (cell: string) => {
    let rest = cell.slice(
      cell.startsWith(opening) ? opening.length : 0,
      closing && cell.endsWith(closing) ? -closing.length : undefined,
    );
    const parts = separators.map((separator, at) => {
      const pieces = rest.split(separator);
      const count = at > 0 ? 1 : place < 0 ? Math.max(1, pieces.length + place) : place;
      rest = pieces.slice(count).join(separator);
      return pieces.slice(0, count).join(separator).trim();
    });
    return [...parts, rest.trim()];
  };
  const combinations = (split: (cell: string) => string[]): number => {
    const rows = sample.map(split);
    const counts = split("").map((_, at) => new Set(rows.map((parts) => parts[at])).size);
    return counts.includes(1) ? Infinity : counts.reduce((product, count) => product * count);
  };
  const splits = [1, -1, 2, -2, 3].map(splitAt);
  const counts = splits.map(combinations);
  return splits[counts.indexOf(Math.min(...counts))];
}

/** Where rows of one cell head the stretches of a table, this moves them into a last column. */
export function withSections(sheet: Sheet, areWanted: (rows: readonly Row[]) => boolean): Sheet {
  const isTitle = ({ cells }: Row): boolean =>
    cells[0] !== "" && !looksNumeric(cells[0]) && cells.every((cell, column) => column === 0 || cell === "");
  const startsTitled = sampleOf(sheet.rows, 1).some(isTitle) || sheet.preamble.at(-1)?.cells.length === 1;
  const sample = startsTitled && sheet.header.cells.length > 1 ? sampleOf(sheet.rows, SAMPLE_ROWS) : [];
  const headsRows = (row: Row, at: number): boolean =>
    at > 0 && isTitle(row) && !!sample[at + 1] && !isTitle(sample[at + 1]);
  if (!sample.some(headsRows) || !areWanted(sample.filter((row) => !isTitle(row)))) return sheet;
  const sectioned = withRows(
    sheet,
    function* (rows, skip) {
      let title = sheet.preamble.at(-1)?.cells[0] ?? "";
      for (const row of rows) {
        if (!isTitle(row)) yield { line: row.line, cells: [...row.cells, title] };
        else {
          skip(row, "the title of a section");
          [title] = row.cells;
        }
      }
    },
    [...sheet.header.cells, SECTION],
  );
  return { ...sectioned, upperHeader: sheet.upperHeader.map((level) => [...level, SECTION]) };
}
