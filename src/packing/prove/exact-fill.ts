// When the items would fill the bins to the brim, an item may have only one way to complete its bin. Packing those
// bins first can leave little to search, on lists where the relaxation is slow and its prices do not help.
import type { Pausable, StepBudget } from "./budget.js";
import { Completions, type WorthLimit } from "./completions.js";
import { type CutList, type PartialPacking, type Pattern, without } from "./patterns.js";

/** The table of totals has a bit for each size and each unit of capacity. This many take 16 MB. */
const MOST_TOTALS = 2 ** 27;
/** The steps for each size that may go into showing that one item has only one completion, raised in turn. */
const FORCING_STEPS_PER_SIZE = [100, 1000, 10_000];
/** The part of the steps after which no more forced bins are looked for. */
const FORCING_PART = 0.5;

/**
 * Packs each bin that has only one completion, until there is none. If the items fit into this many bins, which they
 * must fill exactly, they still do with those bins packed. Returns "refuted" if some item has no completion at all.
 */
export function* forcedBins(
  list: CutList,
  bins: number,
  budget: StepBudget,
): Pausable<PartialPacking | "refuted"> {
  const { capacity, sizes } = list;
  let stage: PartialPacking = { packed: [], counts: list.counts };
  if (capacity * sizes.length > MOST_TOTALS) return stage;

  // Each item's price is its size, so a bin is worth at most the capacity.
  const prices = { prices: Float64Array.from(sizes), ceiling: capacity };
  const totals = new SubsetSums(list, budget);
  const deadline = budget.spent + FORCING_PART * budget.steps;
  let rank = 0;

  /** Looks for an item whose bin can be completed in at most one way, and returns that way, if any. */
  function* nextForced({ packed, counts }: PartialPacking): Pausable<Pattern[] | undefined> {
    const completions = new Completions(
      { ...list, counts },
      bins - packed.length,
      prices,
      totals.of(counts),
      budget,
    );
    // Most lists have no forced bins, and they get only the quickest look.
    for (const steps of FORCING_STEPS_PER_SIZE.slice(0, packed.length > 0 ? undefined : 1)) {
      for (let tried = 0; tried < sizes.length && budget.spent < deadline; tried++) {
        rank = (rank + 1) % sizes.length;
        if (counts[rank] === 0) continue;
        const { patterns, isComplete } = completions.of(rank, 1, steps * sizes.length);
        if (isComplete) return patterns;
        if (budget.wantsPause()) yield;
      }
    }
  }

  for (;;) {
    const patterns = yield* nextForced(stage);
    if (!patterns) return stage;
    if (patterns.length === 0) return "refuted";
    const batch = { pattern: patterns[0], bins: 1 };
    stage = { packed: [...stage.packed, batch], counts: without(stage.counts, batch) };
  }
}

/** For each rank, a bit for each total that items of that rank and later ones can make. */
export class SubsetSums {
  private readonly words: number;
  private readonly bits: Int32Array;

  constructor(
    private readonly list: CutList,
    private readonly budget: StepBudget,
  ) {
    this.words = (list.capacity >> 5) + 1;
    this.bits = new Int32Array((list.sizes.length + 1) * this.words);
    this.bits[list.sizes.length * this.words] = 1;
  }

  /** Fills the table for these counts. */
  of(counts: readonly number[]): WorthLimit {
    const { words, bits } = this;
    const { capacity, sizes } = this.list;
    for (let rank = sizes.length - 1; rank >= 0; rank--) {
      const row = rank * words;
      bits.copyWithin(row, row + words, row + 2 * words);
      this.budget.spent += 20 + words / 8;
      const copies = Math.min(counts[rank], Math.floor(capacity / sizes[rank]));
      // Lots of 1, 2, 4 … copies, and what is left over, make up every count.
      for (let left = copies, lot = 1; left > 0; left -= lot, lot = Math.min(2 * lot, left))
        this.addToAll(row, lot * sizes[rank]);
    }
    return {
      mostWorth: (rank, room) => room - 1 + ((bits[rank * words + (room >> 5)] >>> (room & 31)) & 1),
    };
  }

  /** For each total that the row has, it gains that total plus the size. */
  private addToAll(row: number, size: number): void {
    const { words, bits } = this;
    const [skip, shift] = [size >> 5, size & 31];
    for (let word = row + words - 1; word > row + skip; word--)
      bits[word] |= (bits[word - skip] << shift) | ((bits[word - skip - 1] >>> 1) >>> (31 - shift));
    bits[row + skip] |= bits[row] << shift;
    this.budget.spent += 1.5 * (words - skip);
  }
}
