// Tunes a branch's thresholds. This only affects speed, since `prove` works the bound out afresh from them.
import { sum } from "../means.js";
import type { Branch, Subproblem } from "./branch.js";
import type { Incumbent } from "./incumbent.js";

/** Steps of the relaxation in one round. More would tune the thresholds to a shortlist that has gone stale. */
const STEPS_IN_A_ROUND = 50;

/** A round aims this far past `toBeat`, since the candidates off the shortlist may take some of the bound back. */
const OVERSHOOT = 1.002;

/** Beyond one for each place, a shortlist holds `perRoot` × √candidates, and at most `most`. A step costs in proportion to it. */
const SHORTLIST = { perRoot: 2, most: 80 };

/** A threshold may at most grow by this factor in one round, which keeps the lists of breakpoints short. */
const THRESHOLD_GROWTH = 2;

/** Any threshold may move by this share of the incumbent's mean regret. Without that, one at 0 could never rise. */
const LEAST_MOVE = 0.15;

/** The lengths of the two kinds of step. The method stops converging if their product exceeds 1. */
const STEP_LENGTH = { threshold: 2, weight: 0.5 };

/** A weight's step is inverse to its candidate's load. Adding this share of the mean load keeps every step finite. */
const LEAST_LOAD = 0.05;

/** The weights need only roughly add up to the number of places, since no proof rests on them. */
const WEIGHT_FIT = { error: 1e-6, tries: 50 };

/**
 * The bound is piecewise linear in each threshold, and bends at each candidate's regret. These are the bends, in
 * a row for each open instance, as far up as its threshold may move in one round. Row `r` lies from `starts[r]`
 * to `starts[r + 1]`, in rising order.
 */
interface Breakpoints {
  readonly starts: Int32Array;
  /** Each breakpoint's regret. */
  readonly levels: Float64Array;
  /** Each breakpoint's candidate, by its place in the shortlist. */
  readonly owners: Int32Array;
  /** The highest that each threshold may go. */
  readonly ceilings: Float64Array;
  /** The size of a fair move for each threshold. Regrets differ by orders of magnitude between instances. */
  readonly scales: Float64Array;
}

/**
 * The few candidates worth tuning the thresholds for: those with the largest gains, and all that have a
 * weight. Keeping those whose weight has fallen to 0 stops the rounds from going in circles. A candidate that
 * is dominated by one on the list is never needed, and leaves the branch.
 */
export function shortlist(branch: Branch, subproblem: Subproblem): number[] {
  const length =
    branch.places + Math.min(SHORTLIST.perRoot * Math.sqrt(branch.candidates.length), SHORTLIST.most);
  const listed: number[] = [];
  const dominated = new Set<number>();
  for (const candidate of branch.candidates) {
    if (listed.length >= length && !branch.weights.has(candidate)) continue;
    if (isDominated(candidate, listed, subproblem)) dominated.add(candidate);
    else listed.push(candidate);
  }
  branch.candidates = branch.candidates.filter((candidate) => !dominated.has(candidate));
  return listed;
}

/** Whether some rival does at least as well as the candidate wherever the candidate would help. */
function isDominated(candidate: number, rivals: readonly number[], subproblem: Subproblem): boolean {
  const { regrets, reached, open } = subproblem;
  const left = [...rivals];
  let count = left.length;
  for (let at = 0; at < open.length && count > 0; at++) {
    const regret = regrets.of(candidate, open[at]);
    if (regret >= reached[open[at]]) continue;
    for (let r = count - 1; r >= 0; r--) if (regrets.of(left[r], open[at]) > regret) left[r] = left[--count];
  }
  return count > 0;
}

/**
 * Moves a branch's thresholds toward those that give the best bound, by some steps of the primal-dual hybrid
 * gradient method on the linear relaxation, in which a candidate may hold part of a place, its weight. A threshold
 * rises while the weights below it add up to less than 1, and weight flows to the candidates that gain most.
 * Returns the bound as it would be if the list held every candidate.
 */
export function relax(
  branch: Branch,
  listed: readonly number[],
  subproblem: Subproblem,
  incumbent: Incumbent,
): number {
  const breakpoints = breakpointsOf(listed, branch.thresholds, subproblem, incumbent.regret);
  const thresholds = Float64Array.from(subproblem.open).map((instance) => branch.thresholds[instance]);
  const settled = sum(branch.thresholds) - sum(thresholds);
  const weights = Float64Array.from(listed, (candidate) => branch.weights.get(candidate) ?? 0);
  const [gains, earlier, sorted] = [0, 1, 2].map(() => new Float64Array(listed.length));
  const { thresholdSteps, weightSteps } = stepSizes(breakpoints, thresholds, listed.length);
  const best = { bound: -Infinity, thresholds: thresholds.slice() };

  fitWeights(weights, weightSteps, branch.places);
  for (let step = 0; step < STEPS_IN_A_ROUND && best.bound < OVERSHOOT * incumbent.toBeat; step++) {
    earlier.set(gains);
    moveThresholds(breakpoints, thresholds, thresholdSteps, weights, gains);
    // Looking one step ahead is what keeps the method from circling.
    for (let c = 0; c < weights.length; c++) {
      weights[c] += weightSteps[c] * (step === 0 ? gains[c] : 2 * gains[c] - earlier[c]);
    }
    fitWeights(weights, weightSteps, branch.places);

    sorted.set(gains);
    const bound = settled + sum(thresholds) - sum(sorted.sort().subarray(-branch.places));
    if (bound <= best.bound) continue;
    best.bound = bound;
    best.thresholds.set(thresholds);
  }

  branch.weights = new Map(listed.map((candidate, c) => [candidate, weights[c]]));
  for (const [row, instance] of subproblem.open.entries()) branch.thresholds[instance] = best.thresholds[row];
  return best.bound;
}

/** The more breakpoints tie a threshold or a weight to the others, the shorter its steps must be. */
function stepSizes(
  { starts, levels, owners, scales }: Breakpoints,
  thresholds: Float64Array,
  listed: number,
) {
  const thresholdSteps = new Float64Array(scales.length);
  const loads = new Float64Array(listed);
  for (let row = 0; row < scales.length; row++) {
    let point = starts[row];
    for (; point < starts[row + 1] && levels[point] <= thresholds[row]; point++) {
      loads[owners[point]] += scales[row];
    }
    thresholdSteps[row] = (STEP_LENGTH.threshold * scales[row]) / Math.max(1, point - starts[row]);
  }
  const leastLoad = (LEAST_LOAD * sum(loads) + sum(scales) / scales.length) / listed;
  return { thresholdSteps, weightSteps: loads.map((load) => STEP_LENGTH.weight / (load + leastLoad)) };
}

/** Takes each threshold one step, and adds up the candidates' gains under the new thresholds. */
function moveThresholds(
  { starts, levels, owners, ceilings }: Breakpoints,
  thresholds: Float64Array,
  steps: Float64Array,
  weights: Float64Array,
  gains: Float64Array,
): void {
  gains.fill(0);
  for (let row = 0; row < thresholds.length; row++) {
    // The threshold rises by a whole step. Each breakpoint below it pulls it back by its weight times the
    // step, but never below that breakpoint.
    const step = steps[row];
    const end = starts[row + 1];
    let threshold = thresholds[row] + step;
    let point = starts[row];
    for (; point < end && levels[point] < threshold; point++) {
      threshold -= step * weights[owners[point]];
      if (threshold > levels[point]) continue;
      threshold = levels[point];
      break;
    }
    if (threshold > ceilings[row]) threshold = ceilings[row];
    thresholds[row] = threshold;
    for (let below = starts[row]; below < point; below++) gains[owners[below]] += threshold - levels[below];
  }
}

function breakpointsOf(
  listed: readonly number[],
  thresholds: Float64Array,
  { regrets, reached, open }: Subproblem,
  incumbentRegret: number,
): Breakpoints {
  const starts = new Int32Array(open.length + 1);
  const levels = new Float64Array(open.length * listed.length);
  const owners = new Int32Array(levels.length);
  const [ceilings, scales] = [new Float64Array(open.length), new Float64Array(open.length)];
  const leastScale = (LEAST_MOVE * incumbentRegret) / open.length;

  for (let row = 0, end = 0; row < open.length; row++) {
    const instance = open[row];
    const threshold = thresholds[instance];
    const ceiling = Math.min(reached[instance], THRESHOLD_GROWTH * threshold + leastScale);
    const start = end;
    for (let owner = 0; owner < listed.length; owner++) {
      const level = regrets.of(listed[owner], instance);
      if (level >= ceiling) continue;
      // An insertion sort is quickest, since the rows are short and full of ties.
      let point = end++;
      for (; point > start && levels[point - 1] > level; point--) {
        levels[point] = levels[point - 1];
        owners[point] = owners[point - 1];
      }
      levels[point] = level;
      owners[point] = owner;
    }
    starts[row + 1] = end;
    ceilings[row] = ceiling;
    scales[row] = Math.max(0, threshold - (end > start ? levels[start] : 0)) + leastScale;
  }
  return { starts, levels, owners, ceilings, scales };
}

/** Lowers all weights by one multiple of their steps, so that once held to [0, 1] they add up to the places. */
function fitWeights(weights: Float64Array, steps: Float64Array, places: number): void {
  let [low, high] = [Infinity, -Infinity];
  for (let c = 0; c < weights.length; c++) {
    low = Math.min(low, (weights[c] - 1) / steps[c]);
    high = Math.max(high, weights[c] / steps[c]);
  }
  // This is Newton's method, with bisection where it would leave the bracket.
  let multiple = (low + high) / 2;
  for (let tries = 0; tries < WEIGHT_FIT.tries; tries++) {
    let excess = -places;
    let slope = 0;
    for (let c = 0; c < weights.length; c++) {
      const weight = weights[c] - multiple * steps[c];
      if (weight > 0) excess += Math.min(weight, 1);
      if (weight > 0 && weight < 1) slope += steps[c];
    }
    if (Math.abs(excess) < WEIGHT_FIT.error) break;
    if (excess > 0) low = multiple;
    else high = multiple;
    const next = multiple + excess / slope;
    multiple = next > low && next < high ? next : (low + high) / 2;
  }
  for (let c = 0; c < weights.length; c++)
    weights[c] = Math.min(1, Math.max(0, weights[c] - multiple * steps[c]));
}
