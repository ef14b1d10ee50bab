// Lower bounds on the bins that the stock needs, from dual feasible functions: ways to weigh items so that no
// bin's content weighs more than a full bin (Fekete and Schepers, 2001).
import { counts, end, sizes } from "./stock";

/** Martello and Toth's L2. */
export function boundL2(capacity: i64): i32 {
  return max(boundBy(0, capacity), largeItems(capacity));
}

/** At least L2, and often better where a bin takes few items. */
export function bestBound(capacity: i64): i32 {
  let bound = boundL2(capacity);
  for (let parts = 2; parts <= 11; parts++) bound = max(bound, boundBy(parts, capacity));
  return bound;
}

function largeItems(capacity: i64): i32 {
  let items = 0;
  for (let rank = 0; 2 * sizes[rank] > capacity; rank++) items += counts[rank];
  return items;
}

/** An item's weight: its size rounded to so many parts of a bin, or the size itself if `parts` is 0. */
function weigh(size: i64, parts: i32, capacity: i64): u64 {
  if (parts === 0) return size;
  const whole = (size * parts) / capacity;
  return whole * (whole * capacity === size * parts ? parts - 1 : parts);
}

/** Tries each size as a threshold: smaller items weigh nothing, and items it cannot join weigh a full bin. */
function boundBy(parts: i32, capacity: i64): i32 {
  const full = weigh(capacity, parts, capacity);
  let total: u64 = 0;
  for (let rank = 0; rank < end; rank++) total += weigh(sizes[rank], parts, capacity) * counts[rank];

  let heaviest = total;
  let large = 0;
  for (let small = end - 1; small >= 0 && 2 * sizes[small] <= capacity; small--) {
    for (; sizes[large] + sizes[small] > capacity; large++) {
      total += (full - weigh(sizes[large], parts, capacity)) * counts[large];
    }
    heaviest = max(heaviest, total);
    total -= weigh(sizes[small], parts, capacity) * counts[small];
  }
  return i32((heaviest + full - 1) / full);
}
