// The Gilmore–Gomory relaxation, solved by column generation, and the bound that it certifies.
//
// Give each size any price. If no bin's content is worth more than some ceiling, the items need at least their total
// worth ÷ the ceiling bins. The simplex suggests the prices, which are rounded to whole numbers. The knapsack finds a
// ceiling exactly, and the division is done in BigInt. So rounding can weaken a bound, but never make it too high.
import type { Pausable, StepBudget } from "./budget.js";
import { Knapsack, TABLE_WIDTH } from "./knapsack.js";
import { type Batch, type CutList, exactTotal, type Pattern } from "./patterns.js";
import { jitter, Simplex } from "./simplex.js";

/** Rounds of nearly full patterns to start with. They save about a third of the pivots. */
const SEED_ROUNDS = 3;
/** How far those rounds' prices stray from the sizes, so that each finds other patterns. */
const SEED_NOISE = 0.0003;
/** The table widens when the search cannot finish, but only to this many cells, which take 64 MB. */
const MOST_TABLE_CELLS = 2 ** 23;
/** The knapsack's tries for each size. Any good pattern will do, so it need not finish. */
const TRIES_PER_SIZE = 300;
/** When a bound hangs on a search that finds few patterns, its tries double, up to this factor. */
const MOST_TRIES_FACTOR = 1024;
/** Fewer patterns than this count as few. */
const FEW_PATTERNS = 5;
/**
 * The rounds that follow once the bound is settled. They leave the dive more slack, and give the branching prices
 * that rule out more patterns.
 */
export const EXTRA_ROUNDS = { first: 20, dive: 3, branch: 50 };
/** The price of a bin, as a whole number. */
const BIN_PRICE = 2 ** 36;
/** The most that one size can add to a bin's worth. With fewer than 2^13 sizes, doubles then hold every sum. */
const MOST_WORTH_OF_A_SIZE = 2 ** 40;
/** A pattern that gains less than this part of a bin is lost in the simplex's tolerance. */
const LEAST_GAIN = 1e-8;
/** Bins that are this little above a whole number count as that number. */
const BINS_TOLERANCE = 1e-7;

/** A whole price for each rank, and a worth that no bin can exceed. They hold for any part of the items too. */
export interface Prices {
  readonly prices: Float64Array;
  readonly ceiling: number;
}

export interface Relaxation extends Prices {
  /** The patterns in use, with their bins in fractions. */
  readonly solution: Batch[];
  /** No packing of the counts has fewer bins. */
  readonly bound: number;
}

/** Which bounds would help the caller, so that no work is spent on others. */
export interface BoundGoal {
  /** The caller already has a bound of this many bins. */
  readonly known: number;
  /** The work may stop as soon as the bound is above this many bins. */
  readonly most: number;
  /** The rounds to go on for once it is clear that the bound will not rise. */
  readonly extraRounds: number;
  /** The count of steps at which to stop in any case. */
  readonly deadline?: number;
}

export class ColumnGeneration {
  private readonly simplex: Simplex;
  private readonly knapsack: Knapsack;

  constructor(
    private readonly list: CutList,
    private readonly budget: StepBudget,
  ) {
    this.simplex = new Simplex(list.sizes.length, budget);
    this.knapsack = new Knapsack(list.sizes.length, budget);
  }

  /** Starts from these patterns, and some that nearly fill a bin, since the best prices are seldom far from the sizes. */
  *seed(patterns: readonly Pattern[]): Pausable<void> {
    const { list } = this;
    const { sizes, capacity } = list;
    this.simplex.add(patterns);
    for (let round = 1; round <= SEED_ROUNDS; round++) {
      const prices = sizes.map(
        (size, rank) => (size / capacity) * (1 + SEED_NOISE * jitter((rank + round) * (rank + round))),
      );
      this.knapsack.setPrices(list, wholePrices(prices, list), TABLE_WIDTH);
      this.simplex.add(yield* this.knapsack.bestPatterns(0.95 * BIN_PRICE, 3 * TRIES_PER_SIZE));
    }
  }

  /** Solves the relaxation for these counts, starting from the basis and the patterns of the last call. */
  *solve(
    counts: readonly number[],
    { known, most, extraRounds, deadline = this.budget.steps }: BoundGoal,
  ): Pausable<Relaxation> {
    const { simplex, knapsack, budget } = this;
    const list = { ...this.list, counts };
    let bound = 0;
    let triesFactor = 1;
    simplex.setCounts(counts);
    for (;;) {
      yield* simplex.solve();
      const bins = counts.reduce((total, count, rank) => total + count * simplex.prices[rank], 0);
      const hoped = Math.min(Math.ceil(bins - BINS_TOLERANCE), most + 1);
      const canRise = hoped > Math.max(bound, known);

      // To prove the hoped-for bound it is enough that no pattern gains this much, and that search is quicker.
      const gain = canRise ? Math.min(0.99 * (bins / (hoped - 1) - 1), 1) : 0;
      const prices = wholePrices(simplex.prices, list);
      knapsack.setPrices(list, prices, Math.min(triesFactor * TABLE_WIDTH, MOST_TABLE_CELLS / counts.length));
      const toBeat = Math.floor(BIN_PRICE * (1 + Math.max(gain, LEAST_GAIN)));
      const patterns = yield* knapsack.bestPatterns(toBeat, triesFactor * TRIES_PER_SIZE);
      simplex.add(patterns);

      const worth = exactTotal(counts, prices);
      const ceiling = Math.max(knapsack.ceiling, 1);
      bound = Math.max(bound, Number((worth + BigInt(ceiling - 1)) / BigInt(ceiling)));
      budget.spent += 20_000 + 200 * counts.length;
      yield;

      let isDone = bound > most || budget.spent >= deadline;
      if (hoped <= Math.max(bound, known))
        isDone ||= extraRounds-- === 0 || (patterns.length === 0 && !canRise);
      else if (knapsack.isComplete || triesFactor === MOST_TRIES_FACTOR) isDone ||= patterns.length === 0;
      else if (patterns.length < FEW_PATTERNS) triesFactor *= 2;
      if (isDone) return { solution: simplex.solution(), bound, prices, ceiling };
    }
  }
}

/** Rounds prices, given in bins, to whole numbers whose sums are exact. */
function wholePrices(prices: ArrayLike<number>, { capacity, sizes, counts }: CutList): Float64Array {
  const whole = new Float64Array(sizes.length);
  for (let rank = 0; rank < sizes.length; rank++) {
    const mostCopies = Math.min(counts[rank], capacity / sizes[rank]);
    if (prices[rank] > 0)
      whole[rank] = Math.floor(
        Math.min(prices[rank] * BIN_PRICE, BIN_PRICE, MOST_WORTH_OF_A_SIZE / mostCopies),
      );
  }
  return whole;
}
