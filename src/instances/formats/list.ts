// Nothing but sizes: one to a line, all on one line, or wrapped.
import { Unsettled } from "../../core/doubts.js";
import { checkLimit } from "../../core/limits.js";
import { type Amount, isAmount } from "../../rows/amounts.js";
import { isNumber } from "../../rows/numbers.js";
import type { Row } from "../../rows/sheet.js";
import type { ParsedInstance } from "../scale.js";
import { missingCapacity, type Source } from "./format.js";
import { opening, openingLines, Words, wordLines } from "./words.js";

/** Lines of up to this many numbers may as well be an id, a size and a quantity. */
const NARROW_TABLE = 3;

/** Wider lines are columns if there are at most so many, and one has numbers so many times another's. */
const WIDE_TABLE = { columns: 8, ratio: 4 };

/** In a shorter list, the first size may well equal the number of the others by chance. */
const FEWEST_COUNTED = 10;

export function recognises(source: Source): boolean {
  const lines = opening(source);
  if (lines.length === 0) return false;
  const all = openingLines(source);
  if (source.quantityColumn !== undefined) return false;
  if (source.sizeColumn !== undefined && lines.some(({ length }) => length > 1)) return false;
  return !hasUnits(all) && !isInColumns(lines, all[all.length - lines.length - 1]);
}

export function read(source: Source): ParsedInstance[] {
  const capacity = source.capacity ?? missingCapacity(source);
  const words = new Words(source, sizeLines(source.text));
  if (words.left === 0) throw words.fault("there are no sizes");
  checkLimit("items in an instance", words.left, { file: source.file });
  const [top] = wordLines(source.text);
  if (top.line < words.line)
    source.warn(`${source.file}: the text above line ${words.line} is taken for a title`);
  if (
    !source.decimal &&
    !source.isForced &&
    words.left > 1 &&
    words.rest().every((word) => /^\d+,[1-9]\d?$/.test(word))
  ) {
    const choices = [
      { text: "it is one size", options: { decimal: "comma" } },
      { text: "it is a size and a quantity", options: { sizeColumn: "1", quantityColumn: "2" } },
    ];
    throw new Unsettled(
      {
        about: `${words.next}`,
        text: `"${words.next}" is ambiguous`,
        line: words.line,
        choices,
        refuses: false,
      },
      source.file,
    );
  }
  const items: Amount[] = [];
  while (words.left > 0) items.push(words.number("a size"));
  const [first] = items;
  const isCount = items.length > FEWEST_COUNTED && Number(first.text) === items.length - 1;
  if (!source.isForced && items.length > 1 && (isCount || Number(first.text) === Number(capacity.text))) {
    const hasOwnLine = items[1].line !== first.line;
    const choices = [
      { text: "it is an item", options: { inputFormat: "list" } },
      ...(hasOwnLine ? [{ text: "leave it out", options: { exclude: [`line ${first.line}`] } }] : []),
    ];
    const text = `the first number could be the ${isCount ? "count" : "capacity"}`;
    throw new Unsettled({ about: first.text, text, line: first.line, choices, refuses: false }, source.file);
  }
  return [{ capacity, items }];
}

/** A plain list has no count of items that would reveal a lost one, so a first line such as `12 mm` must not pass for a title. */
function* sizeLines(text: string): Generator<Row> {
  let isTitle = true;
  for (const line of wordLines(text)) {
    isTitle &&= !/^[-+.,]?\d/.test(line.cells[0]);
    if (!isTitle) yield line;
  }
}

/** Sizes such as `35 1/2` or `1150 mm` make a table of one column. A unit on the first line alone may be a title. */
function hasUnits(lines: readonly string[][]): boolean {
  return lines.some(
    (words, at) => !words.every(isNumber) && isAmount(words.join(" ")) && (at > 0 || /\//.test(`${words}`)),
  );
}

function isInColumns(lines: readonly string[][], title?: readonly string[]): boolean {
  const { length: width } = lines[0];
  if (width > 1 && title?.length === width && lines.every(({ length }) => length === width)) return true;
  if (title?.length === 2 && lines.every((words) => /^\d+,[1-9]\d*$/.test(words.join(" ")))) return true;
  if (lines.length < 2) return false;
  if (width <= NARROW_TABLE) return lines.some(({ length }) => length > 1);
  if (width > WIDE_TABLE.columns || lines.some(({ length }) => length !== width)) return false;

  const columns = lines[0].map((_, column) => lines.map((words) => Number.parseFloat(words[column])));
  const least = Math.min(...columns.map((numbers) => Math.max(...numbers)));
  const isNumbered = columns[0].every((number, row) => number === row + 1);
  return isNumbered || columns.some((numbers) => Math.min(...numbers) >= least * WIDE_TABLE.ratio);
}
