import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { diverseMethod } from "../../src/ensembles/diverse.js";
import { bestSingle, elite, ensembleScore, runningScores } from "../../src/ensembles/means.js";
import { METRICS, PAPER_METRICS } from "../../src/ensembles/metrics.js";
import { wins } from "../../src/ensembles/wins.js";
import { poolOf, smallPools } from "../support/pools.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const everyInstance = (matrix) => [...matrix.instances.keys()];
const diverseEnsemble = (matrix, metric, size, rule) =>
  diverseMethod(matrix, metric, rule)(everyInstance(matrix), bestSingle(matrix), size);

/** The definitions, written out with no thought for speed. */
function plainDistance(matrix, metric, instances = everyInstance(matrix)) {
  const sign = matrix.minimise ? -1 : 1;
  const value = (a, i) => matrix.values[a * matrix.instances.length + i];
  const better = (a, i) => matrix.algorithms.filter((_, b) => sign * value(b, i) > sign * value(a, i)).length;
  const best = (i) => sign * Math.max(...matrix.algorithms.map((_, a) => sign * value(a, i)));
  const count = (test) => instances.filter(test).length;
  const apart = (entry) => (a, b) => Math.hypot(...instances.map((i) => entry(a, i) - entry(b, i)));
  return {
    disagree: (a, b) => count((i) => !better(a, i) !== !better(b, i)),
    ochiai: (a, b) => {
      const product = count((i) => !better(a, i)) * count((i) => !better(b, i));
      return product ? Math.sqrt(1 - count((i) => !better(a, i) && !better(b, i)) / Math.sqrt(product)) : 1;
    },
    fitness: apart(value),
    relative: apart((a, i) => value(a, i) / best(i)),
    rank: apart((a, i) => 1 + better(a, i)),
  }[metric];
}

/** Pools whose best value is never 0, so that every metric applies. */
const pools = smallPools({ algorithms: 8, instances: 11 }).map((matrix) => ({
  ...matrix,
  values: matrix.values.map((value) => value || 0.5),
}));

describe.each(PAPER_METRICS)("%s", (metric) => {
  test("each new member is as far from the others as any candidate", () => {
    const holds = (matrix) => {
      const distance = plainDistance(matrix, metric);
      const members = diverseEnsemble(matrix, metric, matrix.algorithms.length);
      expect(members[0]).toBe(elite(matrix, 1)[0]);
      expect(members.toSorted()).toEqual([...matrix.algorithms.keys()]);
      for (let size = 1; size < members.length; size++) {
        const summed = members.slice(size).map((a) => sum(members.slice(0, size).map((b) => distance(a, b))));
        expect(summed[0]).toBeCloseTo(Math.max(...summed), 9);
      }
    };
    fc.assert(fc.property(pools, holds), { seed: 1, numRuns: 60 });
  });

  test("a distance does not depend on the training sets that came before", () => {
    const holds = (matrix, lengths) => {
      const { behaviour, distance } = METRICS[metric];
      const reused = distance(behaviour(matrix));
      for (const [length, reversed] of lengths) {
        const all = reversed ? everyInstance(matrix).reverse() : everyInstance(matrix);
        const [train, member] = [all.slice(0, length), length % Math.min(2, matrix.algorithms.length)];
        const row = reused(train)(member);
        expect(row).toEqual(distance(behaviour(matrix))(train)(member));
        const plain = plainDistance(matrix, metric, train);
        for (const [other, found] of row.entries()) expect(found).toBeCloseTo(plain(member, other), 9);
      }
    };
    const lengths = fc.array(fc.tuple(fc.integer({ min: 1, max: 11 }), fc.boolean()), { minLength: 4 });
    fc.assert(fc.property(pools, lengths, holds), { seed: 1, numRuns: 40 });
  });
});

test("covariance starts from the best mean rank on the training set, then adds the least summed covariance", () => {
  const holds = (matrix, length) => {
    const train = everyInstance(matrix).slice(-length);
    const cost = (a, i) => (matrix.minimise ? 1 : -1) * matrix.values[a * matrix.instances.length + i];
    const pool = [...matrix.algorithms.keys()];
    const ranks = pool.map((a) =>
      train.map((i) => 0.5 + sum(pool.map((b) => (1 + Math.sign(cost(a, i) - cost(b, i))) / 2))),
    );
    const centred = ranks.map((row) => row.map((rank) => rank - sum(row) / row.length));
    const covariance = (a, b) => sum(centred[a].map((entry, i) => entry * centred[b][i]));

    const members = diverseMethod(matrix, "covariance")(train, 0, pool.length);
    expect(members[0]).toBe(ranks.map(sum).indexOf(Math.min(...ranks.map(sum))));
    for (let size = 1; size < members.length; size++) {
      const summed = members.slice(size).map((a) => sum(members.slice(0, size).map((b) => covariance(a, b))));
      expect(summed[0]).toBeCloseTo(Math.min(...summed), 9);
    }
  };
  fc.assert(fc.property(pools, fc.integer({ min: 1, max: 11 }), holds), { seed: 1, numRuns: 60 });
});

describe("by hand", () => {
  const rows = [
    [4, 4, 1, 1],
    [4, 4, 1, 0],
    [0, 0, 3, 3],
    [0, 0, 3, 3],
    [2, 2, 2, 2],
  ];
  const matrix = poolOf(rows);

  test("ties go to pool order", () => {
    expect(diverseEnsemble(matrix, "disagree", 5)).toEqual([0, 2, 1, 3, 4]);
    expect(elite(matrix, 5)).toEqual([0, 1, 4, 2, 3]);
  });

  test("an ensemble scores the mean of its best values, either way round", () => {
    expect(runningScores(matrix, [0, 4, 2])).toEqual([2.5, 3, 3.5]);
    expect(ensembleScore({ ...matrix, minimise: true }, [0, 2])).toBe(0.5);
  });

  test("equal values share the lowest rank", () => {
    expect([...METRICS.rank.behaviour(matrix).values]).toEqual([
      1, 1, 4, 4, 1, 1, 4, 5, 4, 4, 1, 1, 4, 4, 1, 1, 3, 3, 3, 3,
    ]);
  });

  test("a tolerance and a stand-in oracle move the wins", () => {
    const last = (standard) => [...wins(matrix, standard).values.slice(-4)];
    expect(last({})).toEqual([0, 0, 0, 0]);
    expect(last({ tolerance: 1 })).toEqual([0, 0, 1, 1]);
    expect(last({ oracle: [2, 1, 3, 9] })).toEqual([1, 1, 0, 0]);
  });

  test("at two decimals, a value wins if it rounds as the best does, however near or far it is", () => {
    const values = [
      [0.934, 0.9351],
      [0.926, 0.9349],
      [0.924, 0.944],
    ];
    expect([...wins(poolOf(values), { decimals: 2 }).values]).toEqual([1, 1, 1, 0, 0, 1]);
    expect([...wins(poolOf(values, true), { decimals: 2 }).values]).toEqual([0, 0, 0, 1, 1, 0]);
    expect([...wins(poolOf([[2.5], [3], [3.4]]), { decimals: 0 }).values]).toEqual([0, 1, 1]);
  });

  test("a user's own distance is given the algorithms' values", () => {
    expect(diverseEnsemble(matrix, (a, b) => Math.abs(a[3] - b[3]), 3)).toEqual([0, 2, 1]);
  });

  test.each([
    [[() => NaN, 2], /is NaN/],
    [["relative", 2, { oracle: [1, 0, 1, 1] }], /divides by the best value, which is 0/],
  ])("%j is refused", (args, message) => {
    expect(() => diverseEnsemble(matrix, ...args)).toThrow(message);
  });
});
