// The problem in hand, its packing, and the call to the compiled formula.

/** The caller writes the sizes here. */
export let items = changetype<StaticArray<f64>>(0);
/** What each step chose. */
export let picks = changetype<StaticArray<f64>>(0);
/** The load of each bin. Online, only the number of bins is needed, and this stays empty. */
export let loads = changetype<StaticArray<f64>>(0);
/** The numbers that all the candidates of a step share, in the order of their names in `../terms.ts`. */
export let ofStep = changetype<StaticArray<f64>>(0);

/**
 * The candidates are the rows of four columns. Equal ones are only counted, so `sizes` has the distinct sizes of
 * the items left (offline) or of the free spaces (online), largest first and followed by 0.
 */
let scores = changetype<StaticArray<f64>>(0);
export let sizes = changetype<StaticArray<f64>>(0);
export let copies = changetype<StaticArray<f64>>(0);
export let gaps = changetype<StaticArray<f64>>(0);
export let distinct = 0;

/** There is no garbage collector: each problem starts from an empty heap. */
export function reserve(count: i32, mostDistinct: i32): void {
  heap.reset();
  items = new StaticArray<f64>(count);
  picks = new StaticArray<f64>(count);
  loads = new StaticArray<f64>(count);
  ofStep = new StaticArray<f64>(8);
  // The columns are made in turn and are equally long, so the formula finds each at one distance from the last.
  scores = new StaticArray<f64>(mostDistinct + 3);
  sizes = new StaticArray<f64>(scores.length);
  copies = new StaticArray<f64>(scores.length);
  gaps = new StaticArray<f64>(scores.length);
  distinct = 0;
}

export function insert(index: i32, size: f64, count: f64): void {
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

/** Of the rows from `first` to `last`, in either direction, the first with the highest score. NaN is −Infinity. */
export function bestCandidate(first: i32, last: i32): i32 {
  if (first === last) return first;
  const column = changetype<usize>(scores);
  const start = column + min(first, last) * sizeof<f64>();
  const end = column + (max(first, last) + 1) * sizeof<f64>();
  call_indirect<void>(0, start, end, changetype<usize>(sizes) - column, ofStep);

  // Rows go in pairs, so one past the end may have been scored too.
  store<f64>(end, -Infinity);
  let pair = f64x2.splat(-Infinity);
  for (let at = start; at < end; at += sizeof<v128>()) pair = f64x2.pmax(pair, v128.load(at));
  const highest = max(f64x2.extract_lane(pair, 0), f64x2.extract_lane(pair, 1));

  let chosen = first;
  while (highest > -Infinity && scores[chosen] !== highest) chosen += first < last ? 1 : -1;
  return chosen;
}
