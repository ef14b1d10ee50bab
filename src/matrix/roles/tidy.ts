// Undoes what people do to a table to make it easier to look at, so that each row says all that it means.
import { Profile } from "../../columns/profile.js";
import { reshaped, withSections } from "../../columns/reshape.js";
import { looksNumeric } from "../../rows/amounts.js";
import { sampleOf } from "../../rows/header.js";
import { indexOfName, listed, Patterns } from "../../rows/names.js";
import { columnsLike, type Row, type Sheet, withRows } from "../../rows/sheet.js";
import type { ReadOptions } from "../read-options.js";
import { firstNumberIn, isValue } from "../readers/cells.js";
import { withPlainHeader } from "./labels.js";
import {
  FAILURE,
  FOOT,
  hintOf,
  isMeasure,
  outcomeHint,
  roleOf,
  SUMMARY,
  speaksOfFailure,
} from "./vocabulary.js";

/** Knows a table's header where its shape cannot: algorithms may be numbered, but then a heading says what the rows are. */
export function isTableHeader(cells: readonly string[], options: ReadOptions): boolean {
  const named = [...listed(options.instanceColumn), ...listed(options.algorithmColumn)];
  if (named.some((name) => !/^\d+$/.test(name) && cells.includes(name))) return true;
  if (cells.some((cell) => FAILURE.test(cell) && !roleOf(cell) && !outcomeHint(cell))) return false;
  const role = roleOf(cells[0]);
  return (
    cells.length > 1 && (role ? !isMeasure(role) : hintOf(cells[0]) === "instance" && !/\d/.test(cells[0]))
  );
}

export function profileOf(whole: Sheet, options: ReadOptions, mostCells?: number): Profile {
  const namesRepeat = (rows: readonly Row[]): boolean =>
    new Set(rows.map(({ cells }) => cells[0])).size < rows.length;
  const plain = withSections(withMergedCells(withPlainHeader(whole, options.measure)), namesRepeat);
  const sheet = withTemplates(reshaped(withFirstNumbers(plain, options), options), options);
  const [excluded, kept] = [new Patterns(options.exclude), new Patterns(options.keep)];
  // A row of totals, or one to be left out, says nothing about the columns.
  const isUsual = ({ line, cells }: Row): boolean =>
    (kept.test(cells[0]) || !(FOOT.test(cells[0]) || SUMMARY.test(cells[0]))) &&
    (excluded.all.length === 0 ||
      ![`line ${line}`, ...cells].some((cell) => /[^\d.-]/.test(cell) && excluded.test(cell)));
  return new Profile(sheet, { isNumber: isValue, isUsual, mostCells });
}

/** In a workbook or a document, and in text saved from one, a name that holds for several rows is only in the first. */
function withMergedCells(sheet: Sheet): Sheet {
  const isNameless = ({ cells }: Row): boolean => cells[0] === "" && /^[\p{L}(±]/u.test(cells[1]);
  const isDocument = sheet.form === "workbook" || sheet.form === "Markdown";
  if (!isDocument && !(sheet.form === "delimited text" && sampleOf(sheet.rows, 3).some(isNameless)))
    return sheet;
  const mayBeMerged = (cell: string): boolean => cell !== "" && !(looksNumeric(cell) && /[.,]/.test(cell));
  return withRows(sheet, function* (rows, skip) {
    let above: string[] = [];
    for (const { line, cells } of rows) {
      if (cells[0] === "" && cells.every((cell) => /^(\([\d.,e+-]+\)|±.*)?$/i.test(cell))) {
        skip({ line }, "the spreads of the row above");
        continue;
      }
      const first = cells.findIndex((cell) => cell !== "");
      const isMerged = first > 0 && above.length > 0 && above.slice(0, first + 1).every(mayBeMerged);
      above = isMerged ? [...above.slice(0, first), ...cells.slice(first)] : cells;
      yield { line, cells: above };
    }
  });
}

/** The sheet with only the first number of each cell in the columns of `--first-number`. A failure stays one. */
function withFirstNumbers(sheet: Sheet, { firstNumber }: ReadOptions): Sheet {
  const columns = columnsLike(sheet, firstNumber, "--first-number");
  if (columns.length === 0) return sheet;
  const shortened = (cell: string, column: number): string =>
    columns.includes(column) && !FAILURE.test(cell) && !speaksOfFailure(cell)
      ? (firstNumberIn(cell) ?? cell)
      : cell;
  return withRows(sheet, function* (rows) {
    for (const { line, cells } of rows) yield { line, cells: cells.map(shortened) };
  });
}

/** Where each algorithm's name holds its instance, as the command `sort 100` does, this makes it `sort {n}`. */
function withTemplates(sheet: Sheet, { algorithmColumn, instanceColumn }: ReadOptions): Sheet {
  const headings = sheet.header.cells;
  const [[command = -1, other], parameters] = [algorithmColumn, instanceColumn].map((names) =>
    listed(names).map((name) => indexOfName(headings, name)),
  );
  if (command < 0 || other !== undefined || parameters.length === 0 || parameters.includes(-1)) return sheet;
  const sample = sampleOf(sheet.rows, 1000);
  if (!sample.every(({ cells }) => parameters.some((at) => cells[command].includes(cells[at])))) return sheet;

  const placeholder = (at: number): string => `{${headings[at].replace(/^parameters?[_.]/, "")}}`;
  const templatesOf = (cells: readonly string[]): string[] =>
    parameters.reduce(
      (texts, at) => texts.flatMap((text) => unfilled(text, cells[at], placeholder(at))),
      [cells[command]],
    );
  // A value may also occur by chance, as 1 does in "sort1 1", so the template is the one that most rows share.
  const counts = new Map<string, number>();
  for (const { cells } of sample)
    for (const text of new Set(templatesOf(cells))) counts.set(text, (counts.get(text) ?? 0) + 1);
  const commonest = (texts: string[]): string =>
    texts.reduce((best, text) => ((counts.get(text) ?? 0) > (counts.get(best) ?? 0) ? text : best));
  return withRows(sheet, function* (rows) {
    for (const { line, cells } of rows)
      yield { line, cells: cells.with(command, commonest(templatesOf(cells))) };
  });
}

/** The text as it is, and with every occurrence of a value replaced, or only the last, or only the first. */
function unfilled(text: string, value: string, placeholder: string): string[] {
  if (value === "" || !text.includes(value)) return [text];
  const at = (index: number): string => text.slice(0, index) + placeholder + text.slice(index + value.length);
  return [text, text.split(value).join(placeholder), at(text.lastIndexOf(value)), at(text.indexOf(value))];
}
