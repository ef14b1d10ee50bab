import fc from "fast-check";
import { expect, test } from "vitest";
import { contributionsOf as contributions } from "../../src/ensembles/contributions.js";
import { poolOf, smallPools, subsets, totalOf } from "../support/pools.js";

const factorial = (n) => (n <= 1 ? 1 : n * factorial(n - 1));
const forAllPools = (limits, check) =>
  fc.assert(fc.property(smallPools(limits), check), { seed: 1, numRuns: 200 });

test("times of three solvers, worked by hand", () => {
  const times = [
    [1, 9, 5],
    [4, 3, 5],
    [4, 9, 8],
  ];
  expect(contributions(poolOf(times, true))).toEqual([
    { algorithm: "a0", mean: 5, wins: 2, unique_wins: 1, marginal: 1, shapley: 1.5 },
    { algorithm: "a1", mean: 4, wins: 2, unique_wins: 1, marginal: 2, shapley: 2.5 },
    { algorithm: "a2", mean: 7, wins: 0, unique_wins: 0, marginal: 0, shapley: 0, dominated_by: "a1" },
  ]);
  expect(contributions(poolOf(times, true), { tolerance: 3 })).toMatchObject([
    { wins: 2, unique_wins: 0, marginal: 1 },
    { wins: 3, unique_wins: 1, marginal: 2 },
    { wins: 2, unique_wins: 0, marginal: 0 },
  ]);
});

test("Shapley values and marginal contributions match enumeration of all coalitions", () => {
  forAllPools({ algorithms: 6, instances: 6 }, (matrix) => {
    const pool = [...matrix.algorithms.keys()];
    const worst = totalOf({ ...matrix, minimise: !matrix.minimise }, pool);
    const worth = (members) =>
      members.length === 0 ? 0 : Math.abs(totalOf(matrix, members) - worst) / matrix.instances.length;

    contributions(matrix).forEach(({ shapley, marginal }, algorithm) => {
      const others = pool.filter((a) => a !== algorithm);
      let expected = 0;
      for (const before of pool.flatMap((size) => subsets(others, size))) {
        const orders = factorial(before.length) * factorial(others.length - before.length);
        expected += (orders / factorial(pool.length)) * (worth([...before, algorithm]) - worth(before));
      }
      expect(shapley).toBeCloseTo(expected, 9);
      expect(marginal).toBeCloseTo(worth(pool) - worth(others), 9);
    });
  });
});

test("duplicates and dominated algorithms match a comparison of all pairs", () => {
  forAllPools({ algorithms: 14, instances: 4 }, (matrix) => {
    const pool = [...matrix.algorithms.keys()];
    const covers = (a, b) => totalOf(matrix, [a, b]) === totalOf(matrix, [a]);
    const sign = matrix.minimise ? -1 : 1;
    const ranked = pool.toSorted((a, b) => sign * (totalOf(matrix, [b]) - totalOf(matrix, [a])));

    contributions(matrix).forEach(({ duplicate_of, dominated_by }, own) => {
      const copy = pool.find((a) => a < own && covers(a, own) && covers(own, a));
      expect(duplicate_of).toBe(matrix.algorithms[copy]);
      expect(dominated_by).toBe(matrix.algorithms[ranked.find((a) => covers(a, own) && !covers(own, a))]);
    });
  });
});

test("a tolerance that is no distance is refused", () => {
  for (const tolerance of [-1, Number.NaN]) {
    expect(() => contributions(poolOf([[1]]), { tolerance })).toThrow("expected a number of 0 or more");
  }
});
