// The ways to take no item, one or two from a bin: what a repair trades.
import { capacity } from "./bins";
import { LinkedBins, NONE } from "./layout";
import { swap } from "./memory";

/** Only so many of a bin's items are looked at, which bounds the cost of a trade. */
const MOST_ITEMS = 24;
const MOST_SUBSETS = 1 + (MOST_ITEMS * (MOST_ITEMS + 1)) / 2;

export class Subset {
  one: i32 = NONE;
  other: i32 = NONE;
  size: i64 = 0;
  value: f64 = 0;
}

export class Subsets {
  count: i32 = 0;
  /** The first is always the empty subset. */
  all: StaticArray<Subset> = new StaticArray<Subset>(MOST_SUBSETS);

  constructor() {
    for (let index = 0; index < MOST_SUBSETS; index++) this.all[index] = new Subset();
  }

  list(layout: LinkedBins, bin: i32, values: StaticArray<f64>): void {
    this.count = 1;
    const first = layout.first[bin];
    for (let one = first, seen = 0; one !== NONE && seen < MOST_ITEMS; one = layout.next[one], seen++) {
      const size = layout.size(one);
      this.add(one, NONE, size, values[one]);
      for (let other = first; other !== one; other = layout.next[other]) {
        const both = size + layout.size(other);
        if (both <= capacity) this.add(one, other, both, values[one] + values[other]);
      }
    }
  }

  /** Orders them by size, and keeps those worth more than every smaller one. */
  dropDominated(): void {
    const all = this.all;
    // Shell's sort, since the library's allocates.
    for (let stride = 40; stride > 0; stride /= 3) {
      for (let index = stride; index < this.count; index++) {
        const subset = all[index];
        let place = index;
        for (; place >= stride && all[place - stride].size > subset.size; place -= stride) {
          all[place] = all[place - stride];
        }
        all[place] = subset;
      }
    }
    let kept = 1;
    for (let index = 1; index < this.count; index++) {
      if (all[index].value > all[kept - 1].value) swap(all, index, kept++);
    }
    this.count = kept;
  }

  /** After `dropDominated`, the most valuable subset that fits the space. */
  bestFor(space: i64): Subset {
    let low = 0;
    for (let range = this.count; range > 1; range -= range >> 1) {
      const middle = low + (range >> 1);
      low = select(middle, low, this.all[middle].size <= space);
    }
    return this.all[low];
  }

  private add(one: i32, other: i32, size: i64, value: f64): void {
    const subset = this.all[this.count++];
    subset.one = one;
    subset.other = other;
    subset.size = size;
    subset.value = value;
  }
}
