// What one rule picks. The host writes the rules' definitions; here a rule is an index into them.
import { arrayAt } from "./memory";
import { bestPick } from "./picks";
import { MOST_PICKED, setWidestPick, smallest } from "./search";
import { counts, end, largestFor, largestInStock, sizes, stockedFrom } from "./stock";

/** A set of rules is one bit each in an i32. */
export const MOST_RULES = 31;
export const fewestOf = changetype<StaticArray<i32>>(memory.data(4 * MOST_RULES));
export const mostOf = changetype<StaticArray<i32>>(memory.data(4 * MOST_RULES));
/** Where each rule stands in the pool's own order. */
export const placeOf = changetype<StaticArray<i32>>(memory.data(4 * MOST_RULES));
export let ruleCount = 0;

const implied = changetype<StaticArray<i32>>(memory.data(4 * MOST_RULES * (MOST_PICKED + 1)));

/** The ranks and the total size of the last choice. */
export let chosen = arrayAt<i32>(0);
export let chosenTotal: i64 = 0;

const largest = changetype<StaticArray<i32>>(memory.data(4 * MOST_PICKED));

/** The rules that are sure to do the same when this one picks `count` items, or fails with 0. */
export function impliedBy(rule: i32, count: i32): i32 {
  return implied[rule * (MOST_PICKED + 1) + count];
}

export function defineRule(rule: i32, fewest: i32, most: i32, place: i32): void {
  placeOf[rule] = place;
  fewestOf[rule] = fewest;
  mostOf[rule] = most;
}

/** Call this once the rules from 0 up to `count` are defined. */
export function useRules(count: i32): void {
  ruleCount = count;
  let widest = 0;
  for (let rule = 0; rule < ruleCount; rule++) widest = max(widest, mostOf[rule]);
  setWidestPick(widest);
  findImplications();
}

/**
 * Lists the rules that need no search once one rule has picked. A narrower rule that allows the same number of
 * items picks the same ones. If the rule failed, so does any that needs more items.
 */
function findImplications(): void {
  for (let rule = 0; rule < ruleCount; rule++) {
    for (let count = 0; count <= mostOf[rule]; count++) {
      let rules = 0;
      for (let other = 0; other < ruleCount; other++) {
        const allowsCount =
          fewestOf[other] <= count && count <= mostOf[other] && mostOf[other] <= mostOf[rule];
        if (fewestOf[other] >= fewestOf[rule] && (count === 0 || allowsCount)) rules |= 1 << other;
      }
      implied[rule * (MOST_PICKED + 1) + count] = rules;
    }
  }
}

/**
 * Chooses the `fewest` to `most` items with the largest total that fits, and returns how many they are, or 0.
 * Two rules that pick equally many items for the same stock and space pick the same ones.
 */
export function chooseItems(fewest: i32, most: i32, space: i64): i32 {
  if (smallest[fewest] > space) return 0;

  // While the very largest items fit there is nothing to search for. Each test stands alone, because
  // `a && b` compiles to slower code.
  let count = 0;
  let total: i64 = 0;
  let rank = largestInStock();
  let size = sizes[rank];
  if (size <= space) {
    for (let copies = counts[rank]; total + size <= space; ) {
      largest[count++] = rank;
      total += size;
      if (count === most) break;
      // Whether a size has another copy cannot be predicted, so there is no branch on it.
      const isLast = copies === 1;
      rank = stockedFrom(rank + i32(isLast));
      if (rank === end) break;
      copies = select(counts[rank], copies - 1, isLast);
      size = sizes[rank];
    }
  } else if (fewest === 1) {
    rank = largestFor(space);
    if (rank === end) return 0;
    largest[count++] = rank;
    total = sizes[rank];
  }
  let ranks = largest;
  let k = count + 1;
  if (count < fewest) {
    k = fewest;
    total = count = 0;
  }

  // More items win only with a larger total.
  for (; k <= most; k++) {
    if (total === space) break;
    if (smallest[k] > space) break;
    const pick = bestPick(k, space);
    if (pick.total > total) {
      count = k;
      total = pick.total;
      ranks = pick.ranks;
    }
  }
  chosen = ranks;
  chosenTotal = total;
  return count;
}

/** Chooses the largest item, for an empty bin. */
export function chooseLargest(): i32 {
  largest[0] = largestInStock();
  chosen = largest;
  chosenTotal = sizes[largest[0]];
  return 1;
}
