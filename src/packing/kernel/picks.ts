// The last pick for each (k, space). Items only leave the stock, so a pick stays the best while its items
// remain, and once they are gone the next one has a smaller total, or the same total and smaller items.
import { arrayAt } from "./memory";
import { measureSmallest, searchPick } from "./search";
import { counts } from "./stock";

const SLOTS = 256;
const SLOT_BYTES = 64;
const slots = memory.data(SLOTS * SLOT_BYTES, SLOT_BYTES);

/** It goes up whenever items return to the stock. A pick that was made in an earlier era is out of date. */
let era: i64 = 0;

@unmanaged
export class Pick {
  era: i64 = 0;
  space: i64 = 0;
  /** 0 if no k items fit. */
  total: i64 = 0;

  /** The items' ranks, which fill the rest of the slot. */
  get ranks(): StaticArray<i32> {
    return arrayAt<i32>(changetype<usize>(this) + offsetof<Pick>());
  }
}

/** Call this whenever items come back into stock. */
export function forgetPicks(): void {
  era++;
  measureSmallest();
}

/** The best k ≥ 2 items for the space. */
export function bestPick(k: i32, space: i64): Pick {
  const pick = changetype<Pick>(slots + usize((space * 4 + k) & (SLOTS - 1)) * SLOT_BYTES);
  if (pick.space !== space || pick.era !== era) {
    pick.space = space;
    pick.era = era;
    pick.total = searchPick(k, space, 0, pick.ranks);
  } else if (pick.total > 0 && !isInStock(pick.ranks, k)) {
    pick.total = searchPick(k, pick.total, pick.ranks[k - 1], pick.ranks);
  }
  return pick;
}

function isInStock(ranks: StaticArray<i32>, k: i32): bool {
  let copies = 1;
  let spare = counts[ranks[0]] - 1;
  for (let item = 1; item < k; item++) {
    copies = select(copies + 1, 1, ranks[item] === ranks[item - 1]);
    spare |= counts[ranks[item]] - copies;
  }
  return spare >= 0;
}
