// Closes the gap between a packing and a lower bound: first the relaxation, then diving, then branching.
// Lists that would fill every bin exactly get two more methods, since dives often fail on them.
//
// The tuning constants in this folder decide how soon a packing or a proof is found, never whether it is right.
// They were chosen by counting steps on the published sets and on generated lists of up to 1000 sizes.
import { Branching } from "./branching.js";
import type { Pausable, StepBudget } from "./budget.js";
import { ColumnGeneration, EXTRA_ROUNDS, type Relaxation } from "./column-generation.js";
import { forcedBins } from "./exact-fill.js";
import {
  type Batch,
  binsIn,
  type CutList,
  cutDown,
  fillsExactly,
  itemsIn,
  type PartialPacking,
  timesIn,
  without,
} from "./patterns.js";
import { TripletSearch } from "./triplets.js";

/** The part of the steps after which the first relaxation is left unfinished, so that a dive can still follow. */
const FIRST_RELAXATION_PART = 0.7;
/** Each restart multiplies the dead ends and the steps for listing patterns by this. */
const RESTART_GROWTH = 1.3;
/** Going back up a failed dive, each search has this many times the bins of the last. */
const BACKTRACK_GROWTH = 1.3;
/** Each bin is a level of recursion, so branching is kept to this many. */
const MOST_BRANCHING_BINS = 1000;
/** The steps for each size that the triplet search gets before the first dive. */
const TRIPLET_STEPS_PER_SIZE = 50_000;

/** What can show that no packing has fewer bins, in words for a summary. */
export const BOUNDS = {
  l2: "the Martello–Toth L2 bound",
  "gilmore-gomory": "the Gilmore–Gomory bound",
  "branch-and-price": "branch and price",
} as const;

export type BoundName = keyof typeof BOUNDS;

/** Bins that are this little below a whole number count as that number. */
const NEARLY_WHOLE = 1e-4;

export class Solver {
  /** The best packing so far. */
  incumbent: readonly Batch[] = [];
  bins = Infinity;
  bound: BoundName = "l2";

  /** `packRest` is the heuristic that packs what a dive has left. */
  constructor(
    private readonly list: CutList,
    public lowerBound: number,
    private readonly packRest: (counts: readonly number[]) => Batch[],
    private readonly budget: StepBudget,
  ) {}

  get isOver(): boolean {
    return this.bins <= this.lowerBound || this.budget.isSpent;
  }

  /** Keeps the packing if it has fewer bins. This may be called while `run` pauses. */
  offer(batches: readonly Batch[]): void {
    const bins = binsIn(batches);
    if (bins >= this.bins) return;
    this.incumbent = batches;
    this.bins = bins;
  }

  *run(): Pausable<void> {
    const { list, budget } = this;
    const relaxation = new ColumnGeneration(list, budget);
    const branching = new Branching(list, relaxation, budget);
    if (this.mayFillExactly) yield* this.packForcedBins(branching);
    const triplets = this.mayBeTriplets ? new TripletSearch(list, budget) : undefined;
    if (triplets) yield* this.offerFrom(triplets.run(TRIPLET_STEPS_PER_SIZE * list.sizes.length));
    if (this.bins <= this.lowerBound) return;
    yield* relaxation.seed(this.incumbent.map(({ pattern }) => pattern));
    for (let patience = 1; !this.isOver; patience *= RESTART_GROWTH) {
      const first = { extraRounds: EXTRA_ROUNDS.first, deadline: budget.steps * FIRST_RELAXATION_PART };
      const goal = { known: this.lowerBound, most: this.bins - 1, extraRounds: EXTRA_ROUNDS.dive };
      const relaxed = yield* relaxation.solve(list.counts, patience === 1 ? { ...goal, ...first } : goal);
      this.raiseBound(relaxed.bound, "gilmore-gomory");
      if (this.bins <= this.lowerBound) return;
      const stages = yield* this.dive(relaxation, relaxed);
      // The triplet search gets as many steps in all as the other methods have taken.
      if (triplets && this.mayBeTriplets)
        yield* this.offerFrom(triplets.run(budget.spent - 2 * triplets.spent));
      if (!(yield* this.backtrack(branching, stages, patience))) return;
    }
  }

  /** Whether a packing that meets the bound is still sought, and would have no room to spare. */
  private get mayFillExactly(): boolean {
    return !this.isOver && this.lowerBound <= MOST_BRANCHING_BINS && fillsExactly(this.list, this.lowerBound);
  }

  private get mayBeTriplets(): boolean {
    return this.mayFillExactly && itemsIn(this.list.counts) <= 3 * this.lowerBound;
  }

  private *offerFrom(search: Pausable<Batch[] | undefined>): Pausable<void> {
    const batches = yield* search;
    if (batches) this.offer(batches);
  }

  private raiseBound(lowerBound: number, bound: BoundName): void {
    if (lowerBound <= this.lowerBound) return;
    this.lowerBound = lowerBound;
    this.bound = bound;
  }

  /** If most bins of a packing that meets the bound are forced, branches on the rest. */
  private *packForcedBins(branching: Branching): Pausable<void> {
    const bins = this.lowerBound;
    const stage = yield* forcedBins(this.list, bins, this.budget);
    if (stage === "refuted") return this.raiseBound(bins + 1, "branch-and-price");
    const left = bins - stage.packed.length;
    if (left > stage.packed.length) return;
    const outcome = yield* branching.search(stage.counts, left, 1);
    if (outcome === "refuted") this.raiseBound(bins + 1, "branch-and-price");
    else if (outcome !== "unknown") this.offer([...stage.packed, ...outcome]);
  }

  /** Packs what the relaxation suggests and solves it again, until it cannot beat the incumbent. Returns the stages. */
  private *dive(relaxation: ColumnGeneration, start: Relaxation): Pausable<PartialPacking[]> {
    const stages: PartialPacking[] = [{ packed: [], counts: this.list.counts }];
    let itemsForHeuristic = Infinity;
    for (let relaxed = start; ; ) {
      const last = stages[stages.length - 1];
      const stage = roundDown(last, relaxed.solution);
      const isStuck = stage.counts === last.counts || this.budget.isSpent;
      const items = itemsIn(stage.counts);
      // The heuristic can often finish the packing at once, so it runs whenever the items left have halved.
      if (items <= itemsForHeuristic || isStuck) {
        this.offer(items === 0 ? stage.packed : [...stage.packed, ...this.packRest(stage.counts)]);
        itemsForHeuristic = items / 2;
      }
      if (items === 0 || isStuck || this.isOver) return stages;

      const used = binsIn(stage.packed);
      const goal = {
        known: this.lowerBound - used,
        most: this.bins - 1 - used,
        extraRounds: EXTRA_ROUNDS.dive,
      };
      relaxed = yield* relaxation.solve(stage.counts, goal);
      if (used + relaxed.bound >= this.bins) return stages;
      stages.push(stage);
    }
  }

  /**
   * Branches from ever earlier stages of a dive, and at last from its start, where a refutation is a proof. Returns
   * whether another dive and more patience could still help.
   */
  private *backtrack(
    branching: Branching,
    stages: readonly PartialPacking[],
    patience: number,
  ): Pausable<boolean> {
    let leastBins = 1;
    let isOpen = false;
    for (const { packed, counts } of stages.toReversed()) {
      const isStart = packed.length === 0;
      const bins = this.bins - 1 - binsIn(packed);
      if (this.isOver || bins > MOST_BRANCHING_BINS) break;
      if (bins < leastBins && !isStart) continue;
      leastBins = bins * BACKTRACK_GROWTH;
      const outcome = yield* branching.search(counts, bins, isStart ? patience : patience / 2);
      if (Array.isArray(outcome)) this.offer([...packed, ...outcome]);
      if (outcome !== "refuted") isOpen = true;
      else if (isStart) this.raiseBound(bins + 1, "branch-and-price");
    }
    return isOpen;
  }
}

/** Packs the whole bins of a fractional solution, or if there are none, one bin of the pattern that it uses most. */
function roundDown(stage: PartialPacking, solution: readonly Batch[]): PartialPacking {
  const packed = [...stage.packed];
  let { counts } = stage;
  for (const { pattern, bins } of solution.toSorted((a, b) => b.bins - a.bins)) {
    let wanted = Math.max(Math.floor(bins + NEARLY_WHOLE), counts === stage.counts ? 1 : 0);
    while (wanted > 0) {
      // A solution may cover a size more often than it has items.
      const fitting = cutDown(pattern, counts);
      if (fitting.ranks.length === 0) break;
      const batch = { pattern: fitting, bins: Math.min(wanted, timesIn(fitting, counts)) };
      packed.push(batch);
      counts = without(counts, batch);
      wanted -= batch.bins;
    }
  }
  return { packed, counts };
}
