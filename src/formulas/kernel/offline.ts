// One bin is open. The formula chooses among the sizes that fit in it, and it closes when none does.
import {
  bestCandidate,
  copies,
  distinct,
  insert,
  items,
  loads,
  picks,
  sizes,
  takeOne,
  terms,
} from "./problem";

const STEP_TERMS = 5;
const CANDIDATE_TERMS = 5;

/** Packs items that are in rising order, and returns the number of bins. A pick is a size. */
export function packOffline(capacity: f64): i32 {
  let total: f64 = 0;
  for (let item = items.length - 1; item >= 0; item--) {
    if (distinct > 0 && items[item] === sizes[distinct - 1]) copies[distinct - 1]++;
    else insert(distinct, items[item], 1);
    total += items[item];
  }

  const share = 1 / capacity;
  let bins = 0;
  let free: f64 = 0;
  let first = 0;
  for (let step = 0; step < items.length; step++) {
    if (sizes[distinct - 1] > free) {
      bins++;
      free = capacity;
      first = 0;
    }
    while (sizes[first] > free) first++;
    terms[0] = free * share;
    terms[1] = f64(free === capacity);
    terms[2] = sizes[distinct - 1] * share;
    terms[3] = sizes[0] * share;
    terms[4] = (total / (items.length - step)) * share;
    describeCandidates(first, free, share);

    const chosen = first + bestCandidate(distinct - first, STEP_TERMS, CANDIDATE_TERMS);
    picks[step] = sizes[chosen];
    total -= sizes[chosen];
    free -= sizes[chosen];
    loads[bins - 1] = capacity - free;
    takeOne(chosen);
  }
  return bins;
}

function describeCandidates(first: i32, free: f64, share: f64): void {
  // The largest size that fits beside the candidate. It grows as the candidates shrink.
  let beside = distinct;
  for (let candidate = first, at = STEP_TERMS; candidate < distinct; candidate++, at += CANDIDATE_TERMS) {
    const size = sizes[candidate];
    const count = copies[candidate];
    const rest = free - size;
    while (beside > first && sizes[beside - 1] <= rest) beside--;
    // An item cannot lie beside itself, so without a copy it takes the next size down.
    const gap = rest - sizes[beside + (i32(beside === candidate) & i32(count === 1))];
    terms[at] = size * share;
    terms[at + 1] = rest * share;
    terms[at + 2] = count;
    terms[at + 3] = gap * share;
    terms[at + 4] = f64(gap < 1);
  }
}
