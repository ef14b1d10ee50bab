// Items come in order, and each goes for good into an open bin or a new one. A pick is that bin's free space.
// The first of the free spaces stands for a new bin, and has no copies.
import { bestCandidate, copies, insert, items, picks, sizes, takeOne, terms } from "./problem";

/** Draws from [0, 1). */
declare function random(): f64;

const STEP_TERMS = 3;
const CANDIDATE_TERMS = 5;

/** Packs by the formula, and returns the number of bins. */
export function packOnline(capacity: f64): i32 {
  insert(0, capacity, 0);
  const share = 1 / capacity;
  let bins = 0;
  for (let item = 0; item < items.length; item++) {
    const size = items[item];
    const tightest = tightestFor(size, 0);
    terms[0] = size * share;
    terms[1] = (sizes[tightest] - size) * share;
    terms[2] = tightest;
    let below = size;
    for (let candidate = tightest, at = STEP_TERMS; candidate >= 0; candidate--, at += CANDIDATE_TERMS) {
      const free = sizes[candidate];
      terms[at] = free * share;
      terms[at + 1] = (free - size) * share;
      terms[at + 2] = f64(candidate === 0);
      terms[at + 3] = copies[candidate];
      terms[at + 4] = (free - below) * share;
      below = free;
    }
    bins += place(item, tightest - bestCandidate(tightest + 1, STEP_TERMS, CANDIDATE_TERMS));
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
    let least = i32.MAX_VALUE;
    let ties = 0;
    for (let candidate = 0, after = 0; sizes[candidate] >= items[item]; candidate++) {
      const rest = sizes[candidate] - items[item];
      let change = candidate === 0 ? 0 : 1 - 2 * copies[candidate];
      if (rest > 0) {
        after = tightestFor(rest, after);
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

/** The index of the least space that holds this size, which must be above 0. */
function tightestFor(size: f64, from: i32): i32 {
  let index = from;
  while (sizes[index + 1] >= size) index++;
  return index;
}

/** Returns the number of bins that it opened. */
function place(item: i32, index: i32): i32 {
  picks[item] = sizes[index];
  const rest = sizes[index] - items[item];
  if (rest > 0) {
    const above = tightestFor(rest, index);
    if (sizes[above] === rest) copies[above]++;
    else insert(above + 1, rest, 1);
  }
  if (index > 0) takeOne(index);
  return i32(index === 0);
}
