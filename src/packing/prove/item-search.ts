// The solver as `pack` sees it: in items and bins, where the solver has counts and patterns.
import type { Problem } from "../../instances/instance.js";
import { runExtended } from "../extended.js";
import { gatherWaste, type Packed } from "../kernel.js";
import type { Pausable, StepBudget } from "./budget.js";
import { type Batch, batchesOf, type CutList, entriesOf } from "./patterns.js";
import { Solver } from "./solver.js";

/** With more distinct sizes, an effort of 1 seldom finishes the first relaxation, so it is not begun. */
const SIZES_PER_EFFORT = 1200;
/** The most distinct sizes at any effort. `column-generation.ts` needs it to be below 2^13. */
const MOST_SIZES = 5000;
/** On which lists the solver runs before the heuristics, and for how long. The steps are about what the fillers would take. */
const HEAD_START = { mostSizes: 300, leastCopies: 20, steps: 5e6, stepsPerItem: 1000 };
/** This heuristic packs what a dive has left. Of the default ensemble, it reaches the most optima. */
const REPAIR = "slack-budget+repair";
// What the kernel's work costs, in the budget's steps.
const REPAIR_STEPS = { start: 1e6, perItem: 2000 };
const STEPS_TO_LIST_AN_ITEM = 400;

export class ItemSearch {
  readonly solver: Solver;
  private readonly list: CutList;
  private readonly rankOf: Map<number, number>;
  private readonly work: Pausable<void>;

  constructor(
    private readonly problem: Problem,
    lowerBound: number,
    private readonly effort: number,
    private readonly budget: StepBudget,
  ) {
    const sizes: number[] = [];
    const counts: number[] = [];
    for (const size of Float64Array.from(problem.sizes).sort().reverse()) {
      if (size === sizes[sizes.length - 1]) counts[counts.length - 1]++;
      else counts[sizes.push(size) - 1] = 1;
    }
    // In the largest unit that keeps the sizes whole, the knapsack's table is at its sharpest.
    const unit = sizes.reduce(commonDivisor);
    this.list = {
      capacity: Math.floor(problem.capacity / unit),
      sizes: sizes.map((size) => size / unit),
      counts,
    };
    this.rankOf = new Map(sizes.slice(0, MOST_SIZES).map((size, rank) => [size, rank]));
    this.solver = new Solver(this.list, lowerBound, (left) => this.packRest(left), this.budget);
    this.work = this.solver.run();
  }

  /** Whether the problem has few enough sizes for this effort. */
  get isInReach(): boolean {
    return (
      this.list.sizes.length <= Math.min(SIZES_PER_EFFORT * Math.max(Math.sqrt(this.effort), 1), MOST_SIZES)
    );
  }

  /** Works on for a moment. Returns whether there is more to do. */
  advance(): boolean {
    return this.solver.bins > this.solver.lowerBound && !this.work.next().done;
  }

  /**
   * On many copies of a few sizes the solver is quicker than the heuristics, which handle each item. So there it
   * may go first, for about as long as they would take. Returns whether it proved a packing optimal.
   */
  winsHeadStart(): boolean {
    const [items, sizes] = [this.problem.sizes.length, this.list.sizes.length];
    if (sizes > HEAD_START.mostSizes || items < HEAD_START.leastCopies * sizes) return false;
    const steps = HEAD_START.steps + HEAD_START.stepsPerItem * items;
    while (this.budget.spent < steps && this.advance());
    return this.solver.bins === this.solver.lowerBound;
  }

  /** Gives the solver a packing to beat. Items with no size are left out. */
  offer(bins: readonly (readonly number[])[], sizeOf: (item: number) => number): void {
    const kept = bins.map((bin) => bin.filter((item) => sizeOf(item) > 0)).filter((bin) => bin.length > 0);
    this.solver.offer(batchesOf(kept, (item) => this.rankOf.get(sizeOf(item)) as number));
  }

  /** The solver's best packing, with its waste gathered into large offcuts. */
  packing(): Packed {
    this.budget.spent += STEPS_TO_LIST_AN_ITEM * this.problem.sizes.length;
    const bins = this.solver.incumbent.flatMap(({ pattern, bins }) =>
      new Array<number[]>(bins).fill(entriesOf(pattern)),
    );
    return gatherWaste(this.problem, bins);
  }

  private packRest(counts: readonly number[]): Batch[] {
    const ranks = entriesOf({ ranks: [...counts.keys()], copies: counts });
    const rest = { capacity: this.list.capacity, sizes: ranks.map((rank) => this.list.sizes[rank]) };
    this.budget.spent += REPAIR_STEPS.start + REPAIR_STEPS.perItem * ranks.length;
    return batchesOf(runExtended(REPAIR, rest).bins(), (item) => ranks[item]);
  }
}

function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}
