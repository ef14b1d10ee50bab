import { InputError } from "../core/errors.js";
import type { Warn } from "../core/progress.js";
import { indexOfName, isLike, listed, MOST_LISTED, type Names, someOf } from "./names.js";
import type { DecimalMark } from "./numbers.js";

/** A row's trimmed cells, and the line on which it starts. */
export interface Row {
  readonly line: number;
  readonly cells: string[];
}

/** Has the first look at each line that starts a row, and says whether it has dealt with it. */
export type Shortcut = (text: string, line: number) => boolean;

/** Hears of a row that is left out, and why. */
export type Skip = (row: Pick<Row, "line">, reason: string) => void;

/** What a file of any form holds, before its header is found. */
export interface RawRows {
  readonly file: string;
  readonly form: "delimited text" | "Markdown" | "JSON" | "JSON Lines" | "workbook" | "ARFF" | "Parquet";
  /** Of delimited text. It is a line end if there is only one column. */
  readonly delimiter?: string;
  /** The decimal mark, where the form fixes it. */
  readonly decimal?: DecimalMark;
  /** No row is empty. Only delimited text calls the shortcut. */
  rowsLeftBy(shortcut?: Shortcut): Iterable<Row>;
}

/** A header and the rows below it, all as text. */
export interface Sheet extends Omit<RawRows, "rowsLeftBy"> {
  /** The lowest row of the header. Without a header, its cells are the columns' numbers, from 1. */
  readonly header: Row;
  readonly hasHeader: boolean;
  /** The header's higher rows, from the top, with a heading that spans columns repeated over each. */
  readonly upperHeader: readonly (readonly string[])[];
  /** The rows above the header, such as a title. */
  readonly preamble: readonly Row[];
  /** Each is as wide as the header. They can be walked more than once. */
  readonly rows: Iterable<Row>;
  /** The same, less those that the shortcut takes. Every other row of the file but the header is told to `skip`. */
  walk(skip?: Skip, shortcut?: Shortcut): Iterable<Row>;
}

export interface SheetOptions {
  /** The sheet of a workbook, or the table of a document that has several: its name, or its number from 1. */
  readonly sheet?: string;
  /** Knows a header by its words, where its shape leaves a doubt. */
  readonly isHeader?: (cells: readonly string[]) => boolean;
  readonly warn?: Warn;
}

/** One of the tables in a file. */
export interface FilePart {
  readonly name: string;
  /** The headings that it stands under, from the top. Left out, they are its name. */
  readonly titles?: readonly string[];
  readonly isEmpty?: boolean;
  read(options: SheetOptions): Sheet;
}

/** What both readers say of a cell that starts with an equals sign. */
export const UNSAVED_FORMULA = "is a formula with no saved value; open the workbook and save it again";

/** The name of a part that holds all the others. */
export const WHOLE = "*";

/** A row without the empty cells at its end, or none if all are empty. */
export function trimmedRow(line: number, cells: readonly string[]): Row[] {
  const width = cells.findLastIndex((cell) => cell !== "") + 1;
  return width > 0 ? [{ line, cells: cells.slice(0, width) }] : [];
}

/** The sheet with its rows changed, and perhaps its headings. A row that `change` leaves out must be told to `skip`. */
export function withRows(
  sheet: Sheet,
  change: (rows: Iterable<Row>, skip: Skip) => Generator<Row>,
  headings = sheet.header.cells,
): Sheet {
  const walk = (skip: Skip = () => {}): Generator<Row> => change(sheet.walk(skip), skip);
  return {
    ...sheet,
    header: { ...sheet.header, cells: headings },
    rows: { [Symbol.iterator]: () => walk() },
    walk,
  };
}

/** Rows that were left out for one reason, and the line of the first. */
export interface SkippedRows {
  readonly reason: string;
  readonly rows: number;
  readonly line: number;
}

/** Counts the rows that are left out, so that none goes in silence. */
export class SkipCounter {
  readonly #found = new Map<string, SkippedRows>();

  readonly skip: Skip = ({ line }, reason) => {
    const earlier = this.#found.get(reason) ?? { reason, rows: 0, line };
    this.#found.set(reason, { ...earlier, rows: earlier.rows + 1 });
  };

  get counts(): SkippedRows[] {
    return [...this.#found.values()];
  }
}

/** The column that an option names, by its heading or by its number from 1. */
export function findColumn({ file, header }: Sheet, name: string, option: string): number {
  const column = indexOfName(header.cells, name);
  if (column >= 0) return column;
  if (/^[1-9]\d*$/.test(name) && Number(name) <= header.cells.length) return Number(name) - 1;
  const cause = `${option}: no column "${name}" among ${someOf(header.cells, MOST_LISTED)}`;
  throw new InputError(cause, { file, line: header.line });
}

/** The columns that the patterns of an option match. One that matches none may be a column's number. */
export function columnsLike(sheet: Sheet, patterns: Names | undefined, option: string): number[] {
  const headings = sheet.header.cells;
  const found = listed(patterns).flatMap((pattern) => {
    const matches = [...headings.keys()].filter((column) => isLike(headings[column], pattern));
    return matches.length > 0 ? matches : findColumn(sheet, pattern, option);
  });
  return [...new Set(found)];
}

/** What to call each column in an option: its heading, or its number if the heading would not find it. */
export function columnNames({ header }: Sheet): string[] {
  const taken = new Set([""]);
  return header.cells.map((heading, at) => (taken.size < taken.add(heading).size ? heading : String(at + 1)));
}
