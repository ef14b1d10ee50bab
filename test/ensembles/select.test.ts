import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { randomStream } from "../../src/core/random.js";
import { contributions, select } from "../../src/ensembles/library.js";
import { selectFrom } from "../../src/ensembles/selection/select.js";
import { smallPools, subsets, totalOf } from "../support/pools.js";

/** The all-rounder c is best alone, but a and b are the best pair. */
const TRAP = [
  [1, 10, 4],
  [10, 1, 4],
];
const TIMES = { names: ["a", "b", "c"], minimise: true };

/** Noise has no structure for a bound to use: no search of it ends within a test. */
function noise(instances = 300, algorithms = 200) {
  const random = randomStream(1, "noise");
  return Array.from({ length: instances }, () => Array.from({ length: algorithms }, random));
}

describe("methods", () => {
  test("the exact search escapes the trap that greedy falls into", async () => {
    expect(await select(TRAP, { ...TIMES, size: 2 })).toEqual({
      members: ["a", "b"],
      score: 1,
      bound: 1,
      optimal: true,
      single_best: { name: "c", score: 4 },
      oracle: 1,
      gap_closed: 1,
    });
    const greedy = { members: ["c", "a"], score: 2.5, bound: 1, optimal: false, gap_closed: 0.5 };
    expect(await select(TRAP, { ...TIMES, size: 2, method: "gain" })).toMatchObject(greedy);
  });

  test("Algorithm 1 takes a metric or a distance of one's own", async () => {
    const members = async (method) => (await select(TRAP, { ...TIMES, size: 2, method })).members;
    expect(await members("disagree")).toEqual(["c", "a"]);
    expect(await members((x, y) => Math.abs(x[0] - y[0]))).toEqual(["c", "b"]);
  });

  test.each(["exact", "gain", "elite", "disagree", "covariance"])(
    "of equally good first members, %s takes the earliest",
    async (method) => {
      const rows = [
        [0, 3, 1, 0],
        [0, 1, 3, 0],
      ];
      const first = async (minimise) => (await select(rows, { size: 1, method, minimise })).members;
      expect([await first(false), await first(true)]).toEqual([["1"], ["0"]]);
    },
  );

  test("by default higher is better, names are column numbers, and the size fits the pool", async () => {
    expect(await select([Float64Array.of(-3, 0)])).toMatchObject({
      members: ["1", "0"],
      score: 0,
      gap_closed: 1,
    });
    expect(contributions(TRAP).map(({ algorithm, wins }) => [algorithm, wins])).toEqual([
      ["0", 1],
      ["1", 1],
      ["2", 0],
    ]);
  });
});

describe("a search that is cut short", () => {
  test("by its time limit claims no proof", async () => {
    const { score, bound, oracle, optimal } = await select(noise(), { size: 10, timeLimit: 0.1 });
    expect(optimal).toBe(false);
    expect(bound).toBeGreaterThan(score);
    expect(bound).toBeLessThanOrEqual(oracle);
  });

  test("by a signal gives its best ensemble, and no cross-validation", async () => {
    const options = { size: 10, timeLimit: Infinity, folds: 5, signal: AbortSignal.timeout(100) };
    const selection = await select(noise(), options);
    expect(new Set(selection.members).size).toBe(10);
    expect(selection.optimal).toBe(false);
    expect(selection).not.toHaveProperty("cross_validation");
  });

  test("still reaches a target, without calling its size smallest", async () => {
    const { gap_closed, smallest } = await select(noise(), { target: 0.9, timeLimit: 0.1 });
    expect(gap_closed).toBeGreaterThanOrEqual(0.9);
    expect(smallest).toBe(false);
  });
});

describe("a target", () => {
  test("gives the smallest size that enumeration finds, and the best ensemble of it", async () => {
    const pools = smallPools({ algorithms: 9, instances: 14 });
    const property = fc.asyncProperty(pools, fc.constantFrom(0.5, 0.75, 0.875, 1), async (matrix, target) => {
      const pool = [...matrix.algorithms.keys()];
      const distance = (members) => Math.abs(totalOf(matrix, pool) - totalOf(matrix, members));
      const least = pool.map((n) => Math.min(...subsets(pool, n + 1).map(distance)));
      const size = 1 + least.findIndex((left) => left <= (1 - target) * least[0]);

      const { members, smallest, optimal } = await selectFrom(matrix, { target });
      expect([members.length, smallest, optimal]).toEqual([size, true, true]);
      expect(distance(members.map((name) => matrix.algorithms.indexOf(name)))).toBe(least[size - 1]);
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test("is not called smallest by a method that proves nothing", async () => {
    const selection = await select(TRAP, { ...TIMES, target: 1, method: "gain" });
    expect(selection).toMatchObject({ members: ["c", "a", "b"], smallest: false });
  });

  test("may need the whole of a large pool", async () => {
    const specialists = Array.from({ length: 40 }, (_, i) =>
      Array.from({ length: 40 }, (_, a) => Number(a === i)),
    );
    expect((await select(specialists, { target: 1, method: "elite" })).members).toHaveLength(40);
  });
});

describe("folds", () => {
  test("expose a choice that only fits the instances it saw", async () => {
    const { score, cross_validation } = await select(TRAP, { ...TIMES, size: 1, folds: [7, 3] });
    expect(score).toBe(4);
    expect(cross_validation).toEqual({
      score: 10,
      gap_closed: -2,
      single_best: 10,
      gain: 10,
      chosen: [
        { algorithm: "a", folds: 1 },
        { algorithm: "b", folds: 1 },
      ],
      folds: [
        { instances: 1, members: ["a"], score: 10, optimal: true },
        { instances: 1, members: ["b"], score: 10, optimal: true },
      ],
    });
  });

  test.each([{ size: 3 }, { target: 0.8 }, { size: 3, method: "rank" }])(
    "keep a held-out fold from the choice: %j",
    async (options) => {
      const rows = noise(30, 12);
      const folds = rows.map((_, i) => i % 3);
      const changed = rows.map((row, i) => (folds[i] === 0 ? row.map((value) => 100 * (1 - value)) : row));
      const chosen = async (table) =>
        (await select(table, { ...options, folds })).cross_validation.folds.map(({ members }) => members);
      const [before, after] = [await chosen(rows), await chosen(changed)];
      expect(after[0]).toEqual(before[0]);
      expect(after[1]).not.toEqual(before[1]);
    },
  );

  test("count how often each algorithm is chosen, most often first", async () => {
    const rows = [
      [0, 1, 0],
      [0, 1, 0],
      [3, 0, 0],
    ];
    const { chosen } = (await select([...rows, [0, 2.5, 0], [0, 0, 1]], { size: 1, folds: 5 }))
      .cross_validation;
    expect(chosen).toEqual([
      { algorithm: "1", folds: 4 },
      { algorithm: "0", folds: 1 },
    ]);
  });

  test("are even, follow the seed, and never outnumber the instances", async () => {
    const folds = async (count, seed) =>
      (await select(noise(11, 5), { folds: count, seed })).cross_validation.folds;
    expect((await folds(3, 1)).map(({ instances }) => instances)).toEqual([4, 4, 3]);
    expect(await folds(3, 1)).toEqual(await folds(3, 1));
    expect(await folds(3, 2)).not.toEqual(await folds(3, 1));
    expect(await folds(50, 1)).toHaveLength(11);
  });
});

test.each([
  [[], {}, "expected an array of rows"],
  [[1, 2], {}, "expected an array of rows"],
  [[[1, 2], [3]], {}, "rows[1] has 1 values; expected 2"],
  [[[1, "2"]], {}, 'rows[0][1] is "2"'],
  [[[1, null]], {}, "rows[0][1] is null"],
  [[[1, Number.NaN]], {}, "rows[0][1] is NaN"],
  [[[Infinity, 1]], {}, "rows[0][0] is Infinity"],
  [TRAP, { names: ["a", "b"] }, "rows[0] has 3 values; expected 2"],
  [TRAP, { names: ["a", "b", "a"] }, "strings that all differ"],
  [TRAP, { size: 4 }, "1 to 3 members, not 4"],
  [TRAP, { size: 2, target: 0.5 }, "not both"],
  [TRAP, { target: 99 }, "such as 0.99"],
  [TRAP, { method: "best" }, "one of exact"],
  [TRAP, { method: () => Number.NaN }, "expected a finite number"],
  [TRAP, { timeLimit: -1 }, "number of seconds"],
  [TRAP, { folds: 1 }, "2 or more"],
  [TRAP, { folds: [0] }, "each of 2 instances"],
  [[[1, 2]], { folds: 2 }, "at least 2 folds"],
])("bad input is refused: %j with %j", async (rows, options, message) => {
  await expect(select(rows, options)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringContaining(message),
  });
});
