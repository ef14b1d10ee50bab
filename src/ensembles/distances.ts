import { type Matrix, valuesOf } from "../matrix/matrix.js";
import { onInstances, sum } from "./means.js";
import { squaredDifferences } from "./squared-differences.js";

/** The distance from one member to every algorithm of the pool. Algorithm 1 needs no other pairs. */
export type DistancesFrom = (member: number) => Float64Array;

/** Makes distances between the vectors that look at the given instances and no others. */
export type Distance = (vectors: Matrix) => (instances: readonly number[]) => DistancesFrom;

/** Adds to each algorithm's sum one term for each instance, in order, that sets it against the member. */
type AddTerms = (sums: Float64Array, member: number, instances: readonly number[]) => void;

/**
 * The instances that only one of the two wins. The paper divides this by the number of instances, which
 * changes no choice; whole numbers keep equal sums equal.
 */
export const disagreement: Distance = fromWins((both, own, other) => own + other - 2 * both);

/** √(1 − shared wins / √(one's wins × the other's wins)), and 1 if either never wins. */
export const ochiai: Distance = fromWins((both, own, other) =>
  own && other ? Math.sqrt(1 - both / Math.sqrt(own * other)) : 1,
);

export const euclidean: Distance = (vectors) => {
  const sumsOn = runningSums(vectors, squaredDifferences(vectors));
  return (instances) => {
    const squares = sumsOn(instances);
    return (member) => {
      const row = squares(member);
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
  return (wins) => {
    // Wins are rare, so it is quickest to visit the winners of the instances that the member wins.
    const winners = wins.instances.map((): number[] => []);
    for (let a = 0, cell = 0; a < wins.algorithms.length; a++) {
      for (const list of winners) if (wins.values[cell++]) list.push(a);
    }
    const count = (sums: Float64Array, instances: readonly number[]): void => {
      for (const instance of instances) for (const winner of winners[instance]) sums[winner]++;
    };
    const sumsOn = runningSums(wins, (sums, member, instances) => {
      const own = valuesOf(wins, member);
      count(
        sums,
        instances.filter((instance) => own[instance]),
      );
    });
    return (instances) => {
      const [shared, total] = [sumsOn(instances), new Float64Array(wins.algorithms.length)];
      count(total, instances);
      return (member) => {
        const row = shared(member);
        for (let other = 0; other < row.length; other++)
          row[other] = distance(row[other], total[member], total[other]);
        return row;
      };
    };
  };
}

/**
 * Gives each member's sums over a list of instances. If the list extends the one before, as a larger training
 * set does, the sums carry on from where they stopped. The order of the additions, and so the result, is the same.
 */
function runningSums({ algorithms }: Matrix, addTerms: AddTerms) {
  let latest = { instances: [] as readonly number[], sums: new Map<number, Float64Array>() };
  return (instances: readonly number[]) => {
    const earlier = latest.instances.every((instance, i) => instance === instances[i]) ? latest : undefined;
    const [added, kept] = [instances.slice(earlier?.instances.length), new Map<number, Float64Array>()];
    latest = { instances, sums: kept };
    return (member: number): Float64Array => {
      const start = earlier?.sums.get(member);
      const sums = start?.slice() ?? new Float64Array(algorithms.length);
      addTerms(sums, member, start ? added : instances);
      kept.set(member, sums.slice());
      return sums;
    };
  };
}
