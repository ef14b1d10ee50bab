// One bin is open. The formula chooses among the sizes that fit in it, and it closes when none does.
import {
  bestCandidate,
  copies,
  distinct,
  gaps,
  insert,
  items,
  loads,
  ofStep,
  picks,
  sizes,
  takeOne,
} from "./problem";

/** Packs items that are in rising order, and returns the number of bins. A pick is a size. */
export function packOffline(capacity: f64): i32 {
  let total: f64 = 0;
  for (let item = items.length - 1; item >= 0; item--) {
    if (distinct > 0 && items[item] === sizes[distinct - 1]) copies[distinct - 1]++;
    else insert(distinct, items[item], 1);
    total += items[item];
  }

  ofStep[0] = 1 / capacity;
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
    ofStep[1] = free;
    ofStep[2] = f64(free === capacity);
    ofStep[3] = sizes[distinct - 1];
    ofStep[4] = sizes[0];
    ofStep[5] = total / (items.length - step);
    findGaps(first, free);

    const chosen = bestCandidate(first, distinct - 1);
    picks[step] = sizes[chosen];
    total -= sizes[chosen];
    free -= sizes[chosen];
    loads[bins - 1] = capacity - free;
    takeOne(chosen);
  }
  return bins;
}

/** What would stay free after each candidate, and then the largest other item that still fits. */
function findGaps(first: i32, free: f64): void {
  // The largest size that fits beside the candidate. It grows as the candidates shrink.
  let beside = distinct;
  for (let candidate = first; candidate < distinct; candidate++) {
    const rest = free - sizes[candidate];
    while (beside > first && sizes[beside - 1] <= rest) beside--;
    // An item cannot lie beside itself, so without a copy it takes the next size down.
    gaps[candidate] = rest - sizes[beside + i32(beside === candidate && copies[candidate] === 1)];
  }
}
