// What the kernel exports to its host, `../kernel.ts`. It is AssemblyScript, compiled to WebAssembly by the build.
import { capacity, closeBin, emptyBins, put } from "./bins";
import { bestBound, boundL2 } from "./bounds";
import { Filler, fillBins } from "./fillers";
import { arrayAt } from "./memory";
import { repair } from "./repair";
import { ruleCount } from "./rules";
import { blankScores } from "./scores";
import { group, packGroup, Reading } from "./sequences";
import { fillStock, sizes } from "./stock";

export { binCount, loads, packed } from "./bins";
export { repair } from "./repair";
export { defineRule, MOST_RULES, useRules } from "./rules";
export { binCounts, fitnesses } from "./scores";
export { MOST_PICKED } from "./search";
export { group, packGroup } from "./sequences";

let items = arrayAt<f64>(0);

/** Empties the heap. The host then writes the sizes to the returned address, in ascending order. */
export function reserveItems(count: i32): StaticArray<f64> {
  heap.reset();
  items = new StaticArray<f64>(count);
  return items;
}

/** Puts all the items in the stock, and empties the bins. */
export function begin(binCapacity: f64, keepItems: bool): void {
  fillStock(items);
  emptyBins(i64(binCapacity), keepItems);
}

/** Scores every sequence of the rules in use. The host then reads `fitnesses` and `binCounts`. */
export function runAllSequences(length: i32, reading: Reading, binCapacity: f64, exponent: f64): void {
  blankScores(ruleCount ** length, binCapacity, exponent);
  for (let position = 0; position < length; position++) group[position] = (1 << ruleCount) - 1;
  packGroup(length, reading, true);
}

/** Packs with a heuristic of the extended pool. A boldness of 0 means no repair. */
export function runFiller(filler: Filler, boldness: f64): void {
  const bound = bestBound(capacity);
  fillBins(filler, bound);
  if (boldness > 0) repair(bound, boldness);
}

/** The load of the bin that the host is filling. */
let load: i64 = 0;

/** With `finishBin`, this lets the host lay out a packing of its own for `repair`. */
export function putItem(rank: i32): void {
  put(rank);
  load += sizes[rank];
}

export function finishBin(): void {
  closeBin(load);
  load = 0;
}

export function lowerBound(binCapacity: f64): i32 {
  return boundL2(i64(binCapacity));
}
