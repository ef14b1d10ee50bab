import { quickselect } from "simple-statistics";
import { euclidean } from "../ensembles/distances.js";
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

/** Counts the instances that only one of two members wins. Wins are packed into bits, 32 to a word. */
function disagreementWithin(matrix: Matrix, members: readonly number[], wins: WinOptions): Between {
  const [best, isWin] = [oracle(matrix, members), winTest(matrix, wins)];
  const words = Math.ceil(best.length / 32);
  const bits = new Int32Array(members.length * words);
  for (let place = 0; place < members.length; place++) {
    const values = valuesOf(matrix, members[place]);
    for (let i = 0; i < best.length; i++) {
      if (isWin(values[i], best[i])) bits[place * words + (i >> 5)] |= 1 << i;
    }
  }
  return (a, b) => {
    let count = 0;
    for (let word = 0; word < words; word++)
      count += countBits(bits[a * words + word] ^ bits[b * words + word]);
    return count;
  };
}

function countBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = ((pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)) | 0;
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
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
