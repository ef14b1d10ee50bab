import { readFileSync } from "node:fs";
import { numbers, ON_OR_OFF, resolveOptions } from "../core/declared-options.js";
import { InputError } from "../core/errors.js";
import { packageFile } from "../core/package.js";
import type { Instance, Problem } from "../instances/instance.js";
import { fitness } from "./fitness.js";
import { checkedLoads, type Heuristic, type Runnable, runnable } from "./heuristic.js";
import { lowerBound } from "./kernel.js";
import { POOL_OPTIONS } from "./pool.js";
import { budgetFor } from "./prove/budget.js";
import { ItemSearch } from "./prove/item-search.js";
import type { BoundName } from "./prove/solver.js";
import type { Reading } from "./rules.js";

/** Chosen by `select`: docs/packing.md gives the command. */
const DEFAULT_ENSEMBLE: readonly string[] = JSON.parse(
  readFileSync(packageFile("data/default-ensemble.json"), "utf8"),
).members;

const FIRST_FIT_DECREASING = "best1-best1-best1";

export interface MethodOptions {
  /** Names of heuristics, or your own. Left out, the default ensemble runs. */
  readonly heuristics?: readonly (string | Heuristic)[];
  readonly exponent?: number;
  readonly reading?: Reading;
  /** Whether first-fit decreasing runs too, so that the result never has more bins. It does by default. */
  readonly guard?: boolean;
  /**
   * How much work may go into a better packing and a proof, as a multiple of the default, 1. With 0 only the
   * heuristics run, which is the default when you name them and set `guard` to false.
   */
  readonly effort?: number;
}

export const METHOD_OPTIONS = {
  exponent: POOL_OPTIONS.exponent,
  reading: POOL_OPTIONS.reading,
  guard: { help: "also run first-fit decreasing", takes: ON_OR_OFF, default: true },
  effort: {
    argument: "<times>",
    help: "work allowed for a better packing and a proof; 0 for none (default: 1)",
    takes: numbers("a number of 0 or more", (effort) => effort >= 0),
  },
};

export interface PackedProblem {
  readonly heuristic: string;
  readonly fitness: number;
  readonly lowerBound: number;
  /** Which bound gave `lowerBound`. */
  readonly bound: BoundName;
  /** Each bin's items, as indices into the problem's sizes. */
  readonly bins: number[][];
}

export interface PackStep {
  /** The best packing and bound so far. It is the same object until either improves. */
  readonly best: PackedProblem;
  /** The part of the allowed work that is done, from 0 to 1. */
  readonly spent: number;
}

type Winner = Omit<PackedProblem, "lowerBound" | "bound">;

/** Packs one item, so that a mistyped name is reported before any instance is read. */
export function checkMethod(method: MethodOptions): MethodOptions {
  packProblem({ capacity: 1, sizes: [1] }, method);
  return method;
}

/** Runs `packSteps` to its end. */
export function packProblem(problem: Problem, method?: MethodOptions): PackedProblem {
  const steps = packSteps(problem, method);
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** The fewest bins that the problem can be packed into, if that can be proved with this effort. */
export function provedOptimum(problem: Problem, effort = 1): number | undefined {
  const { bins, lowerBound } = packProblem(problem, { effort });
  return bins.length === lowerBound ? lowerBound : undefined;
}

/**
 * Runs each heuristic and keeps the best packing. If that is above the L2 bound, it searches for a better packing
 * and a better bound, and yields often while it does.
 */
export function* packSteps(
  problem: Problem & Pick<Instance, "rounded">,
  options: MethodOptions = {},
): Generator<PackStep, PackedProblem> {
  const {
    heuristics,
    exponent,
    reading,
    guard,
    effort = heuristics && !guard ? 0 : 1,
  } = resolveOptions(options, METHOD_OPTIONS);
  const wanted = new Set([...(heuristics ?? DEFAULT_ENSEMBLE), ...(guard ? [FIRST_FIT_DECREASING] : [])]);
  const members = [...wanted].map((member) => runnable(member, reading));
  if (members.length === 0) throw new InputError("there is no heuristic to pack with");

  const budget = budgetFor(problem.sizes.length, effort);
  const l2 = lowerBound(problem);
  const search = effort > 0 ? new ItemSearch(problem, l2, effort, budget) : undefined;
  // Sizes that were rounded up may need a bin more than the true ones. A proof must then use sizes rounded down.
  const smaller = problem.rounded ? roundedDown(problem) : undefined;
  const safeL2 = smaller ? lowerBound(smaller) : l2;
  let prover = smaller ? undefined : search;
  const withBound = (winner: Winner): PackedProblem => ({
    ...winner,
    lowerBound: prover?.solver.lowerBound ?? safeL2,
    bound: prover?.solver.bound ?? "l2",
  });
  const packWith = (rivals: readonly Runnable[]): PackedProblem =>
    withBound(bestOf(rivals, problem, exponent));
  if (!search?.isInReach) return packWith(members);

  const diving = [{ name: "diving", run: () => search.packing() }];
  let best = packWith(!heuristics && search.winsHeadStart() ? diving : members);
  function* searchOn(current: ItemSearch): Generator<PackStep, void> {
    const gained = current === search ? 0 : MOST_GAINED;
    current.offer(best.bins, (item) => problem.sizes[item] - gained);
    for (let hasMore = true; hasMore && best.bins.length > current.solver.lowerBound; ) {
      yield { best, spent: budget.partSpent };
      hasMore = current.advance();
      if (current === search && search.solver.bins < best.bins.length) best = packWith(diving);
      else if (prover && prover.solver.lowerBound > best.lowerBound) best = withBound(best);
    }
  }
  if (best.bins.length > search.solver.lowerBound) yield* searchOn(search);
  if (smaller && best.bins.length > safeL2) {
    prover = new ItemSearch(smaller, safeL2, effort, budget);
    yield* searchOn(prover);
  }
  return best;
}

/** An item and its kerf each gained less than one unit when they were rounded up. */
const MOST_GAINED = 2;

/** A problem that needs no more bins than the true sizes do. The capacity lost less than one unit. */
function roundedDown({ capacity, sizes }: Problem): Problem {
  const smaller = sizes.map((size) => size - MOST_GAINED).filter((size) => size > 0);
  // If every item shrinks to nothing, one small item stands for them, as they still need a bin.
  return { capacity: capacity + 1, sizes: smaller.length > 0 ? smaller : [1] };
}

/** The packing with the fewest bins, then the highest fitness, then the first. */
function bestOf(members: readonly Runnable[], problem: Problem, exponent: number): Winner {
  let best = { heuristic: "", fitness: 0, used: Infinity, bins: (): number[][] => [] };
  for (const member of members) {
    const { loads, bins } = member.run(problem);
    // Some readings of the rules count empty bins, which nobody who packs real items wants.
    const used = loads.filter((load) => load > 0);
    const next = {
      heuristic: member.name,
      fitness: fitness(used, problem.capacity, exponent),
      used: used.length,
      bins,
    };
    if (next.used < best.used || (next.used === best.used && next.fitness > best.fitness)) best = next;
  }
  const bins = best.bins().filter((bin) => bin.length > 0);
  checkedLoads(best.heuristic, bins, problem);
  return { heuristic: best.heuristic, fitness: best.fitness, bins };
}
