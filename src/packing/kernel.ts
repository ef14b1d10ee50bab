// The only file that talks to the packing kernel, whose source is in `kernel/`.
import { loadKernel } from "../core/package.js";
import type { Problem } from "../instances/instance.js";
import { fitness, type Scores } from "./fitness.js";
import { READINGS, type Reading, type Rule } from "./rules.js";

/** A packing. Listing the items of every bin costs more than packing them, so that is done only on request. */
export interface Packed {
  readonly loads: Float64Array;
  /** Each bin's items, as indices into the problem's sizes. */
  bins(): number[][];
}

interface Sequences {
  readonly rules: readonly Rule[];
  readonly length: number;
  readonly reading: Reading;
  readonly exponent: number;
}

type Globals =
  "MOST_RULES" | "MOST_PICKED" | "group" | "fitnesses" | "binCounts" | "binCount" | "loads" | "packed";

/** A global that is an array holds its address in the memory. */
interface Kernel extends Record<Globals, WebAssembly.Global> {
  readonly memory: WebAssembly.Memory;
  reserveItems(count: number): number;
  begin(capacity: number, keepItems: boolean): void;
  defineRule(rule: number, fewest: number, most: number, place: number): void;
  useRules(count: number): void;
  packGroup(length: number, reading: number, keepScores: boolean): void;
  runAllSequences(length: number, reading: number, capacity: number, exponent: number): void;
  runFiller(filler: number, boldness: number): void;
  putItem(rank: number): void;
  finishBin(): void;
  repair(bound: number, boldness: number): void;
  lowerBound(capacity: number): number;
}

let loaded: Kernel | undefined;
/** The rules that the kernel has. A pool gives the same ones for each problem. */
let defined: { given: readonly Rule[]; widestFirst: Rule[] } | undefined;
let fitnessOf: (loads: Float64Array) => number;

function load(): Kernel {
  const kernel: Kernel = loadKernel("packing", {
    scores: {
      fitnessOf: (address: number, bins: number) =>
        fitnessOf(new Float64Array(kernel.memory.buffer, address, bins)),
    },
  });
  return kernel;
}

function begin({ capacity, sizes }: Problem, keepItems: boolean): Kernel {
  loaded ??= load();
  const address = loaded.reserveItems(sizes.length);
  const items = new Float64Array(loaded.memory.buffer, address, sizes.length);
  items.set(sizes);
  items.sort();
  loaded.begin(capacity, keepItems);
  return loaded;
}

/** Writes the scores of every sequence of `length` rules, with the first rule changing slowest. */
export function runAllSequences(
  problem: Problem,
  { rules, length, reading, exponent }: Sequences,
  scores: Scores,
): void {
  const kernel = begin(problem, false);
  defineRules(kernel, rules);
  fitnessOf = (loads) => fitness(loads, problem.capacity, exponent);
  kernel.runAllSequences(length, READINGS.indexOf(reading), problem.capacity, exponent);
  const count = rules.length ** length;
  scores.fitness.set(new Float64Array(kernel.memory.buffer, kernel.fitnesses.value, count));
  scores.bins.set(new Uint32Array(kernel.memory.buffer, kernel.binCounts.value, count));
}

/** Packs with one sequence. */
export function runSequence(problem: Problem, sequence: readonly Rule[], reading: Reading): Packed {
  const kernel = begin(problem, true);
  const rules = defineRules(kernel, [...new Set(sequence)]);
  const group = new Int32Array(kernel.memory.buffer, kernel.group.value, sequence.length);
  group.set(sequence.map((rule) => 1 << rules.indexOf(rule)));
  kernel.packGroup(sequence.length, READINGS.indexOf(reading), false);
  return finished(kernel, problem);
}

/** Packs with a heuristic of the extended pool. */
export function runFiller(problem: Problem, filler: number, boldness: number): Packed {
  const kernel = begin(problem, true);
  kernel.runFiller(filler, boldness);
  return finished(kernel, problem);
}

/** Tops up the fuller bins of a packing from its lighter ones. Each bin lists the ranks of its items' sizes. */
export function gatherWaste(problem: Problem, bins: readonly (readonly number[])[]): Packed {
  const kernel = begin(problem, true);
  for (const bin of bins) {
    for (const rank of bin) kernel.putItem(rank);
    kernel.finishBin();
  }
  kernel.repair(bins.length, 0); // With no bin to save, a repair only gathers the waste.
  return finished(kernel, problem);
}

/** Martello and Toth's bound L2 on the number of bins. */
export function lowerBound(problem: Problem): number {
  return begin(problem, false).lowerBound(problem.capacity);
}

/** Copies the packing that the kernel has just made, as its next run overwrites it. */
function finished(kernel: Kernel, { sizes }: Problem): Packed {
  const loads = new Float64Array(kernel.memory.buffer, kernel.loads.value, kernel.binCount.value).slice();
  const ranks = new Int32Array(kernel.memory.buffer, kernel.packed.value, sizes.length).slice();
  return { loads, bins: () => itemsByBin(sizes, loads, ranks) };
}

/**
 * Each bin's items, largest first. The kernel gives only the rank of each item's size, from the item packed last to
 * the first, so equal items are handed out in their order.
 */
function itemsByBin(sizes: readonly number[], loads: Float64Array, ranks: Int32Array): number[][] {
  // The items of each size form a linked list.
  const firstOf = new Map<number, number>();
  const nextItem = new Int32Array(sizes.length);
  for (let item = sizes.length - 1; item >= 0; item--) {
    nextItem[item] = firstOf.get(sizes[item]) ?? -1;
    firstOf.set(sizes[item], item);
  }
  const distinct = Float64Array.from(firstOf.keys()).sort().reverse();
  const waiting = distinct.map((size) => firstOf.get(size) as number);

  const bins: number[][] = [];
  let left = sizes.length;
  for (const load of loads) {
    const last = left;
    for (let rest = load; rest > 0; ) rest -= distinct[ranks[--left]];
    const bin = new Array<number>(last - left);
    let isSorted = true;
    for (let at = 0; at < bin.length; at++) {
      const rank = ranks[last - 1 - at];
      bin[at] = waiting[rank];
      waiting[rank] = nextItem[bin[at]];
      isSorted &&= at === 0 || rank >= ranks[last - at];
    }
    bins.push(isSorted ? bin : bin.sort((a, b) => sizes[b] - sizes[a]));
  }
  return bins;
}

/**
 * Gives the kernel its rules, and returns them in its order. It asks them in that order, and a wide rule's pick
 * often settles the narrower ones. The kernel checks no index, so what its arrays have no room for is refused here.
 */
function defineRules(kernel: Kernel, rules: readonly Rule[]): Rule[] {
  if (rules === defined?.given) return defined.widestFirst;
  defined = undefined;
  const [mostRules, mostPicked] = [kernel.MOST_RULES.value, kernel.MOST_PICKED.value];
  if (rules.length > mostRules) throw new RangeError(`a pool has at most ${mostRules} rules`);
  const widestFirst = rules.toSorted((a, b) => a.fewest - b.fewest || b.most - a.most);
  for (const [index, rule] of widestFirst.entries()) {
    const { fewest, most } = rule;
    if (!(fewest >= 1 && fewest <= most && most <= mostPicked)) {
      throw new RangeError(`a rule picks from 1 to ${mostPicked} items, not from ${fewest} to ${most}`);
    }
    kernel.defineRule(index, fewest, most, rules.indexOf(rule));
  }
  kernel.useRules(rules.length);
  defined = { given: rules, widestFirst };
  return widestFirst;
}
