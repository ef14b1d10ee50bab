import type { Matrix } from "../../matrix/matrix.js";
import { Regrets } from "../exact/regrets.js";
import { type Deadline, runSearch, Search } from "../exact/search.js";
import { direction, ensembleScore, mean, oracle, runningScores } from "../means.js";

/** The best ensemble that was found at one size. */
export interface BestAtSize {
  readonly size: number;
  readonly mean: number;
  readonly proved: boolean;
}

/**
 * The other sizes are only for a figure, so their searches together take about half a second. That is measured in
 * steps times instances, because a clock would give a different figure on each run.
 */
const MOST_INSTANCE_STEPS = 300_000;

/** A step has a cost of its own, about that of this many instances. */
const STEP_OVERHEAD = 200;

/** On a large pool a step takes longer: twice as long at about this many algorithms. */
const LARGE_POOL = 3000;

/**
 * Looks for the best ensemble at each size that `greedy` reaches, smallest first. A size that gets no search
 * takes the best of three: the greedy ensemble, the first of the chosen members, and the size before it.
 */
export async function bestBySize(
  matrix: Matrix,
  chosen: { readonly members: readonly number[]; readonly optimal: boolean },
  greedy: readonly number[],
  deadline: Deadline,
): Promise<BestAtSize[]> {
  const [regrets, sign, top] = [new Regrets(matrix), direction(matrix), mean(oracle(matrix))];
  const [byGain, byChoice] = [runningScores(matrix, greedy), runningScores(matrix, chosen.members)];
  const better = (a: number, b = a): number => (sign * b > sign * a ? b : a);
  let steps =
    MOST_INSTANCE_STEPS / (regrets.instances + STEP_OVERHEAD) / (1 + regrets.algorithms / LARGE_POOL);

  const found: BestAtSize[] = [];
  for (let size = 1; size <= greedy.length; size++) {
    let best = better(better(byGain[size - 1], byChoice[size - 1]), found.at(-1)?.mean);
    const isChosen = size === chosen.members.length;
    let proved = size === 1 || best === top || (isChosen && chosen.optimal);
    if (!proved && !isChosen && steps > 0) {
      const start = best === byChoice[size - 1] ? chosen.members : greedy;
      const search = new Search(regrets, start.slice(0, size));
      // No one size may take more than half of what is left.
      const floor = steps / 2 - 1;
      await runSearch(search, deadline, () => --steps < floor);
      best = better(best, ensembleScore(matrix, search.incumbent.members));
      proved = search.bound === search.incumbent.regret;
    }
    found.push({ size, mean: best, proved });
  }
  return found;
}
