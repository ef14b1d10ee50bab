import type { BestTwo, Regrets } from "./regrets.js";

/** `optimal` means that no ensemble is closer to the oracle by more than this share of the distance left. */
export const OPTIMALITY_GAP = 1e-9;

/** Between whole numbers an improvement is at least 1. This leaves a little room for rounding. */
const LEAST_WHOLE_IMPROVEMENT = 0.999;

/** The best ensemble found so far. */
export class Incumbent {
  members: readonly number[];
  regret: number;

  constructor(
    private readonly regrets: Regrets,
    start: readonly number[],
  ) {
    this.members = start;
    this.regret = regrets.total(start);
  }

  /** Only a regret below this is an improvement. */
  get toBeat(): number {
    const least = this.regrets.areWhole ? LEAST_WHOLE_IMPROVEMENT : 0;
    return this.regret - Math.max(OPTIMALITY_GAP * this.regret, least);
  }

  /** Keeps the ensemble if it is better. Places that it does not need go to the present members. */
  offer(members: readonly number[]): void {
    const filled = [...new Set([...members, ...this.members])].slice(0, this.members.length);
    const regret = this.regrets.total(filled);
    if (regret < this.regret) [this.members, this.regret] = [filled, regret];
  }

  /**
   * Swaps members of `start` for candidates until no swap helps, offering each ensemble on the way. One pass
   * over the instances prices a candidate against all the members at once.
   */
  *improveBySwaps(start: readonly number[], candidates: readonly number[]): Generator<void> {
    const members = [...start];
    let current = this.regrets.bestTwo(members);
    for (let at = 0, untried = candidates.length; untried > 0; at = (at + 1) % candidates.length, untried--) {
      const { place, saving } = bestSwap(candidates[at], current, this.regrets);
      if (!(saving > OPTIMALITY_GAP * current.regret)) continue;
      members[place] = candidates[at];
      current = this.regrets.bestTwo(members);
      untried = candidates.length;
      if (current.regret < this.regret) this.offer(members);
      yield;
    }
    this.offer(members);
  }
}

/** The place in which the candidate does the ensemble most good, and by how much it lowers the regret there. */
function bestSwap(candidate: number, current: BestTwo, regrets: Regrets): { place: number; saving: number } {
  const { first, second, leader } = current;
  const losses = new Float64Array(current.size);
  let gain = 0;
  for (let i = 0; i < first.length; i++) {
    const regret = regrets.of(candidate, i);
    if (regret < first[i]) gain += first[i] - regret;
    else losses[leader[i]] += Math.min(regret, second[i]) - first[i];
  }
  const loss = losses.reduce((least, next) => Math.min(least, next));
  return { place: losses.indexOf(loss), saving: gain - loss };
}
