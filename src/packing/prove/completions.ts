// Lists the ways to complete the bin of a given item, in a packing of at most so many bins. Three tests keep the
// list short, and if such a packing exists, one that passes them does too.
//
// - Room: no bin can waste more than all the bins together have to spare.
// - Worth: the other bins are worth at most the ceiling each, so this one must make up the rest.
// - Dominance (Martello and Toth): an item from outside that fits in place of some items, and is no smaller than they
//   are together, could be swapped with them in any packing.
import type { StepBudget } from "./budget.js";
import type { Prices } from "./column-generation.js";
import { type CutList, exactTotal, firstFitting, type Pattern, patternOf } from "./patterns.js";

/** The dominance test looks at this many subsets of a bin: all those of its first six items. */
const MOST_DOMINANCE_SUBSETS = 64;
/** Each item of a bin is a level of recursion. */
const MOST_ITEMS = 1000;

export interface WorthLimit {
  /** No items of this rank and later ones that fit the room are worth more. */
  mostWorth(rank: number, room: number): number;
}

export interface CompletionList {
  readonly patterns: Pattern[];
  /** Whether these are all that there are. */
  readonly isComplete: boolean;
}

export class Completions {
  private readonly prices: Float64Array;
  private readonly leastWorth: number;
  private readonly spareRoom: number;

  // The listing under way.
  private readonly outside: number[];
  private readonly bin: number[] = [];
  /** The total size of each subset of the bin, its first item aside. The empty subset comes first. */
  private readonly subsets = [0];
  private patterns: Pattern[] = [];
  private limit = 0;
  private deadline = 0;

  constructor(
    private readonly list: CutList,
    bins: number,
    { prices, ceiling }: Prices,
    private readonly worthLimit: WorthLimit,
    private readonly budget: StepBudget,
  ) {
    this.prices = prices;
    this.leastWorth = Number(exactTotal(list.counts, prices) - BigInt(bins - 1) * BigInt(ceiling));
    this.spareRoom = Number(BigInt(bins) * BigInt(list.capacity) - exactTotal(list.counts, list.sizes));
    this.outside = list.counts.slice();
  }

  /** Gives up once it has more than `limit` patterns, or has taken so many steps. */
  of(rank: number, limit: number, steps: number): CompletionList {
    this.patterns = [];
    this.limit = limit;
    this.deadline = this.budget.spent + steps;
    this.outside[rank]--;
    this.bin.push(rank);
    const isComplete = this.extend(
      0,
      this.list.capacity - this.list.sizes[rank],
      this.prices[rank],
      this.spareRoom,
    );
    this.bin.pop();
    this.outside[rank]++;
    return { patterns: this.patterns, isComplete };
  }

  /** Adds items of rank `from` or later. The finished bin may waste `mostWaste`. Returns false to give up. */
  private extend(from: number, room: number, worth: number, mostWaste: number): boolean {
    const { outside, subsets, prices, worthLimit, leastWorth, budget } = this;
    const { sizes } = this.list;
    if (worth >= leastWorth && room <= mostWaste && room < this.smallestOutside(1)) {
      budget.spent += 300;
      return this.patterns.push(patternOf(this.bin)) <= this.limit;
    }
    if (budget.spent > this.deadline || this.bin.length > MOST_ITEMS) return false;

    let isComplete = true;
    for (let rank = firstFitting(sizes, room, from); rank < sizes.length && isComplete; rank++) {
      budget.spent += 8;
      if (outside[rank] === 0) continue;
      if (worth + worthLimit.mostWorth(rank, room) < leastWorth) break;
      const size = sizes[rank];
      const next = outside[rank] > 1 ? rank : rank + 1;
      if (worth + prices[rank] + worthLimit.mostWorth(next, room - size) < leastWorth) continue;
      const waste = this.undominatedWaste(size, mostWaste);
      if (waste < 0) continue;

      const known = subsets.length;
      for (let at = 0; at < known && subsets.length < MOST_DOMINANCE_SUBSETS; at++)
        subsets.push(subsets[at] + size);
      outside[rank]--;
      this.bin.push(rank);
      isComplete = this.extend(next, room - size, worth + prices[rank], waste);
      this.bin.pop();
      outside[rank]++;
      while (subsets.length > known) subsets.pop();
    }
    return isComplete;
  }

  /**
   * The most that the bin may waste, once this size is in it, if no item from outside is to fit in place of a subset.
   * Items are added largest first, so those that are larger than this one will stay outside.
   */
  private undominatedWaste(size: number, mostWaste: number): number {
    let waste = Math.min(mostWaste, this.smallestOutside(size + 1) - size - 1);
    for (let at = 1; at < this.subsets.length && waste >= 0; at++) {
      const total = this.subsets[at] + size;
      waste = Math.min(waste, this.smallestOutside(total) - total - 1);
    }
    return waste;
  }

  private smallestOutside(atLeast: number): number {
    let rank = firstFitting(this.list.sizes, atLeast - 1) - 1;
    while (rank >= 0 && this.outside[rank] === 0) rank--;
    this.budget.spent += 25;
    return rank < 0 ? Infinity : this.list.sizes[rank];
  }
}
