import type { ParsedInstance } from "../scale.js";
import { paired, readDemands } from "./cutting-stock.js";
import type { Source } from "./format.js";
import { numberLines, opening, Words } from "./words.js";

export function recognises(source: Source): boolean {
  const [first, capacities, count, item] = opening(source);
  const dimensions = Number(first?.join(" "));
  return item?.length === dimensions + 1 && capacities.length === dimensions && count.length === 1;
}

/** VPSolver's: the number of dimensions, a capacity for each, the number of sizes, then sizes and demands. */
export function read(source: Source): ParsedInstance[] {
  const words = new Words(source, paired(numberLines(source.text), 3));
  const { line } = words;
  const { value } = words.count("dimensions");
  if (value !== 1) throw words.fault(`${value} dimensions; only problems of one can be packed`, line);
  const [capacity, declared, items] = [
    words.number("the capacity"),
    words.count("sizes"),
    readDemands(words),
  ];
  declared.check(items.length);
  return [{ capacity, items }];
}
