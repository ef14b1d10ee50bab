import { readFileSync } from "node:fs";
import fc from "fast-check";
import loadHighs from "highs";
import { describe, expect, test } from "vitest";
import { packageFile } from "../../src/core/package.js";
import { randomIndex, randomStream } from "../../src/core/random.js";
import { packProblem, packSteps, provedOptimum } from "../../src/packing/pack.js";
import { Branching } from "../../src/packing/prove/branching.js";
import { budgetFor, StepBudget } from "../../src/packing/prove/budget.js";
import { ColumnGeneration } from "../../src/packing/prove/column-generation.js";
import { Completions } from "../../src/packing/prove/completions.js";
import { forcedBins, SubsetSums } from "../../src/packing/prove/exact-fill.js";
import { Factors } from "../../src/packing/prove/factors.js";
import { Knapsack } from "../../src/packing/prove/knapsack.js";
import { entriesOf, patternOf, timesIn, totalOf } from "../../src/packing/prove/patterns.js";
import { TripletSearch } from "../../src/packing/prove/triplets.js";
import { slowOptimum, slowPatterns, sum } from "./oracle.js";
import { expectValid, forAll, problems } from "./problems.js";

const highs = await loadHighs();
const unlimited = () => new StepBudget(Infinity);
const itemsOf = ({ capacity, sizes, counts }) => ({
  capacity,
  sizes: sizes.flatMap((size, rank) => Array(counts[rank]).fill(size)),
});

/** A start that leaves the solver all the work. */
const oneEach = { name: "one-each", pack: ({ sizes }) => sizes.map((_, item) => [item]) };

function listOf({ capacity, sizes: items }) {
  const sizes = [...new Set(items)].sort((a, b) => b - a);
  return { capacity, sizes, counts: sizes.map((size) => items.filter((item) => item === size).length) };
}

function finish(work) {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** A few sizes from a seventh of the bin to two thirds, where packings are tight and the patterns can be listed. */
function cutLists(mostSizes, mostCopies) {
  return fc.constantFrom(21, 60, 1000, 1_500_007, 1e12).chain((capacity) => {
    const size = fc.noBias(fc.integer({ min: Math.ceil(capacity / 7), max: Math.floor((2 * capacity) / 3) }));
    const count = fc.noBias(fc.integer({ min: 1, max: mostCopies }));
    const rows = fc.uniqueArray(fc.tuple(size, count), {
      minLength: 2,
      maxLength: mostSizes,
      selector: ([size]) => size,
    });
    return rows.map((drawn) => {
      const sorted = drawn.toSorted((a, b) => b[0] - a[0]);
      return { capacity, sizes: sorted.map(([size]) => size), counts: sorted.map(([, count]) => count) };
    });
  });
}

/** The Gilmore–Gomory model with every pattern written out. */
function highsBins(list, isWhole) {
  const patterns = slowPatterns(list);
  const names = patterns.map((_, index) => `x${index}`);
  const covers = list.counts.map((count, rank) => {
    const terms = patterns.flatMap((copies, index) =>
      copies[rank] ? `${copies[rank]} ${names[index]}` : [],
    );
    return `c${rank}: ${terms.join(" + ")} >= ${count}`;
  });
  const model = [
    "Minimize",
    names.join(" + "),
    "Subject To",
    ...covers,
    ...(isWhole ? ["General", ...names] : []),
    "End",
  ];
  return highs.solve(model.join("\n"), { mip_rel_gap: 0 }).ObjectiveValue;
}

/** These need a bin more than their relaxation, rounded up. HiGHS confirms that below. */
const ABOVE_RELAXATION = listOf({ capacity: 81, sizes: [62, 40, 37, 32, 29, 16, 9, 6, 6, 4] });

test("a list of 100,000 items gets a thirtieth of the steps, and far longer ones get them all again", () => {
  const steps = [10, 50_000, 100_000, 1_000_000, 10_000_000].map((items) => budgetFor(items, 2).steps);
  expect(steps).toEqual([2e10, 2e10, 6.25e8, 6e9, 2e10]);
});

describe("the factors", () => {
  test("solve both ways, before and after columns are replaced", () => {
    const random = randomStream(1, "factors");
    const size = 30;
    const drawn = (diagonal) =>
      patternOf([...Array(4).fill(diagonal), ...[0, 0, 0].map(() => randomIndex(random, size))]);
    const columns = Array.from({ length: size }, (_, column) => drawn((7 * column) % size));
    const factors = new Factors(size, unlimited());
    expect(factors.factor(columns)).toBe(true);
    const result = new Float64Array(size);
    for (let column = 0; column < size; column++) {
      const given = Array.from({ length: size }, () => randomIndex(random, 9));
      factors.given.set(given);
      factors.solveRow(result);
      for (const [at, pattern] of columns.entries())
        expect(totalOf(pattern, result)).toBeCloseTo(given[at], 9);

      const entering = drawn((7 * column) % size);
      for (const rank of entriesOf(entering)) factors.given[rank]++;
      const rest = factors.given.slice();
      factors.solveColumn(result);
      for (const [at, pattern] of columns.entries())
        for (const rank of entriesOf(pattern)) rest[rank] -= result[at];
      expect(Math.max(...rest.map(Math.abs))).toBeLessThan(1e-9);
      factors.replace(column, result);
      columns[column] = entering;
    }
  });

  test("refuse columns that are not independent", () => {
    expect(
      new Factors(3, unlimited()).factor(
        [
          [0, 1],
          [1, 2],
          [0, 1, 1, 2],
        ].map(patternOf),
      ),
    ).toBe(false);
  });
});

describe("the knapsack", () => {
  const cases = [
    cutLists(7, 5),
    fc.array(fc.integer({ min: 0, max: 2 ** 36 }), { minLength: 7, maxLength: 7 }),
    fc.constantFrom(2, 16, 1024),
  ];
  function prepare(list, drawn, width) {
    const prices = Float64Array.from(list.sizes, (_, rank) => drawn[rank]);
    const knapsack = new Knapsack(prices.length, unlimited());
    const best = Math.max(
      ...slowPatterns(list).map((copies) => sum(copies.map((count, rank) => count * prices[rank]))),
    );
    knapsack.setPrices(list, prices, width);
    return { knapsack, prices, best };
  }

  test("finds a best pattern to the unit, and then knows its ceiling, however coarse its table", () => {
    forAll(300, ...cases, (list, drawn, width) => {
      const { knapsack, prices, best } = prepare(list, drawn, width);
      expect(finish(knapsack.bestPatterns(best, 1e6))).toEqual([]);
      expect(knapsack.ceiling).toBe(best);
      if (best <= 1) return;
      const [pattern] = finish(knapsack.bestPatterns(best - 1, 1e6));
      expect(totalOf(pattern, prices)).toBe(best);
      expect(totalOf(pattern, list.sizes)).toBeLessThanOrEqual(list.capacity);
      expect(timesIn(pattern, list.counts)).toBeGreaterThan(0);
    });
  });

  test("claims no lower ceiling when it is cut short", () => {
    forAll(200, ...cases, (list, drawn, width) => {
      const { knapsack, best } = prepare(list, drawn, width);
      finish(knapsack.bestPatterns(Math.max(best - 1, 1), 0.5));
      expect(knapsack.ceiling).toBeGreaterThanOrEqual(best);
    });
  });

  test("pauses in a long search, and stops with the budget", () => {
    // Even sizes cannot fill an odd bin, which only a search of every subset would show.
    const sizes = Array.from({ length: 60 }, (_, rank) => 2e6 - 2 * rank * rank);
    const list = { capacity: 39_950_001, sizes, counts: sizes.map(() => 1) };
    const budget = new StepBudget(5e7);
    const knapsack = new Knapsack(sizes.length, budget);
    knapsack.setPrices(list, Float64Array.from(sizes), 16);
    expect([...knapsack.bestPatterns(list.capacity - 1, 1e12)].length).toBeGreaterThan(0);
    expect(budget.spent).toBeLessThan(5.01e7);
    expect(knapsack.isComplete).toBe(false);
  });
});

describe("the relaxation", () => {
  const goal = { known: 0, most: Infinity, extraRounds: 0 };

  test("gives HiGHS's bound, also when it starts from the basis of other counts", () => {
    forAll(30, cutLists(8, 400), (list) => {
      const relaxation = new ColumnGeneration(list, unlimited());
      for (const divisor of [1, 150, 7]) {
        const counts = list.counts.map((count) => Math.ceil(count / divisor));
        const { bound } = finish(relaxation.solve(counts, goal));
        expect(bound).toBe(Math.ceil(highsBins({ ...list, counts }, false) - 1e-7));
      }
    });
  });

  test("stays exact with millions of items in a bin", () => {
    const list = { capacity: 9_000_001, sizes: [3, 2, 1], counts: [1_000_000, 2_000_000, 2_000_001] };
    expect(finish(new ColumnGeneration(list, unlimited()).solve(list.counts, goal)).bound).toBe(1);
  });
});

describe("branching", () => {
  const noBound = {
    *solve(counts) {
      yield;
      return { solution: [], bound: 0, prices: new Float64Array(counts.length), ceiling: 1 };
    },
  };

  test("claims no proof when it could not list every completion", () => {
    // The first bin is forced. The second needs more items than a listing goes to.
    const list = { capacity: 2000, sizes: [2000, 1], counts: [1, 1500] };
    expect(finish(new Branching(list, noBound, unlimited()).search(list.counts, 2, 1))).toBe("unknown");
  });

  test("lists only completions that no outside item dominates", () => {
    // Beside the 10, the 7 dominates 5 + 2 and 4 + 3, so 7 + 3 dominates 5 + 3 + 2. And 7 + 3 dominates 7 + 2.
    const list = { capacity: 20, sizes: [10, 7, 5, 4, 3, 2], counts: [1, 1, 1, 1, 1, 1] };
    const free = { prices: new Float64Array(6), ceiling: 1 };
    const completions = new Completions(list, 2, free, { mostWorth: () => 0 }, unlimited());
    const { patterns, isComplete } = completions.of(0, 9, Infinity);
    expect(patterns.map((pattern) => entriesOf(pattern).map((rank) => list.sizes[rank]))).toEqual([
      [10, 7, 3],
      [10, 5, 4],
    ]);
    expect(isComplete).toBe(true);
    expect(completions.of(0, 1, Infinity).isComplete).toBe(false);
  });

  test("packs into the fewest bins and refutes one fewer, even with no bound to help it", () => {
    const lists = fc.oneof(problems(8).map(listOf), cutLists(9, 3));
    forAll(120, lists, fc.boolean(), (list, hasBound) => {
      const fewest = sum(list.counts) <= 8 ? slowOptimum(itemsOf(list)) : Math.round(highsBins(list, true));
      const branching = new Branching(
        list,
        hasBound ? new ColumnGeneration(list, unlimited()) : noBound,
        unlimited(),
      );
      expect(finish(branching.search(list.counts, fewest - 1, 1e6))).toBe("refuted");
      const bins = finish(branching.search(list.counts, fewest, 1e6)).map(({ pattern }) => pattern);
      expect(bins).toHaveLength(fewest);
      expect(patternOf(bins.flatMap(entriesOf)).copies).toEqual(list.counts);
      expect(Math.max(...bins.map((bin) => totalOf(bin, list.sizes)))).toBeLessThanOrEqual(list.capacity);
    });
  });
});

describe("bins that must be exactly full", () => {
  test("have a table of just the totals that the items can make", () => {
    forAll(40, cutLists(5, 6), fc.integer({ min: 90, max: 130 }), (drawn, capacity) => {
      const sizes = drawn.sizes.map((size) => Math.ceil((size / drawn.capacity) * 64));
      const list = { capacity, sizes, counts: drawn.counts };
      const { mostWorth } = new SubsetSums(list, unlimited()).of(list.counts);
      for (const rank of sizes.keys()) {
        const later = slowPatterns(list).filter((copies) => sum(copies.slice(0, rank)) === 0);
        const totals = new Set(later.map((copies) => sum(copies.map((count, at) => count * sizes[at]))));
        for (let room = 1; room <= capacity; room++)
          expect(mostWorth(rank, room)).toBe(totals.has(room) ? room : room - 1);
      }
    });
  });

  test("are forced or refuted only as brute force allows", () => {
    forAll(200, fc.array(fc.integer({ min: 3, max: 20 }), { minLength: 5, maxLength: 7 }), (drawn) => {
      const problem = { capacity: 24, sizes: [...drawn, 24 - (sum(drawn) % 24)] };
      const [list, bins] = [listOf(problem), sum(problem.sizes) / 24];
      const stage = finish(forcedBins(list, bins, unlimited()));
      const rest = stage !== "refuted" && itemsOf({ ...list, counts: stage.counts });
      const fits = rest && stage.packed.length + (rest.sizes.length && slowOptimum(rest)) === bins;
      expect(fits).toBe(slowOptimum(problem) === bins);
    });
  });

  test("are found for 501 triplets, also with sizes that repeat", () => {
    const random = randomStream(1, "triplets");
    for (const quarter of [25, 2500]) {
      const sizes = Array.from({ length: 167 }, () => {
        const two = [0, 0].map(() => quarter + randomIndex(random, Math.ceil(quarter / 2)));
        return [...two, 4 * quarter - sum(two)];
      }).flat();
      const list = listOf({ capacity: 4 * quarter, sizes });
      const batches = finish(new TripletSearch(list, unlimited()).run(2e8));
      const bins = batches.flatMap(({ pattern, bins }) => Array(bins).fill(pattern));
      expect(bins.map((bin) => totalOf(bin, list.sizes))).toEqual(Array(167).fill(list.capacity));
      expect(patternOf(bins.flatMap(entriesOf)).copies).toEqual(list.counts);
    }
  });

  // As in Delorme, Iori and Martello's AI and ANI sets, each added bin has an item that no older items complete.
  test.each([
    ["pack", [50, 45, 41, 24, 55, 44, 35, 26, 49, 42, 39, 30], 0],
    ["refute", [65, 65, 63, 54, 47, 46, 34, 34, 34, 12, 10, 8, 6, 2], 1],
  ])("leave only three bins to %s, when 12 forced ones hide them", (_, core, extra) => {
    const random = randomStream(1, "augmented");
    const capacity = 160 * 512;
    const sizes = core.map((size) => 512 * size);
    expect(Math.round(highsBins(listOf({ capacity, sizes }), true))).toBe(3 + extra);
    const totals = new Set([0]);
    const note = (size) => {
      for (const total of [...totals]) if (total + size < capacity / 4) totals.add(total + size);
    };
    sizes.forEach(note);
    while (sizes.length < core.length + 3 * 12) {
      const room = 8000 + randomIndex(random, 12_000);
      const part = 4000 + randomIndex(random, room - 7999);
      if (totals.has(room) || totals.has(part) || totals.has(room - part)) continue;
      sizes.push(capacity - room, room - part, part);
      [room - part, part].forEach(note);
    }
    const stage = finish(forcedBins(listOf({ capacity, sizes }), 15, unlimited()));
    if (stage !== "refuted") expect(stage.packed.length).toBeGreaterThanOrEqual(12);
    const { bins, lowerBound } = packProblem(
      { capacity, sizes },
      { heuristics: [oneEach], guard: false, effort: 0.005 },
    );
    expectValid({ capacity, sizes }, bins);
    expect([bins.length, lowerBound]).toEqual([15 + extra, 15 + extra]);
  });
});

describe("pack", () => {
  function expectProved(problem, optimum, heuristics) {
    const { bins, lowerBound } = packProblem(problem, { heuristics, guard: !heuristics, effort: 1 });
    expectValid(problem, bins);
    expect([bins.length, lowerBound]).toEqual([optimum, optimum]);
  }

  test("reaches and proves the optimum of brute force", () => {
    forAll(150, problems(8), (problem) => expectProved(problem, slowOptimum(problem), [oneEach]));
  });

  test("reaches and proves the optimum of HiGHS", () => {
    forAll(60, cutLists(8, 60), (list) =>
      expectProved(itemsOf(list), Math.round(highsBins(list, true)), [oneEach]),
    );
  });

  test("reaches and proves the optimum of 150 cut lists", () => {
    const lists = JSON.parse(readFileSync(packageFile("test/cases/cut-lists.json"), "utf8"));
    expect(lists).toHaveLength(150);
    for (const { capacity, items, optimum } of lists) {
      expectProved({ capacity, sizes: items.flatMap(([size, count]) => Array(count).fill(size)) }, optimum);
    }
  });

  test("puts bins that were cut in four back together, where a dive often fails", () => {
    const random = randomStream(1, "quarters");
    for (let repeat = 0; repeat < 6; repeat++) {
      const sizes = Array.from({ length: 14 }, () => {
        const three = [0, 0, 0].map(() => 800 + randomIndex(random, 1000));
        return [...three, 6000 - sum(three)];
      }).flat();
      expectProved({ capacity: 6000, sizes }, 14);
    }
  });

  test("names the bound that gave the proof", () => {
    const boundOf = (problem, options) => {
      const { lowerBound, bound } = packProblem(problem, options);
      return [lowerBound, bound];
    };
    const pairs = { capacity: 6000, sizes: Array(30).fill(2150) };
    expect(boundOf({ capacity: 10, sizes: [6, 6, 4] })).toEqual([2, "l2"]);
    expect(boundOf(pairs, { effort: 0 })).toEqual([11, "l2"]);
    expect(boundOf(pairs)).toEqual([15, "gilmore-gomory"]);

    const relaxed = Math.ceil(highsBins(ABOVE_RELAXATION, false) - 1e-7);
    expect(Math.round(highsBins(ABOVE_RELAXATION, true))).toBe(relaxed + 1);
    expect(boundOf(itemsOf(ABOVE_RELAXATION))).toEqual([relaxed + 1, "branch-and-price"]);
  });

  test("proves for rounded sizes only what holds for smaller ones too", () => {
    const resultOf = (capacity, sizes) => {
      const { bins, lowerBound, bound } = packProblem({ capacity, sizes, rounded: true });
      return [bins.length, lowerBound, bound];
    };
    // Each item may have gained nearly two units and the bin lost nearly one, so three might share a bin.
    expect(resultOf(5999, Array(30).fill(2002))).toEqual([15, 10, "l2"]);
    expect(resultOf(5999, [...Array(30).fill(2003), 1, 2])).toEqual([15, 15, "gilmore-gomory"]);
    expect(resultOf(5999, [1, 2])).toEqual([1, 1, "l2"]);
  });

  test("gives a proved optimum or nothing", () => {
    const pairs = { capacity: 6000, sizes: Array(30).fill(2150) };
    expect([provedOptimum(pairs), provedOptimum(pairs, 0)]).toEqual([15, undefined]);
  });

  test("lets a heuristic that is named alone stand", () => {
    const { heuristic, bins } = packProblem(
      { capacity: 9, sizes: [1, 1, 1] },
      { heuristics: [oneEach], guard: false },
    );
    expect([heuristic, bins.length]).toEqual(["one-each", 3]);
  });

  test.each([-1, Number.NaN, "1"])("refuses an effort of %o", (effort) => {
    expect(() => packProblem({ capacity: 1, sizes: [1] }, { effort })).toThrow("effort");
  });

  describe("on 120 sizes in bins of 1,500,000", () => {
    const random = randomStream(1, "wide");
    const rows = Array.from({ length: 120 }, () =>
      Array(1 + randomIndex(random, 20)).fill(200_000 + randomIndex(random, 800_000)),
    );
    const problem = { capacity: 1_500_000, sizes: rows.flat() };
    const ensemble = packProblem(problem, { effort: 0 });
    const proved = packProblem(problem);

    test("saves bins, and proves that no more can be saved", () => {
      expectValid(problem, proved.bins);
      expect(proved.bins.length).toBeLessThan(ensemble.bins.length);
      expect([proved.heuristic, proved.lowerBound]).toEqual(["diving", proved.bins.length]);
    });

    test("only improves from step to step, whatever is packed in between", () => {
      const steps = packSteps(problem);
      let last = { best: ensemble, spent: 0 };
      let step = steps.next();
      for (; !step.done; step = steps.next()) {
        const { best, spent } = step.value;
        expect(best.bins.length).toBeLessThanOrEqual(last.best.bins.length);
        expect(best.lowerBound).toBeGreaterThanOrEqual(last.best.lowerBound);
        expect(spent).toBeGreaterThanOrEqual(last.spent);
        packProblem({ capacity: 7, sizes: [3, 3, 3, 3, 3] });
        last = step.value;
      }
      expect(last.spent).toBeGreaterThan(0);
      expect(step.value).toEqual(proved);
    });

    test.each([1e-9, 1e-4, 1e-3])("is still right when an effort of %d runs out", (effort) => {
      const { bins, lowerBound } = packProblem(problem, { effort });
      expectValid(problem, bins);
      expect(bins.length).toBeLessThanOrEqual(ensemble.bins.length);
      expect(lowerBound).toBeLessThanOrEqual(proved.lowerBound);
    });
  });
});
