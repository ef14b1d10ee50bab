// The number of sizes, the capacity, then each size and its demand on a line. A file may hold several instances,
// each below its name, as Wäscher's and Schwerin's do.
import type { Row } from "../../rows/sheet.js";
import type { ParsedInstance, ParsedItem } from "../scale.js";
import type { Source } from "./format.js";
import { numberLines, opening, Words, wordLines } from "./words.js";

export function recognises(source: Source): boolean {
  const [first, second, third] = opening(source);
  if (third?.length === 2 && first.length === 1 && second.length === 1) return true;
  // A count and a capacity on one line look like a size and its demand, so every other line must agree with them.
  if (first?.length !== 2 || second?.length !== 2) return false;
  if (!source.capacity && Number(second[0]) < Number(second[1])) return false;
  const [count, capacity] = first.map(Number);
  let found = -1;
  for (const { cells } of numberLines(source.text)) {
    if (cells.length !== 2 || !(Number(cells[0]) <= capacity) || ++found > count) return false;
  }
  return (
    found === count &&
    source.sizeColumn === undefined &&
    capacity === Number(source.capacity?.text ?? capacity)
  );
}

export function read(source: Source): ParsedInstance[] {
  const parts: { name?: string; lines: Row[] }[] = [];
  let name: string | undefined;
  for (const row of wordLines(source.text)) {
    const part = parts.at(-1);
    const isName = /^['\p{L}]/u.test(row.cells[0]) || (!part && !isCount(row));
    if (isName && (!part || part.lines.length === Number(part.lines[0].cells[0]) + 2)) {
      name = row.cells.join(" ").replace(/^'|'$/g, "").trim();
    } else if (part && name === undefined) {
      part.lines.push(row);
    } else {
      parts.push({ name, lines: [row] });
      name = undefined;
    }
  }
  if (parts.length > 1 && name === undefined)
    return parts.map((part) => ({ name: part.name, ...readOne(source, part.lines) }));
  return [readOne(source, numberLines(source.text))];
}

function isCount({ cells }: Row): boolean {
  return cells.length === 1 && /^\d+$/.test(cells[0]);
}

function readOne(source: Source, lines: Iterable<Row>): ParsedInstance {
  const words = new Words(source, paired(lines, 2));
  words.putCountFirst(words.left / 2 - 1, source.capacity);
  const declared = words.count("sizes");
  const [capacity, items] = [words.number("the capacity"), readDemands(words)];
  declared.check(items.length);
  return { capacity, items };
}

/** Below the heading, a lone `34,25` can only be a size and its demand. */
export function* paired(lines: Iterable<Row>, headingLines: number): Generator<Row> {
  let seen = 0;
  for (const { line, cells } of lines) {
    yield { line, cells: seen++ >= headingLines && cells.length === 1 ? cells[0].split(",") : cells };
  }
}

export function readDemands(words: Words): ParsedItem[] {
  const items: ParsedItem[] = [];
  while (words.left > 0) {
    if (words.leftOnLine() !== 2) throw words.fault("expected a size and its demand");
    const { text, line } = words.number("a size");
    items.push({ text, line, quantity: words.number("a demand").text });
  }
  return items;
}
