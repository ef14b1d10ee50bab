// The cutting-stock view of a problem: a count for each distinct size, so that quantities cost nothing.

/** A size is known by its rank: 0 is the largest. */
export interface CutList {
  readonly capacity: number;
  readonly sizes: readonly number[];
  readonly counts: readonly number[];
}

/** What one bin holds: so many copies of each of these ranks, which ascend. */
export interface Pattern {
  readonly ranks: readonly number[];
  readonly copies: readonly number[];
}

/** So many bins of one pattern. */
export interface Batch {
  readonly pattern: Pattern;
  readonly bins: number;
}

/** A packing under way. */
export interface PartialPacking {
  readonly packed: readonly Batch[];
  /** The items that are left. */
  readonly counts: readonly number[];
}

/** The first index from `low` on whose size fits the room, or `high` if none before it does. Sizes descend. */
export function firstFitting(sizes: ArrayLike<number>, room: number, low = 0, high = sizes.length): number {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sizes[middle] > room) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The pattern with a copy for each entry. */
export function patternOf(entries: readonly number[]): Pattern {
  const ranks: number[] = [];
  const copies: number[] = [];
  for (const rank of entries.toSorted((a, b) => a - b)) {
    if (rank === ranks.at(-1)) copies[copies.length - 1]++;
    else {
      ranks.push(rank);
      copies.push(1);
    }
  }
  return { ranks, copies };
}

/** A rank for each copy. */
export function entriesOf({ ranks, copies }: Pattern): number[] {
  const entries: number[] = [];
  for (let at = 0; at < ranks.length; at++)
    for (let copy = 0; copy < copies[at]; copy++) entries.push(ranks[at]);
  return entries;
}

/** The total of a weight for each rank, such as its size or its price. */
export function totalOf({ ranks, copies }: Pattern, weights: ArrayLike<number>): number {
  let total = 0;
  for (let at = 0; at < ranks.length; at++) total += copies[at] * weights[ranks[at]];
  return total;
}

/** The total of a whole weight for each item, which may pass 2^53. */
export function exactTotal(counts: readonly number[], weights: ArrayLike<number>): bigint {
  return counts.reduce(
    (total, count, rank) => (count > 0 ? total + BigInt(count) * BigInt(weights[rank]) : total),
    0n,
  );
}

/** Whether so many bins would hold the items with no room to spare. */
export function fillsExactly({ capacity, sizes, counts }: CutList, bins: number): boolean {
  return exactTotal(counts, sizes) === BigInt(bins) * BigInt(capacity);
}

export function itemsIn(counts: readonly number[]): number {
  return counts.reduce((total, count) => total + count);
}

/** The part of the pattern that the counts have items for. */
export function cutDown(pattern: Pattern, counts: readonly number[]): Pattern {
  const copies = pattern.copies.map((wanted, at) => Math.min(wanted, counts[pattern.ranks[at]]));
  return {
    ranks: pattern.ranks.filter((_, at) => copies[at] > 0),
    copies: copies.filter((kept) => kept > 0),
  };
}

/** How many bins of the pattern these counts can fill. */
export function timesIn({ ranks, copies }: Pattern, counts: readonly number[]): number {
  let times = Infinity;
  for (let at = 0; at < ranks.length; at++)
    times = Math.min(times, Math.floor(counts[ranks[at]] / copies[at]));
  return times;
}

/** The counts that are left once the batch is packed. */
export function without(counts: readonly number[], { pattern, bins }: Batch): number[] {
  const left = counts.slice();
  for (const [at, rank] of pattern.ranks.entries()) left[rank] -= bins * pattern.copies[at];
  return left;
}

export function binsIn(batches: readonly Batch[]): number {
  return batches.reduce((total, { bins }) => total + bins, 0);
}

/** Joins the bins that hold the same. */
export function batchesOf(bins: readonly (readonly number[])[], rankOf: (item: number) => number): Batch[] {
  const batches = new Map<string, Batch>();
  for (const bin of bins) {
    const pattern = patternOf(bin.map(rankOf));
    const key = `${pattern.ranks} ${pattern.copies}`;
    batches.set(key, { pattern, bins: 1 + (batches.get(key)?.bins ?? 0) });
  }
  return [...batches.values()];
}
