// One branch of the search, and the bound that closes or narrows it.
import { sum } from "../means.js";
import type { Regrets } from "./regrets.js";

/** A part of the search: the ensembles that hold the `members` and fill their other `places` with `candidates`. */
export interface Branch {
  readonly members: readonly number[];
  readonly places: number;
  /** Largest gain first, once the branch has been bounded. */
  candidates: readonly number[];
  /** None of these ensembles that improves on the incumbent has less regret than this. */
  bound: number;
  /** The Lagrange multipliers, one for each instance. A branch starts from its parent's. */
  thresholds: Float64Array;
  /** How much of a place each shortlisted candidate holds in the linear relaxation, from 0 to 1. */
  weights: ReadonlyMap<number, number>;
}

/** What the members of a branch leave to its candidates. */
export interface Subproblem {
  readonly regrets: Regrets;
  /** The members' least regret on each instance. No threshold may exceed it. */
  readonly reached: Float64Array;
  /** The instances on which some candidate does better. */
  readonly open: Int32Array;
}

export function including(branch: Branch, chosen: readonly number[]): Branch {
  const members = [...branch.members, ...chosen];
  return { ...excluding(branch, chosen), members, places: branch.places - chosen.length };
}

export function excluding(branch: Branch, refused: readonly number[]): Branch {
  const candidates = branch.candidates.filter((candidate) => !refused.includes(candidate));
  return { ...branch, candidates, weights: new Map([...branch.weights].filter(([, weight]) => weight > 0)) };
}

/**
 * Finds what is left to decide in a branch, and gives it thresholds of its own that fit its members. With
 * one place left the highest thresholds make the bound exact. A regret above the incumbent's total is as good
 * as infinite, and capping it there keeps a huge penalty from swamping the sums.
 */
export function subproblemOf(branch: Branch, regrets: Regrets, incumbentRegret: number): Subproblem {
  const reached = regrets.least(branch.members).map((regret) => Math.min(regret, incumbentRegret));
  const isOpen = (instance: number): boolean =>
    reached[instance] > 0 &&
    branch.candidates.some((other) => regrets.of(other, instance) < reached[instance]);

  const [inherited, open] = [branch.thresholds, [] as number[]];
  branch.thresholds = reached.slice();
  for (let instance = 0; instance < reached.length; instance++) {
    if (!isOpen(instance)) continue;
    open.push(instance);
    if (branch.places > 1) branch.thresholds[instance] = Math.min(inherited[instance], reached[instance]);
  }
  return { regrets, reached, open: Int32Array.from(open) };
}

/** What a branch's thresholds prove. */
interface Proof {
  /** No ensemble of the branch has less regret. */
  readonly bound: number;
  /** The candidates that an ensemble below `toBeat` may hold, largest gain first. */
  readonly possible: number[];
  /** Those that it must hold. */
  readonly needed: number[];
}

/**
 * The Lagrangian bound, on which every claim of optimality rests. Give each instance a threshold, and call a
 * candidate's gain the sum of the amounts by which its regrets lie below them. Then no ensemble has less
 * regret than the sum of the thresholds less the largest gains, one for each place. This holds for any
 * thresholds up to what the members reach, so a poor choice of them costs time but never truth.
 */
export function prove(
  { candidates, places, thresholds }: Branch,
  subproblem: Subproblem,
  toBeat: number,
): Proof {
  const ranked = subproblem.regrets
    .gains(candidates, thresholds, subproblem.open)
    .map((gain, at) => ({ candidate: candidates[at], gain }))
    .sort((a, b) => b.gain - a.gain);
  const leaders = ranked.slice(0, places);
  const [offered, taken] = [sum(thresholds), sum(leaders.map(({ gain }) => gain))];
  const rounding = (thresholds.length + places + 4) * Number.EPSILON * (offered + taken);
  const bound = offered - taken - rounding;

  // Forcing a candidate in displaces the last leader, and forcing a leader out admits the runner-up.
  const [lastIn, firstOut] = [ranked[places - 1]?.gain ?? 0, ranked[places]?.gain ?? 0];
  const possible = ranked.filter(({ gain }) => bound + (lastIn - gain) < toBeat);
  const needed = leaders.filter(({ gain }) => bound + (gain - firstOut) >= toBeat);
  return {
    bound,
    possible: possible.map(({ candidate }) => candidate),
    needed: needed.map(({ candidate }) => candidate),
  };
}
