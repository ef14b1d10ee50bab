import { setImmediate } from "node:timers/promises";
import type { Progress } from "../../core/progress.js";
import { type Branch, excluding, including, prove, type Subproblem, subproblemOf } from "./branch.js";
import { Incumbent } from "./incumbent.js";
import type { Regrets } from "./regrets.js";
import { relax, shortlist } from "./relaxation.js";

/** The best threshold tends to lie between a good ensemble's least and second least regret. It starts here. */
const FIRST_THRESHOLD = 0.3;

/** Rounds of tuning for one branch. The root needs more, since it has no parent's thresholds to start from. */
const ROUNDS = { fewest: 2, fewestAtRoot: 6, most: 40 };

/** If a round closes less than this share of the distance from the bound to `toBeat`, branching is quicker. */
const WORTHWHILE_PROGRESS = 0.2;

/** A smaller weight is noise from a relaxation that has not converged, and no reason to branch. */
const NOTABLE_WEIGHT = 0.05;

/** The waiting branches may hold this many numbers, about 160 MB. The search then turns depth first, which adds few more. */
const WAITING_NUMBERS = 20_000_000;

/** The event loop gets a turn this often, in milliseconds, so that Ctrl-C and the progress bar seem instant. */
const PAUSE_EVERY = 20;

/** What may end a search before it has a proof. */
export interface Deadline {
  /** When the clock started, as `performance.now()` gave it. */
  readonly since: number;
  readonly seconds: number;
  readonly signal?: AbortSignal;
  /** Hears the seconds that have passed. */
  readonly progress?: Progress;
}

export function isOver({ since, seconds, signal }: Deadline): boolean {
  return Boolean(signal?.aborted) || performance.now() - since >= 1000 * seconds;
}

/** Runs a search until it ends, the deadline passes or it has found out enough. */
export async function runSearch(search: Search, deadline: Deadline, isEnough = () => false): Promise<void> {
  const { since, seconds, progress } = deadline;
  let turnStarted = -Infinity;
  for (const _ of search.steps()) {
    if (performance.now() - turnStarted > PAUSE_EVERY) {
      await setImmediate(); // This lets timers and Ctrl-C through.
      turnStarted = performance.now();
      const gap = 100 * (1 - search.bound / (search.incumbent.regret || 1));
      const note = `search gap ${gap.toFixed(1)}%`;
      progress?.(Math.floor((turnStarted - since) / 1000), Math.ceil(seconds), note);
    }
    if (isOver(deadline) || isEnough()) return;
  }
}

/** Branch and bound for the ensemble of least regret. It reads no clock, so every run takes the same steps. */
export class Search {
  readonly incumbent: Incumbent;
  private readonly waiting: Branch[];

  constructor(
    private readonly regrets: Regrets,
    start: readonly number[],
  ) {
    this.incumbent = new Incumbent(regrets, start);
    const { first, second } = regrets.bestTwo(start);
    const thresholds = first.map((least, i) => least + FIRST_THRESHOLD * (second[i] - least));
    const candidates = Array.from({ length: regrets.algorithms }, (_, algorithm) => algorithm);
    this.waiting = [
      { members: [], places: start.length, candidates, bound: 0, thresholds, weights: new Map() },
    ];
  }

  /** No ensemble has less regret. It equals the incumbent's when that is proved optimal. */
  get bound(): number {
    const least = this.waiting.reduce((least, { bound }) => Math.min(least, bound), Infinity);
    return least < this.incumbent.toBeat ? least : this.incumbent.regret;
  }

  /** Runs the search, pausing after each short step. The incumbent and the bound hold at every pause. */
  *steps(): Generator<void> {
    const { incumbent, waiting } = this;
    yield;
    yield* incumbent.improveBySwaps(incumbent.members, waiting[0].candidates);
    while (waiting.length > 0) {
      const next = this.next();
      const children = waiting[next].bound < incumbent.toBeat ? yield* this.explore(waiting[next]) : [];
      waiting.splice(next, 1);
      waiting.push(...children);
      yield;
    }
  }

  /** The branch with the weakest bound, so that a search cut short has proved as much as it could. */
  private next(): number {
    const { waiting, regrets } = this;
    const held = waiting.length * (regrets.instances + regrets.algorithms);
    if (held > WAITING_NUMBERS) return waiting.length - 1;
    return waiting.reduce((weakest, { bound }, at) => (bound <= waiting[weakest].bound ? at : weakest), 0);
  }

  /** Tightens a branch's bound while that pays, and returns the smaller branches that must replace it. */
  private *explore(branch: Branch): Generator<void, Branch[]> {
    const { incumbent } = this;
    const { members, places } = branch;
    const subproblem = subproblemOf(branch, this.regrets, incumbent.regret);
    const fewestRounds = branch.weights.size === 0 ? ROUNDS.fewestAtRoot : ROUNDS.fewest;
    let [lastBound, shortlistBound] = [-Infinity, -Infinity];

    for (let round = 0; round < ROUNDS.most; round++) {
      const { bound, possible, needed } = prove(branch, subproblem, incumbent.toBeat);
      if (bound >= incumbent.toBeat) return [];
      branch.bound = Math.max(branch.bound, bound);
      branch.candidates = possible;
      // With one place left, or no choice left, the candidates with the largest gains are the best to take.
      if (places <= 1 || possible.length <= places) {
        const leaders = possible.slice(0, places);
        incumbent.offer([...members, ...leaders]);
        const isExhausted = places === 0 || possible.length <= places;
        return isExhausted || bound >= incumbent.toBeat ? [] : [excluding(branch, leaders)];
      }
      if (needed.length > 0) return [including(branch, needed)];
      // Another round may gain what the last one did. It may also gain what the last one lost to candidates
      // that were off its shortlist, since they will be on the next.
      const promise = Math.max(bound - lastBound, shortlistBound - bound);
      if (round >= fewestRounds && promise < WORTHWHILE_PROGRESS * (incumbent.toBeat - bound)) break;
      yield;
      const listed = shortlist(branch, subproblem);
      // So short a list means that it dominates all the other candidates.
      if (listed.length <= places) return [including(branch, listed)];
      [lastBound, shortlistBound] = [bound, relax(branch, listed, subproblem, incumbent)];
      yield;
    }
    return yield* this.split(branch, subproblem);
  }

  /** Looks for a better ensemble near the relaxation's, then divides the branch on one candidate. */
  private *split(branch: Branch, subproblem: Subproblem): Generator<void, Branch[]> {
    const { members, places, candidates, weights } = branch;
    const weight = (candidate: number): number => weights.get(candidate) ?? 0;
    const favourites = candidates.toSorted((a, b) => weight(b) - weight(a)).slice(0, places);
    yield* this.incumbent.improveBySwaps([...members, ...favourites], [...weights.keys()]);
    const pick = branchingCandidate(branch, subproblem);
    return [excluding(branch, [pick]), including(branch, [pick])];
  }
}

/**
 * Picks the candidate to branch on. The search stays small if the bound rises on both sides. Taking a
 * candidate in raises it most when its weight is far below 1. Leaving it out raises it most when its weight is
 * far above 0, and when it leads the other weighted candidates by much. Leaving out usually raises the bound
 * less, so the weight counts twice.
 */
function branchingCandidate(
  { candidates, weights, thresholds }: Branch,
  { regrets, open }: Subproblem,
): number {
  const weighted = candidates.filter((candidate) => (weights.get(candidate) ?? 0) > NOTABLE_WEIGHT);
  const { first, second, leader } = regrets.bestTwo(weighted);
  const leads = weighted.map(() => 0);
  for (const i of open) {
    if (first[i] < thresholds[i]) leads[leader[i]] += Math.min(second[i], thresholds[i]) - first[i];
  }
  let [pick, most] = [candidates[0], 0];
  weighted.forEach((rival, at) => {
    const weight = weights.get(rival) ?? 0;
    const promise = leads[at] * weight * weight * (1 - weight);
    if (promise > most) [pick, most] = [rival, promise];
  });
  return pick;
}
