// Finds the patterns that are worth most at given prices, by a depth-first search that a table of bounds prunes.
//
// The table comes from dynamic programming on sizes rounded down to a coarser unit. So its width does not depend on
// the capacity, and it can only overestimate. Prices are whole numbers and sums stay below 2^53, so all is exact.
import type { Pausable, StepBudget } from "./budget.js";
import { type CutList, firstFitting, type Pattern } from "./patterns.js";

/** How many amounts of free space the knapsack's table tells apart. Filling it then costs about as much as searching it. */
export const TABLE_WIDTH = 1024;
/** A search may use up this part of the tries that the searches before it have left. */
const PART_OF_SPARE_TRIES = 1 / 8;
/** A try, which puts some copies of a size in the bin, takes about this many of the budget's steps. */
const STEPS_PER_TRY = 6;

export class Knapsack {
  /** No pattern is worth more. */
  ceiling = 0;
  /** Whether `bestPatterns` ran to its end. */
  isComplete = true;

  // The offers: the sizes that have items and a price, largest first.
  private offers = 0;
  private readonly ranks: Int32Array;
  private readonly sizes: Float64Array;
  private readonly counts: Int32Array;
  private readonly prices: Float64Array;
  /** For each rank, the first offer that is no larger. */
  private readonly offerFrom: Int32Array;

  /** For each offer and each room in coarse units, the most that this offer and the later ones can add. */
  private table = new Float64Array(0);
  private width = 0;
  /** The coarse unit is a power of two, so multiplying by its inverse is exact. */
  private perUnit = 1;
  private capacity = 0;

  // The search under way. A path lists offers, each followed by its copies.
  private readonly path: number[] = [];
  private bestPath: number[] = [];
  private bestWorth = 0;
  private triesLeft = 0;

  constructor(
    ranks: number,
    private readonly budget: StepBudget,
  ) {
    this.ranks = new Int32Array(ranks);
    this.sizes = new Float64Array(ranks);
    this.counts = new Int32Array(ranks);
    this.prices = new Float64Array(ranks);
    this.offerFrom = new Int32Array(ranks + 1);
  }

  /** Fills the table, with at most `width` cells for each size. */
  setPrices({ capacity, sizes, counts }: CutList, prices: Float64Array, width: number): void {
    this.capacity = capacity;
    this.offers = 0;
    for (let rank = 0; rank < sizes.length; rank++) {
      if (counts[rank] > 0 && prices[rank] > 0) {
        const offer = this.offers++;
        this.ranks[offer] = rank;
        this.sizes[offer] = sizes[rank];
        this.counts[offer] = Math.min(counts[rank], Math.floor(capacity / sizes[rank]));
        this.prices[offer] = prices[rank];
      }
      this.offerFrom[rank + 1] = this.offers;
    }
    this.perUnit = 1;
    while (capacity * this.perUnit >= width) this.perUnit /= 2;
    this.width = Math.floor(capacity * this.perUnit) + 1;
    this.fillTable();
    this.ceiling = this.mostWorth(0, capacity);
  }

  /** No items of this rank and later ones that fit the room are worth more. */
  mostWorth(rank: number, room: number): number {
    return this.table[this.offerFrom[rank] * this.width + ((room * this.perUnit) | 0)];
  }

  /**
   * For each size, the best pattern found with that as its largest, if it is worth more than `toBeat`. The items of
   * each such pattern are marked down for the searches that follow, so that the patterns differ.
   */
  *bestPatterns(toBeat: number, triesPerSize: number): Pausable<Pattern[]> {
    const { budget } = this;
    const patterns: Pattern[] = [];
    let spareTries = triesPerSize * this.ranks.length;
    this.isComplete = true;
    for (let offer = 0; offer < this.offers; offer++) {
      const spare = spareTries * Math.max(PART_OF_SPARE_TRIES, 1 / (this.offers - offer));
      const tries = Math.min(triesPerSize + spare, Math.max(budget.steps - budget.spent, 0) / STEPS_PER_TRY);
      this.triesLeft = tries;
      this.bestWorth = toBeat;
      this.tryCopies(offer, this.capacity, 0);
      if (this.triesLeft < 0) this.isComplete = false;
      spareTries = Math.max(spareTries - (tries - this.triesLeft), 0);
      budget.spent += STEPS_PER_TRY * (tries - this.triesLeft);
      if (this.bestWorth > toBeat) patterns.push(this.takeBest(toBeat / this.bestWorth));
      if (budget.wantsPause()) yield;
    }
    if (this.isComplete && patterns.length === 0) this.ceiling = Math.min(this.ceiling, toBeat);
    return patterns;
  }

  private fillTable(): void {
    const { width, offers } = this;
    if (this.table.length < (offers + 1) * width)
      this.table = new Float64Array((this.ranks.length + 1) * width);
    const { table } = this;
    table.fill(0, offers * width, (offers + 1) * width);
    for (let offer = offers - 1; offer >= 0; offer--) {
      const row = offer * width;
      table.copyWithin(row, row + width, row + 2 * width);
      const size = Math.floor(this.sizes[offer] * this.perUnit);
      // Lots of 1, 2, 4 … copies, and what is left over, make up every count.
      for (let left = this.counts[offer], lot = 1; left > 0; left -= lot, lot = Math.min(2 * lot, left)) {
        const cells = (lot * size) | 0;
        const worth = lot * this.prices[offer];
        for (let cell = row + width - 1; cell >= row + cells; cell--) {
          const taken = table[cell - cells] + worth;
          if (taken > table[cell]) table[cell] = taken;
        }
        this.budget.spent += 1.5 * (width - cells) + width / 8;
      }
    }
  }

  /** Extends the path by each number of copies of the offer that fits, and then by later offers. */
  private tryCopies(offer: number, room: number, worth: number): void {
    const { table, width, perUnit, sizes, path } = this;
    const size = sizes[offer];
    const most = this.counts[offer] * size <= room ? this.counts[offer] : Math.floor(room / size);
    for (let copies = most; copies > 0 && --this.triesLeft >= 0; copies--) {
      const rest = room - copies * size;
      const total = worth + copies * this.prices[offer];
      if (total + table[(offer + 1) * width + ((rest * perUnit) | 0)] <= this.bestWorth) continue;
      path.push(offer, copies);
      this.extend(offer + 1, rest, total);
      path.pop();
      path.pop();
    }
  }

  private extend(from: number, room: number, worth: number): void {
    if (worth > this.bestWorth) {
      this.bestWorth = worth;
      this.bestPath = this.path.slice();
    }
    const { table, width, offers } = this;
    const cell = (room * this.perUnit) | 0;
    this.triesLeft -= 6;
    for (let offer = firstFitting(this.sizes, room, from, offers); offer < offers; offer++) {
      if (this.triesLeft < 0 || worth + table[offer * width + cell] <= this.bestWorth) return;
      this.tryCopies(offer, room, worth);
    }
  }

  private takeBest(markdown: number): Pattern {
    const ranks: number[] = [];
    const copies: number[] = [];
    for (let at = 0; at < this.bestPath.length; at += 2) {
      const offer = this.bestPath[at];
      ranks.push(this.ranks[offer]);
      copies.push(this.bestPath[at + 1]);
      this.prices[offer] = Math.floor(this.prices[offer] * markdown);
    }
    return { ranks, copies };
  }
}
