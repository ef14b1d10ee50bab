// The bins closed so far, and on request the items that went into them.
import { arrayAt } from "./memory";
import { end, grain, itemsLeft, largestFor, sizes, take } from "./stock";

/** The most that a bin can be filled to. */
export let capacity: i64 = 0;
export let binCount = 0;
export let loads = arrayAt<f64>(0);
/** The sum of the squared loads. It is exact below 2^53. */
export let squares: f64 = 0;
/** The items' ranks in packing order, from the last index down. Null while only scores are wanted. */
export let packed = arrayAt<i32>(0);

export function emptyBins(binCapacity: i64, keepItems: bool): void {
  // A search stops early only on an exact fill, so leave out the part of a bin that no sizes can reach.
  capacity = binCapacity - (binCapacity % grain);
  // The readings `wasteful` and `empty` can leave an empty bin for every item.
  loads = new StaticArray<f64>(2 * itemsLeft);
  packed = keepItems ? new StaticArray<i32>(itemsLeft) : arrayAt<i32>(0);
  reopenBins(0, 0);
}

/** Goes back to an earlier `binCount` and `squares`. */
export function reopenBins(earlierCount: i32, earlierSquares: f64): void {
  binCount = earlierCount;
  squares = earlierSquares;
}

/** Moves an item from the stock to the open bin. */
export function put(rank: i32): void {
  take(rank);
  if (changetype<usize>(packed)) packed[itemsLeft] = rank;
}

/** Puts in the largest item that fits until none does, and returns the new load. */
export function fillFirstFit(load: i64): i64 {
  for (let rank = largestFor(capacity - load); rank < end; rank = largestFor(capacity - load)) {
    put(rank);
    load += sizes[rank];
  }
  return load;
}

export function closeBin(load: i64): void {
  loads[binCount++] = f64(load);
  squares += f64(load) * f64(load);
}
