// The exact search behind every rule: the k items in stock with the largest total that fits a space.
// Larger items are tried first and only a better total replaces a pick, which settles ties as the method says.
import { arrayAt } from "./memory";
import { counts, end, grain, itemsLeft, rankFor, sizes, stockedBefore, stockedFrom } from "./stock";

/** The most items that a rule may pick: as many ranks as fit a slot in `picks.ts`. The host checks it. */
export const MOST_PICKED = 10;

/** The most items that any rule in use picks. */
let widestPick = 0;

export function setWidestPick(items: i32): void {
  widestPick = items;
}

/** At most the total of the k smallest items. Items only leave, so an old value is still a bound. */
export const smallest = changetype<StaticArray<i64>>(memory.data(8 * (MOST_PICKED + 1)));

// The search under way. Picks are stored from their smallest item to their largest.
const path = changetype<StaticArray<i32>>(memory.data(4 * MOST_PICKED));
let best = arrayAt<i32>(0);
let picking = 0;
/** The space that the best pick so far leaves. */
let gap: i64 = 0;

/** Brings `smallest` up to date for up to `most` items. */
export function measureSmallest(most: i32 = widestPick): void {
  let rank = end;
  let copies = 0;
  for (let k = 1; k <= most; k++) {
    if (k > itemsLeft) {
      smallest[k] = i64.MAX_VALUE;
      continue;
    }
    // Whether a size has another copy cannot be predicted, so there is no branch on it.
    const isSpent = copies === 0;
    rank = stockedBefore(rank + i32(!isSpent));
    copies = select(counts[rank], copies, isSpent) - 1;
    smallest[k] = smallest[k - 1] + sizes[rank];
  }
}

/**
 * Writes the ranks of the best k ≥ 2 items and returns their total, or 0 if no k items fit. No pick that fills
 * the space exactly may start before the rank `exactFrom`.
 */
export function searchPick(k: i32, space: i64, exactFrom: i32, ranks: StaticArray<i32>): i64 {
  measureSmallest(k);
  best = ranks;
  picking = k;
  for (let from = exactFrom; smallest[k] <= space; from = 0) {
    gap = space;
    if (k === 2) inline.always(searchPairs(from, space));
    else searchDeeper(k, from, space);
    if (gap === 0 || from === 0) return space - gap;
    space -= grain; // nothing fills it exactly, so the skipped ranks are back in play
  }
  return 0;
}

/**
 * Completes the path with `left` items, none before rank `from`. Returns true if the largest such items fit,
 * or too few are left: then no path through smaller items can do better.
 */
function searchDeeper(left: i32, from: i32, room: i64): bool {
  let rank = stockedFrom(max(from, rankFor(room - smallest[left - 1])));
  for (; rank < end; rank = stockedFrom(rank + 1)) {
    path[left - 1] = rank;
    const count = --counts[rank];
    const next = rank + i32(count === 0);
    const rest = room - sizes[rank];
    const settled = left === 3 ? inline.always(searchPairs(next, rest)) : searchDeeper(left - 1, next, rest);
    counts[rank] = count + 1;
    if (gap === 0) return true;
    if (settled) return rank === stockedFrom(from);
  }
  return stockedFrom(from) === end;
}

/** `searchDeeper` for the last two items: each first item has one best partner, found by lookup. */
function searchPairs(from: i32, room: i64): bool {
  let first = stockedFrom(max(from, rankFor(room - smallest[1])));
  for (; first < end; first = stockedFrom(first + 1)) {
    const rest = room - sizes[first];
    const next = first + i32(counts[first] === 1);
    const second = stockedFrom(max(next, rankFor(rest)));
    if (second === end) break;
    if (rest - sizes[second] < gap) {
      gap = rest - sizes[second];
      best[0] = second;
      best[1] = first;
      for (let item = 2; item < picking; item++) best[item] = path[item];
      if (gap === 0) return true;
    }
    if (second === stockedFrom(next)) break;
  }
  return first === stockedFrom(from);
}
