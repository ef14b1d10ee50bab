import { quickselect } from "simple-statistics";
import { euclidean, sharedWins } from "../ensembles/distances.js";
import { onAlgorithms, oracle } from "../ensembles/means.js";
import { type WinOptions, winTest } from "../ensembles/wins.js";
import { type Matrix, valuesOf } from "../matrix/matrix.js";

/** Up to this size it is quickest to measure the whole pool once. */
const LARGEST_MEASURED_WHOLE = 1500;

/** The median distance between two members of an ensemble, by each of two metrics. */
export interface Diversity {
  readonly fitness: number;
  readonly disagree: number;
}

/** The distance between two members, by their places in the ensemble. */
type Between = (a: number, b: number) => number;

/** Measures diversity as section 6 does: wins are judged against the best member of that ensemble. */
export function diversityMeter(matrix: Matrix, wins: WinOptions): (members: readonly number[]) => Diversity {
  const whole = matrix.algorithms.length <= LARGEST_MEASURED_WHOLE ? allDistances(matrix) : undefined;
  return (members) => {
    const apart: Between = whole
      ? (a, b) => whole(members[a], members[b])
      : allDistances(onAlgorithms(matrix, members));
    const disagree = medianOfPairs(members.length, disagreementWithin(matrix, members, wins));
    return { fitness: medianOfPairs(members.length, apart), disagree: disagree / matrix.instances.length };
  };
}

function allDistances(matrix: Matrix): Between {
  const from = euclidean(matrix)([...matrix.instances.keys()]);
  const rows = matrix.algorithms.map((_, algorithm) => from(algorithm));
  return (a, b) => rows[a][b];
}

/** Counts the instances that only one of two members wins. */
function disagreementWithin(matrix: Matrix, members: readonly number[], wins: WinOptions): Between {
  const [best, isWin] = [oracle(matrix, members), winTest(matrix, wins)];
  const rows = members.map((member) => valuesOf(matrix, member));
  const shared = sharedWins(rows, [...best.keys()], (value, instance) => isWin(value, best[instance]));
  const totals = members.map((_, place) => shared(place, place));
  return (a, b) => totals[a] + totals[b] - 2 * shared(a, b);
}

function medianOfPairs(size: number, distance: Between): number {
  const distances: number[] = [];
  for (let a = 1; a < size; a++) for (let b = 0; b < a; b++) distances.push(distance(a, b));
  const [lower, upper] = [(distances.length - 1) >> 1, distances.length >> 1].map((place) => {
    quickselect(distances, place);
    return distances[place];
  });
  return (lower + upper) / 2;
}
