// A list turned on its side, as in textbooks: a line of sizes, and below it a line of their quantities.
import { InputError } from "../../core/errors.js";
import { findHeader } from "../../rows/header.js";
import { isNumber } from "../../rows/numbers.js";
import type { ParsedInstance } from "../scale.js";
import type { Source } from "./format.js";
import { meaningOf } from "./headings.js";
import { readRows } from "./table.js";
import { openingLines, wordLines } from "./words.js";

/** Only its headings can show that a list lies on its side. */
export function recognises(source: Source): boolean {
  const lines = openingLines(source).map(withHeading);
  const isColumn = ({ length }: string[]): boolean => length > 3 && length === lines[0].length;
  const isQuantity = ([heading]: string[]): boolean => meaningOf(heading).kind === "quantity";
  return lines.length === 2 && lines.every(isColumn) && lines.some(isQuantity);
}

export function read(source: Source): ParsedInstance[] {
  const { file, text, warn } = source;
  const lines = Array.from(wordLines(text), ({ line, cells }) => ({ line, cells: withHeading(cells) }));
  if (lines.length === 0) throw new InputError("there are no sizes", { file });
  const last = lines[lines.length - 1];
  const columns = lines.slice(lines.findLastIndex(({ cells }) => cells.length !== last.cells.length) + 1);
  const [{ line }] = columns;
  if (columns.length < lines.length) warn(`${file}: the text above line ${line} is taken for a title`);
  const rows = last.cells
    .map((_, at) => ({ line: at + 1, cells: columns.map(({ cells }) => cells[at]) }))
    .filter(({ cells }) => cells.some(Boolean));
  return readRows(findHeader({ file, form: "delimited text", rowsLeftBy: () => rows }), source, {});
}

/** The words before the first number make one heading. */
function withHeading(words: readonly string[]): string[] {
  const first = Math.max(0, words.findIndex(isNumber));
  return [words.slice(0, first).join(" "), ...words.slice(first)];
}
