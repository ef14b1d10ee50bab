// A finished packing in a form that can be rearranged: each bin is a linked list of items.
import { binCount, closeBin, loads, packed, reopenBins } from "./bins";
import { copy, swap } from "./memory";
import { sizes } from "./stock";

/** Ends a list. */
export const NONE = -1;

export class LinkedBins {
  bins: i32 = binCount;
  first: StaticArray<i32> = new StaticArray<i32>(binCount);
  load: StaticArray<i64> = new StaticArray<i64>(binCount);
  next: StaticArray<i32> = new StaticArray<i32>(packed.length);
  rank: StaticArray<i32> = packed.slice<StaticArray<i32>>();

  /** Copies the packing from `bins.ts`. */
  constructor() {
    this.first.fill(NONE);
    for (let bin = 0, item = packed.length; bin < binCount; bin++) {
      while (this.load[bin] < i64(loads[bin])) this.add(--item, bin);
    }
  }

  /** Writes the packing back to `bins.ts`. */
  writeBack(): void {
    reopenBins(0, 0);
    for (let bin = 0, place = packed.length; bin < this.bins; bin++) {
      for (let item = this.first[bin]; item !== NONE; item = this.next[item])
        packed[--place] = this.rank[item];
      if (this.load[bin] > 0) closeBin(this.load[bin]);
    }
  }

  copyFrom(other: LinkedBins): void {
    this.bins = other.bins;
    copy(this.first, other.first, this.first.length);
    copy(this.load, other.load, this.load.length);
    copy(this.next, other.next, this.next.length);
  }

  size(item: i32): i64 {
    return sizes[this.rank[item]];
  }

  move(item: i32, from: i32, to: i32): void {
    if (item === NONE) return;
    if (this.first[from] === item) {
      this.first[from] = this.next[item];
    } else {
      let before = this.first[from];
      while (this.next[before] !== item) before = this.next[before];
      this.next[before] = this.next[item];
    }
    this.load[from] -= this.size(item);
    this.add(item, to);
  }

  moveAll(from: i32, to: i32): void {
    while (this.first[from] !== NONE) this.move(this.first[from], from, to);
  }

  /** Swaps the lightest of the bins up to `last` into that place. */
  sinkLightest(last: i32): void {
    let lightest = last;
    for (let bin = last - 1; bin >= 0; bin--) {
      if (this.load[bin] < this.load[lightest]) lightest = bin;
    }
    swap(this.first, lightest, last);
    swap(this.load, lightest, last);
  }

  private add(item: i32, bin: i32): void {
    this.next[item] = this.first[bin];
    this.first[bin] = item;
    this.load[bin] += this.size(item);
  }
}
