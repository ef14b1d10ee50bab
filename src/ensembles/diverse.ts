import { InputError } from "../core/errors.js";
import { type Matrix, valuesOf } from "../matrix/matrix.js";
import type { DistancesFrom } from "./distances.js";
import { bestSingle, onInstances } from "./means.js";
import { METRICS, type Metric, type MetricName } from "./metrics.js";
import type { WinRule } from "./wins.js";

/** A distance of the user's own, between two algorithms' values on the instances. */
export type OwnDistance = (a: Float64Array, b: Float64Array) => number;

/** Builds an ensemble from the given instances alone. `best` is the algorithm with the best score on them. */
export type DiverseMethod = (instances: readonly number[], best: number, size: number) => number[];

/** Prepares the paper's Algorithm 1 for a metric, so that it can be run on many training sets. */
export function diverseMethod(
  matrix: Matrix,
  metric: MetricName | OwnDistance,
  rule?: WinRule,
): DiverseMethod {
  const { behaviour, distance, startsFromLeastMean }: Metric =
    typeof metric === "function" ? ownMetric(metric) : METRICS[metric];
  const vectors = behaviour(matrix, rule);
  const distancesOn = distance(vectors);
  return (instances, best, size) => {
    const first = startsFromLeastMean ? bestSingle({ ...vectors, minimise: true }, instances) : best;
    return diversify(matrix.algorithms.length, first, distancesOn(instances), size);
  };
}

/**
 * Algorithm 1 of Hart and Sim (2018): start with the best algorithm, then keep adding the one that gives the
 * highest mean pairwise distance, which is the one farthest from the members in sum. Ties go to pool order.
 */
function diversify(pool: number, best: number, distancesFrom: DistancesFrom, size: number): number[] {
  const members = [best];
  const candidates = Array.from({ length: pool }, (_, algorithm) => algorithm);
  const summed = new Float64Array(pool);
  while (members.length < size) {
    const newest = members[members.length - 1];
    candidates.splice(candidates.indexOf(newest), 1);
    const distances = distancesFrom(newest);
    let farthest = candidates[0];
    for (const candidate of candidates) {
      summed[candidate] += distances[candidate];
      if (summed[candidate] > summed[farthest]) farthest = candidate;
    }
    members.push(farthest);
  }
  return members;
}

function ownMetric(metric: OwnDistance): Metric {
  const between = (matrix: Matrix, a: number, b: number): number => {
    // The user's function gets copies, since it may sort or change them.
    const distance = a === b ? 0 : metric(valuesOf(matrix, a).slice(), valuesOf(matrix, b).slice());
    if (Number.isFinite(distance)) return distance;
    const pair = `"${matrix.algorithms[a]}" and "${matrix.algorithms[b]}"`;
    throw new InputError(`the distance between ${pair} is ${distance}; expected a finite number`);
  };
  return {
    behaviour: (matrix) => matrix,
    distance: (matrix) => (instances) => {
      const seen = onInstances(matrix, instances);
      return (member) => Float64Array.from(seen.algorithms, (_, a) => between(seen, a, member));
    },
  };
}
