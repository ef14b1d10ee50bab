import { Unsettled } from "../../core/doubts.js";
import type { ParsedInstance } from "../scale.js";
import type { Source } from "./format.js";
import { numberLines, opening, Words } from "./words.js";

export function recognises(source: Source): boolean {
  const [first, second] = opening(source).flat();
  if (!/^\d+([.,]0+)?$/.test(first)) return false;
  // With --capacity, bare numbers are a plain list, unless one of the first two counts the others.
  if (!source.capacity) return true;
  let count = 0;
  for (const { cells } of numberLines(source.text)) count += cells.length;
  const isCapacityFirst = Number(first) === Number(source.capacity.text) && Number(second) === count - 2;
  return isCapacityFirst || Number.parseInt(first, 10) === count - 2;
}

/** The number of items, the capacity, then the sizes. Scholl's `.BPP` files are the same. */
export function read(source: Source): ParsedInstance[] {
  const words = new Words(source);
  words.putCountFirst(words.left - 2, source.capacity);
  const declared = words.count("items");
  const hasComma = words.next?.includes(",");
  const capacity = words.number("the capacity");
  if (!source.inputFormat && !hasComma) askIfPaired(words, source);
  if (!source.inputFormat && source.capacity) {
    const choices = [
      { text: "they are a count and a capacity", options: { inputFormat: "bpplib" } },
      { text: "they are sizes like the rest", options: { inputFormat: "list" } },
    ];
    const text = `the first two numbers could be a count and the capacity ${capacity.text}`;
    const refuses = Number(source.capacity.text) !== Number(capacity.text);
    throw new Unsettled({ about: capacity.text, text, line: capacity.line, choices, refuses }, source.file);
  }
  const items = words.sizes();
  declared.check(
    items.length,
    source.inputFormat ? "" : "; if this is a plain list of sizes, give --capacity",
  );
  return [{ capacity, items }];
}

function askIfPaired(words: Words, { file, decimal }: Source): void {
  const [size, ...sizes] = words.rest();
  if (decimal === "comma" || ![size, ...sizes].every((each) => /^[\d.]+,[1-9]\d?$/.test(each))) return;
  const choices = [
    { text: "it is a size and its demand", options: { inputFormat: "cutting-stock" } },
    { text: "it is one size", options: { inputFormat: "bpplib", decimal: "comma" } },
  ];
  throw new Unsettled({ about: size, text: `"${size}" is ambiguous`, line: words.line, choices }, file);
}
