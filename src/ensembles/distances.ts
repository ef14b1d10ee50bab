import { type Matrix, valuesOf } from "../matrix/matrix.js";
import { onInstances, sum } from "./means.js";
import { squaredDifferences } from "./squared-differences.js";

/** The distance from one member to every algorithm of the pool. Algorithm 1 needs no other pairs. */
export type DistancesFrom = (member: number) => Float64Array;

/** Makes distances between the vectors that look at the given instances and no others. */
export type Distance = (vectors: Matrix) => (instances: readonly number[]) => DistancesFrom;

/**
 * The instances that only one of the two wins. The paper divides this by the number of instances, which
 * changes no choice; whole numbers keep equal sums equal.
 */
export const disagreement: Distance = fromWins((both, own, other) => own + other - 2 * both);

/** √(1 − shared wins / √(one's wins × the other's wins)), and 1 if either never wins. */
export const ochiai: Distance = fromWins((both, own, other) =>
  own && other ? Math.sqrt(1 - both / Math.sqrt(own * other)) : 1,
);

/**
 * If a list of instances extends the one before, as a larger training set does, each member's sums carry on from
 * where they stopped. The order of the additions, and so the result, is the same.
 */
export const euclidean: Distance = (vectors) => {
  const addSquares = squaredDifferences(vectors);
  let latest = { instances: [] as readonly number[], sums: new Map<number, Float64Array>() };
  return (instances) => {
    const earlier = latest.instances.every((instance, i) => instance === instances[i]) ? latest : undefined;
    const [added, kept] = [instances.slice(earlier?.instances.length), new Map<number, Float64Array>()];
    latest = { instances, sums: kept };
    return (member) => {
      const start = earlier?.sums.get(member);
      const row = start?.slice() ?? new Float64Array(vectors.algorithms.length);
      addSquares(row, member, start ? added : instances);
      kept.set(member, row.slice());
      for (let other = 0; other < row.length; other++) row[other] = Math.sqrt(row[other]);
      return row;
    };
  };
};

/**
 * Less covariance is more diversity. It is left multiplied by the square of the number of instances, which
 * changes no choice, and keeps the sums of ranks exact.
 */
export const negatedCovariance: Distance = (vectors) => (instances) => {
  const seen = onInstances(vectors, instances);
  const totals = seen.algorithms.map((_, a) => sum(valuesOf(seen, a)));
  return (member) => {
    const own = valuesOf(seen, member);
    return Float64Array.from(totals, (total, a) => {
      const other = valuesOf(seen, a);
      let products = 0;
      for (let i = 0; i < own.length; i++) products += own[i] * other[i];
      return total * totals[member] - own.length * products;
    });
  };
};

function fromWins(distance: (both: number, own: number, other: number) => number): Distance {
  return (wins) => (instances) => {
    const rows = wins.algorithms.map((_, algorithm) => valuesOf(wins, algorithm));
    const shared = sharedWins(rows, instances, (value) => value === 1);
    const totals = Float64Array.from(rows, (_, algorithm) => shared(algorithm, algorithm));
    return (member) => totals.map((total, other) => distance(shared(member, other), totals[member], total));
  };
}

/** Returns a function that counts the instances that two of the rows both win. Wins are packed 32 to a word. */
export function sharedWins(
  rows: readonly Float64Array[],
  instances: readonly number[],
  isWin: (value: number, instance: number) => boolean,
): (a: number, b: number) => number {
  const words = Math.ceil(instances.length / 32);
  const bits = new Int32Array(rows.length * words);
  rows.forEach((values, row) => {
    for (let at = 0; at < instances.length; at++)
      bits[row * words + (at >> 5)] |= Number(isWin(values[instances[at]], instances[at])) << at;
  });
  return (a, b) => {
    let count = 0;
    for (let word = 0; word < words; word++)
      count += countBits(bits[a * words + word] & bits[b * words + word]);
    return count;
  };
}

function countBits(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles = ((pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)) | 0;
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
