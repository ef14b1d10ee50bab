import { describe, expect, test } from "vitest";
import { randomIndex, randomStream } from "../../src/core/random.js";
import { EXTENDED_NAMES, runExtended } from "../../src/packing/extended.js";
import { lowerBound } from "../../src/packing/kernel.js";
import { packProblem } from "../../src/packing/pack.js";
import { createPool, PAPER_POOL } from "../../src/packing/pool.js";
import { slowFitness, slowL2, slowOptimum, slowPack } from "./oracle.js";
import { expectValid, forAll, problems } from "./problems.js";

const SMALL_POOL = { ...PAPER_POOL, pool: "extended", rules: ["best1"] };

const packWith = (name, problem) => runExtended(name, problem).bins();

describe("the extended heuristics", () => {
  test("pack every item once, overfill no bin, and score what they pack", () => {
    const pool = createPool(SMALL_POOL);
    forAll(150, problems(120), (problem) => {
      const scores = pool.score(problem);
      for (const name of EXTENDED_NAMES) {
        const bins = packWith(name, problem);
        expectValid(problem, bins);
        const sizes = bins.map((bin) => bin.map((item) => problem.sizes[item]));
        expect(scores.fitness[pool.names.indexOf(name)]).toBe(slowFitness(sizes, problem.capacity));
      }
    });
  });

  test("do not depend on the order of the items", () => {
    const pool = createPool(SMALL_POOL);
    forAll(40, problems(60), (problem) => {
      expect(pool.score({ ...problem, sizes: problem.sizes.toReversed() })).toEqual(pool.score(problem));
    });
  });

  test("cope with thousands of items in a bin", () => {
    const sizes = Array.from({ length: 20_000 }, (_, item) => 2 + (item % 7));
    const problem = { capacity: 20_001, sizes };
    for (const name of EXTENDED_NAMES) expectValid(problem, packWith(name, problem));
  });

  test("put bins that were cut into triplets back together", () => {
    const random = randomStream(1, "triplets");
    const sizes = Array.from({ length: 30 }, () => {
      const first = 380 + randomIndex(random, 111);
      const second = 250 + randomIndex(random, (1000 - first) / 2 - 250);
      return [first, second, 1000 - first - second];
    }).flat();
    expect(packWith("share", { capacity: 1000, sizes }).length).toBeGreaterThan(30);
    expect(packWith("share+repair", { capacity: 1000, sizes })).toHaveLength(30);
  });
});

describe("the lower bound", () => {
  test("is L2", () => {
    forAll(300, problems(40), (problem) => {
      expect(lowerBound(problem)).toBe(slowL2(problem));
    });
  });

  test("never passes the optimum, which a repair finds on small problems", () => {
    forAll(200, problems(8), (problem) => {
      const optimum = slowOptimum(problem);
      expect(lowerBound(problem)).toBeLessThanOrEqual(optimum);
      expect(packWith("share+repair", problem)).toHaveLength(optimum);
    });
  });
});

describe("an ensemble", () => {
  test.each([
    ["by default", undefined],
    ["of poor members", ["best5-best4"]],
  ])("%s never uses more bins than first-fit decreasing", (_, members) => {
    forAll(100, problems(60), (problem) => {
      const { bins } = packProblem(problem, { heuristics: members, effort: 0 });
      expectValid(problem, bins);
      expect(bins.length).toBeLessThanOrEqual(slowPack(problem, "best1").length);
    });
  });
});

describe("a user's own heuristic", () => {
  const problem = { capacity: 10, sizes: [6, 5, 5] };
  const scoreOf = (pack, name = "mine") => createPool(SMALL_POOL, [{ name, pack }]).score(problem);

  test("joins the pool, last", () => {
    const scores = scoreOf(({ sizes }) => sizes.map((_, item) => [item]));
    expect([scores.bins.at(-1), scores.fitness.at(-1)]).toEqual([3, 86 / 300]);
  });

  test.each([
    ["put 11 into a bin of capacity 10", [[0, 1], [2]]],
    ["packed item 2 0 times", [[0], [1]]],
    ["packed item 1 2 times", [[0], [1, 2], [1]]],
    ["packed item 3, which does not exist", [[0], [1, 2], [3]]],
    ["must return an array of bins", undefined],
  ])("is caught: %s", (message, bins) => expect(() => scoreOf(() => bins)).toThrow(message));

  test("cannot take a name in use", () => expect(() => scoreOf(() => [], "share")).toThrow("two heuristics"));
});
