import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fitness } from "../../src/packing/fitness.js";
import { runnable } from "../../src/packing/heuristic.js";
import { runSequence } from "../../src/packing/kernel.js";
import { createPool, PAPER_POOL, poolNames } from "../../src/packing/pool.js";
import { READINGS, RULE_NAMES } from "../../src/packing/rules.js";
import { slowFitness, slowPack } from "./oracle.js";
import { forAll, problems } from "./problems.js";

const sizesIn = (problem, name, reading = "literal") =>
  runnable(name, reading)
    .run(problem)
    .bins()
    .map((bin) => bin.map((item) => problem.sizes[item]));

function expectScoresOfOracle(problem, options) {
  const pool = createPool(options);
  const scores = pool.score(problem);
  const packings = pool.names.map((name) => slowPack(problem, name, options.reading));
  expect([...scores.bins]).toEqual(packings.map((bins) => bins.length));
  expect([...scores.fitness]).toEqual(
    packings.map((bins) => slowFitness(bins, problem.capacity, options.exponent)),
  );
}

describe("ties", () => {
  test("go to the larger items", () => {
    expect(sizesIn({ capacity: 11, sizes: [2, 9, 1, 10] }, "best2")[0]).toEqual([10, 1]);
  });

  test("go to fewer items first", () => {
    expect(sizesIn({ capacity: 10, sizes: [8, 1, 1, 5, 5] }, "bestof3")[0]).toEqual([5, 5]);
  });
});

describe("the kernel equals brute force", () => {
  test("on all 729", () => forAll(25, problems(9), (problem) => expectScoresOfOracle(problem, PAPER_POOL)));

  test.each(READINGS)("on any pool, read as %s", (reading) => {
    const options = fc.record({
      rules: fc.shuffledSubarray(RULE_NAMES, { minLength: 1, maxLength: 3 }),
      length: fc.integer({ min: 1, max: 4 }),
      exponent: fc.integer({ min: 1, max: 4 }),
    });
    forAll(60, problems(11), options, (problem, chosen) =>
      expectScoresOfOracle(problem, { ...PAPER_POOL, ...chosen, reading }),
    );
  });

  test("where the squared loads pass 2^53", () => {
    forAll(40, problems(9), fc.constantFrom(3 ** 13, 3 ** 15), ({ capacity, sizes }, scale) => {
      const problem = {
        capacity: 100 * scale,
        sizes: sizes.map((size) => Math.ceil((size / capacity) * 99 * scale)),
      };
      expectScoresOfOracle(problem, { ...PAPER_POOL, length: 1 });
    });
  });

  test("when a pool's work is interleaved with other sequences", () => {
    const pool = createPool(PAPER_POOL);
    forAll(10, problems(9), (problem) => {
      const before = pool.score(problem);
      sizesIn(problem, "best3-best2");
      expect(pool.score(problem)).toEqual(before);
    });
  });

  test("item for item", () => {
    const names = fc.constantFrom(...poolNames(PAPER_POOL));
    forAll(500, problems(18), names, fc.constantFrom(...READINGS), (problem, name, reading) => {
      expect(sizesIn(problem, name, reading)).toEqual(slowPack(problem, name, reading));
    });
  });

  test("with more distinct sizes than a machine word has bits", () => {
    forAll(12, problems(150), (problem) =>
      expectScoresOfOracle(problem, { ...PAPER_POOL, rules: ["best1", "best2"], length: 2 }),
    );
  });
});

describe("a new rule", () => {
  const ruleNamed = (name) => {
    const most = Number(name.match(/\d+/));
    return { fewest: name.startsWith("bestof") ? 1 : most, most };
  };

  test("of up to ten items equals brute force", () => {
    const names = fc.shuffledSubarray(["best2", "best6", "bestof6", "best7", "bestof10"], { minLength: 1 });
    forAll(150, problems(13), names, (problem, sequence) => {
      const bins = runSequence(problem, sequence.map(ruleNamed), "literal").bins();
      const sizes = bins.map((bin) => bin.map((item) => problem.sizes[item]));
      expect(sizes).toEqual(slowPack(problem, sequence.join("-")));
    });
  });

  test.each(["best11", "best0"])("%s is refused", (name) => {
    const run = () => runSequence({ capacity: 9, sizes: [1] }, [ruleNamed(name)], "literal");
    expect(run).toThrow("a rule picks from 1 to 10 items");
  });
});

describe("fitness", () => {
  test("is the mean power of the fill", () => {
    expect(fitness([10, 5], 10, 2)).toBe(0.625);
    expect(fitness([4, 1], 4, 0.5)).toBe(0.75);
  });

  test("does not depend on the order of the bins, even past 2^53", () => {
    forAll(100, problems(40), fc.constantFrom(1, 1.5, 2, 20), ({ capacity, sizes }, exponent) => {
      expect(fitness(sizes.toReversed(), capacity, exponent)).toBe(fitness(sizes, capacity, exponent));
    });
  });
});

describe("a pool", () => {
  test("has the first rule changing slowest", () => {
    const names = poolNames(PAPER_POOL);
    expect([names.length, names[1], names[81]]).toEqual([729, "best1-best1-best2", "best2-best1-best1"]);
  });

  test.each([
    [{ length: 12 }, "282,429,536,481 heuristics in a pool; the limit is 1,000,000"],
    [{ length: 0 }, "length is 0"],
    [{ length: 40, rules: ["best1"] }, "from 1 to 19"],
    [{ rules: [] }, "rules"],
    [{ rules: ["best6"] }, "best6"],
    [{ exponent: 0 }, "exponent is 0"],
  ])("refuses %o", (options, message) => {
    expect(() => createPool({ ...PAPER_POOL, ...options })).toThrow(message);
  });
});
