// The problem in hand, its packing, and the call to the compiled formula.

/** The most terms that a step or a candidate has. */
const MOST_TERMS = 8;

/** The caller writes the sizes here. */
export let items = changetype<StaticArray<f64>>(0);
/** What each step chose. */
export let picks = changetype<StaticArray<f64>>(0);
/** The load of each bin. Online, only the number of bins is needed, and this stays empty. */
export let loads = changetype<StaticArray<f64>>(0);
/** The terms of a step, and then those of each of its candidates, in the order of their names in `../terms.ts`. */
export let terms = changetype<StaticArray<f64>>(0);

/**
 * Equal candidates are only counted. These are the distinct sizes of the items left (offline) or of the free
 * spaces (online), largest first and followed by 0.
 */
export let sizes = changetype<StaticArray<f64>>(0);
export let copies = changetype<StaticArray<i32>>(0);
export let distinct = 0;

/** There is no garbage collector: each problem starts from an empty heap. */
export function reserve(count: i32, mostDistinct: i32): void {
  heap.reset();
  items = new StaticArray<f64>(count);
  picks = new StaticArray<f64>(count);
  loads = new StaticArray<f64>(count);
  sizes = new StaticArray<f64>(mostDistinct + 3);
  copies = new StaticArray<i32>(mostDistinct + 3);
  distinct = 0;
  // The last of an odd number of candidates is scored along with whatever lies behind it.
  terms = changetype<StaticArray<f64>>(heap.alloc((mostDistinct + 2) * MOST_TERMS * sizeof<f64>()));
}

export function insert(index: i32, size: f64, count: i32): void {
  for (let at = distinct++; at > index; at--) {
    sizes[at] = sizes[at - 1];
    copies[at] = copies[at - 1];
  }
  sizes[index] = size;
  copies[index] = count;
}

export function takeOne(index: i32): void {
  if (--copies[index] > 0) return;
  for (let at = index; at < distinct; at++) {
    sizes[at] = sizes[at + 1];
    copies[at] = copies[at + 1];
  }
  distinct--;
}

/** The candidate with the highest score, and the first of several. NaN counts as −Infinity. */
export function bestCandidate(candidates: i32, stepTerms: i32, candidateTerms: i32): i32 {
  if (candidates === 1) return 0;
  const start = changetype<usize>(terms);
  call_indirect<void>(0, start, start + candidates * candidateTerms * sizeof<f64>());
  // The processor cannot guess which score will lead, so this loop has no branch on that.
  let chosen = 0;
  let highest = f64x2.splat(-Infinity);
  for (let candidate = 0; candidate < candidates; candidate++) {
    const score = v128.load64_splat(start + (stepTerms + candidate * candidateTerms) * sizeof<f64>());
    chosen += (candidate - chosen) & i32x4.extract_lane(f64x2.gt(score, highest), 0);
    highest = f64x2.pmax(highest, score);
  }
  return chosen;
}
