// Items come in order, and each goes for good into an open bin or a new one. A pick is that bin's free space.
// The first of the free spaces stands for a new bin, and has no copies.
import { bestCandidate, copies, distinct, insert, items, ofStep, picks, sizes, takeOne } from "./problem";

/** Draws from [0, 1). */
declare function random(): f64;

/** Packs by the formula, and returns the number of bins. */
export function packOnline(capacity: f64): i32 {
  insert(0, capacity, 0);
  ofStep[0] = 1 / capacity;
  let bins = 0;
  for (let item = 0; item < items.length; item++) {
    const tightest = tightestFor(items[item]);
    ofStep[1] = items[item];
    ofStep[2] = sizes[tightest];
    ofStep[3] = tightest;
    bins += place(item, bestCandidate(tightest, 0));
  }
  return bins;
}

/**
 * Sum of Squares (Csirik et al. 2006) counts the bins that have each free space, and keeps the sum of the
 * squared counts as low as it can. Ties go to the tightest bin, or to a random one.
 */
export function packBySquares(capacity: f64, hasRandomTies: bool): i32 {
  insert(0, capacity, 0);
  let bins = 0;
  for (let item = 0; item < items.length; item++) {
    let chosen = 0;
    let least: f64 = Infinity;
    let ties = 0;
    for (let candidate = 0; sizes[candidate] >= items[item]; candidate++) {
      const rest = sizes[candidate] - items[item];
      let change: f64 = candidate === 0 ? 0 : 1 - 2 * copies[candidate];
      if (rest > 0) {
        const after = tightestFor(rest);
        change += sizes[after] === rest ? 1 + 2 * copies[after] : 1;
      }
      if (change > least) continue;
      ties = change < least ? 1 : ties + 1;
      least = change;
      if (ties === 1 || !hasRandomTies || random() * ties < 1) chosen = candidate;
    }
    bins += place(item, chosen);
  }
  return bins;
}

/** The index of the least space that holds this size. The search has no branch for the processor to guess. */
function tightestFor(size: f64): i32 {
  let index = 0;
  for (let left = distinct; left > 1; left -= left >> 1) {
    index += (left >> 1) * i32(sizes[index + (left >> 1)] >= size);
  }
  return index;
}

/** Returns the number of bins that it opened. */
function place(item: i32, index: i32): i32 {
  picks[item] = sizes[index];
  const rest = sizes[index] - items[item];
  if (rest > 0) {
    const above = tightestFor(rest);
    if (sizes[above] === rest) copies[above]++;
    else insert(above + 1, rest, 1);
  }
  if (index > 0) takeOne(index);
  return i32(index === 0);
}
