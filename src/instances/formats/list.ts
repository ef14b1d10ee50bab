// Nothing but sizes: one to a line, all on one line, or wrapped.
import { type Answer, type Doubt, Unsettled } from "../../core/doubts.js";
import { checkLimit } from "../../core/limits.js";
import { type Amount, isAmount } from "../../rows/amounts.js";
import { isNumber, roughNumber } from "../../rows/numbers.js";
import type { Row } from "../../rows/sheet.js";
import type { ParsedInstance } from "../scale.js";
import { missingCapacity, type Source } from "./format.js";
import { opening, openingLines, Words, wordLines } from "./words.js";

/** Lines of up to this many numbers may as well be an id, a size and a quantity. */
const NARROW_TABLE = 3;

/** Wider lines are columns if there are at most so many, and one has numbers so many times another's. */
const WIDE_TABLE = { columns: 8, ratio: 4 };

/** In fewer lines than this, a wrapped list may look like columns by chance. */
const FEWEST_ROWS = 5;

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
  let count = 0;
  for (const { cells } of sizeLines(source.text)) count += cells.length;
  checkLimit("items in an instance", count, { file: source.file });
  const words = new Words(source, sizeLines(source.text));
  if (count === 0) throw words.fault("there are no sizes");
  const [top] = wordLines(source.text);
  if (top.line < words.line)
    source.warn(`${source.file}: the text above line ${words.line} is taken for a title`);
  const doubt = source.inputFormat ? undefined : doubtAbout(words, source, capacity);
  if (doubt)
    throw new Unsettled({ about: `${words.next}`, line: words.line, refuses: false, ...doubt }, source.file);
  return [{ capacity, items: words.sizes() }];
}

/** What else the numbers could be than sizes. */
function doubtAbout(
  words: Words,
  source: Source,
  capacity: Amount,
): Pick<Doubt, "text" | "choices"> | undefined {
  const all = words.rest();
  if (all.length < 2) return undefined;
  if (!source.decimal && all.every((word) => /^\d+,[1-9]\d?$/.test(word))) {
    const choices = [
      { text: "it is one size", options: { decimal: "comma" } },
      { text: "it is a size and a quantity", options: { sizeColumn: "1", quantityColumn: "2" } },
    ];
    return { text: `"${all[0]}" is ambiguous`, choices };
  }

  const choices: Answer[] = [{ text: "every number is a size", options: { inputFormat: "list" } }];
  const lines = opening(source);
  const [last, before, third] = lines.map(({ length }) => length).reverse();
  if (last > NARROW_TABLE && before === last) {
    const across = {
      text: "one line holds sizes, and one their quantities",
      options: { inputFormat: "across" },
    };
    if (third !== last) choices.push(across);
    if (hasUnlikeColumns(lines))
      choices.push({ text: "each line is an item", options: { inputFormat: "csv" } });
    if (choices.length > 1) return { text: "the numbers line up, so they could make a table", choices };
  }

  const first = Number(roughNumber(all[0]));
  const isCount = all.length > FEWEST_COUNTED && first === all.length - 1;
  if (!isCount && first !== Number(capacity.text)) return undefined;
  if (words.leftOnLine() === 1)
    choices.push({ text: "leave it out", options: { exclude: [`line ${words.line}`] } });
  return { text: `the first number could be the ${isCount ? "count" : "capacity"}`, choices };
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
  const isNumbered = lines.every(([first], row) => Number(first) === row + 1);
  return isNumbered ? isNarrowGrid(lines) : lines.length >= FEWEST_ROWS && hasUnlikeColumns(lines);
}

function isNarrowGrid(lines: readonly string[][]): boolean {
  return lines.every(({ length }) => length === lines[0].length && length <= WIDE_TABLE.columns);
}

function hasUnlikeColumns(lines: readonly string[][]): boolean {
  if (!isNarrowGrid(lines)) return false;
  const columns = lines[0].map((_, column) => lines.map((words) => Number.parseFloat(words[column])));
  const least = Math.min(...columns.map((numbers) => Math.max(...numbers)));
  return columns.some((numbers) => Math.min(...numbers) >= least * WIDE_TABLE.ratio);
}
