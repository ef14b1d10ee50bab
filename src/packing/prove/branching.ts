// Branch and price by bin completion: take an item, and try each way to complete its bin. What is left is then a
// smaller problem of the same kind, which the relaxation may refute.
import type { Pausable, StepBudget } from "./budget.js";
import { type ColumnGeneration, EXTRA_ROUNDS, type Relaxation } from "./column-generation.js";
import { type CompletionList, Completions } from "./completions.js";
import { Knapsack, TABLE_WIDTH } from "./knapsack.js";
import { type Batch, type CutList, type Pattern, timesIn, totalOf, without } from "./patterns.js";

/** The dead ends that branching may meet before it restarts. Branching from part-way down a dive gets half. */
const FIRST_DEAD_ENDS = 50;
/** The patterns to list for an item, raised in turn until some item has no more than that. */
const PATTERN_LIMITS = [4, 32, 256, 4096];
/** The steps for each size in one pass of that listing: about the cost of solving a node's relaxation. */
const LISTING_STEPS_PER_SIZE = 5000;
/** The steps that listing may take for each pattern that it is allowed to find. */
const LISTING_STEPS_PER_PATTERN = 10_000;
/** The characters that the record of refuted counts may hold before it is emptied. */
const MOST_REFUTED_CHARACTERS = 1e8;

/** A packing, a proof that there is none, or neither. */
export type BranchOutcome = Batch[] | "refuted" | "unknown";

/** The rank of the item to branch on, and the ways to complete its bin. */
type Branch = CompletionList & { readonly rank: number };

export class Branching {
  private readonly knapsack: Knapsack;
  /** For the counts of earlier nodes, a number of bins that is proved too few. */
  private readonly refuted = new Map<string, number>();
  /** How often branching on each rank has failed. Later searches take those ranks first, and so fail sooner. */
  private readonly failures: Float64Array;
  private nodes = 0;
  private patience = 1;
  private deadEndsLeft = 0;

  constructor(
    private readonly list: CutList,
    private readonly relaxation: ColumnGeneration,
    private readonly budget: StepBudget,
  ) {
    this.knapsack = new Knapsack(list.sizes.length, budget);
    this.failures = new Float64Array(list.sizes.length).fill(1);
  }

  /** Tries to pack the counts into so many bins. `patience` scales how long it tries. */
  search(counts: readonly number[], bins: number, patience: number): Pausable<BranchOutcome> {
    if (this.refuted.size * 2 * counts.length > MOST_REFUTED_CHARACTERS) this.refuted.clear();
    this.patience = patience;
    this.deadEndsLeft = FIRST_DEAD_ENDS * patience;
    return this.visit(counts, bins);
  }

  private *visit(counts: readonly number[], bins: number): Pausable<BranchOutcome> {
    if (counts.every((count) => count === 0)) return [];
    const key = counts.join();
    this.budget.spent += 50 * counts.length;
    if (bins <= (this.refuted.get(key) ?? 0)) return "refuted";
    this.nodes++;
    const relaxed = yield* this.relaxation.solve(counts, {
      known: bins,
      most: bins,
      extraRounds: EXTRA_ROUNDS.branch,
    });
    const outcome = relaxed.bound > bins ? "refuted" : yield* this.branch(counts, bins, relaxed);
    if (relaxed.bound > bins) this.deadEndsLeft--;
    if (outcome === "refuted") this.refuted.set(key, bins);
    return outcome;
  }

  private *branch(counts: readonly number[], bins: number, relaxed: Relaxation): Pausable<BranchOutcome> {
    const list = { ...this.list, counts };
    this.knapsack.setPrices(list, relaxed.prices, TABLE_WIDTH);
    const choice = yield* this.choose(
      new Completions(list, bins, relaxed, this.knapsack, this.budget),
      counts,
    );
    const patterns = this.likeliestFirst(choice, counts, relaxed);
    let isRefuted = choice.isComplete;
    for (const pattern of patterns) {
      if (this.deadEndsLeft <= 0 || this.budget.isSpent) return "unknown";
      const batch = { pattern, bins: 1 };
      const nodesBefore = this.nodes;
      const outcome = yield* this.visit(without(counts, batch), bins - 1);
      if (Array.isArray(outcome)) return [batch, ...outcome];
      if (outcome === "unknown") isRefuted = false;
      else if (this.nodes === nodesBefore + 1) this.failures[choice.rank] += 1 / patterns.length;
    }
    if (isRefuted && patterns.length !== 1) this.failures[choice.rank]++;
    return isRefuted ? "refuted" : "unknown";
  }

  /** Picks the rank with the least ratio of completions to failures, or the first if none could be listed in full. */
  private *choose(completions: Completions, counts: readonly number[]): Pausable<Branch> {
    const { failures, budget } = this;
    const patience = Math.max(this.patience, 1);
    const ranks = [...counts.keys()]
      .filter((rank) => counts[rank] > 0)
      .sort((a, b) => failures[b] - failures[a]);
    const steps = LISTING_STEPS_PER_SIZE * counts.length * patience;
    let best: Branch = { rank: ranks[0], patterns: [], isComplete: false };
    for (let limit of PATTERN_LIMITS) {
      const deadline = Math.min(budget.spent + steps, budget.steps);
      for (const rank of ranks) {
        if (budget.spent > deadline) break;
        if (budget.wantsPause()) yield;
        const most = Math.max(limit * failures[rank], 1);
        const listing = completions.of(
          rank,
          most,
          Math.min(steps, LISTING_STEPS_PER_PATTERN * most * patience),
        );
        const { length } = listing.patterns;
        if (listing.isComplete && length <= 1) return { rank, ...listing };
        if (listing.isComplete && (!best.isComplete || length / failures[rank] < limit)) {
          best = { rank, ...listing };
          limit = length / failures[rank];
        } else if (!best.isComplete && rank === best.rank) best = { rank, ...listing };
      }
      if (best.isComplete) break;
    }
    return best;
  }

  /** First come the patterns that share most with the item's bins in the relaxation, then those worth most. */
  private likeliestFirst(
    { rank, patterns, isComplete }: Branch,
    counts: readonly number[],
    { solution, prices }: Relaxation,
  ): Pattern[] {
    const used = solution.filter(
      ({ pattern }) => pattern.ranks.includes(rank) && timesIn(pattern, counts) > 0,
    );
    const closeness = new Float64Array(counts.length);
    for (const { pattern, bins } of used) {
      for (const other of pattern.ranks)
        if (other !== rank) closeness[other] += bins * this.list.sizes[other];
    }
    const candidates = isComplete ? patterns : [...used.map(({ pattern }) => pattern), ...patterns];
    return candidates.sort(
      (a, b) => totalOf(b, closeness) - totalOf(a, closeness) || totalOf(b, prices) - totalOf(a, prices),
    );
  }
}
