import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { contributions, select } from "../../src/ensembles/library.js";
import { lopsidedMeanWarning, scoringOf } from "../../src/ensembles/scoring.js";
import { readTable } from "../../src/matrix/read.js";
import { realData } from "../support/data.js";
import { poolOf, subsets } from "../support/pools.js";

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const factorial = (n) => (n <= 1 ? 1 : n * factorial(n - 1));
const near = (value) => expect.closeTo(value, 8);

const CUTOFF = 40;
const times = { cutoff: CUTOFF, par: 2 };

/** Each score straight from its definition. `picks` is the value that each row gets. */
const DEFINITIONS = {
  mean: (picks) => mean(picks),
  geomean: (picks, _, { shift = 0 }) =>
    picks.reduce((product, value) => product * (value + shift), 1) ** (1 / picks.length) - shift,
  solved: (picks) => mean(picks.map((value) => Number(value < CUTOFF))),
  ratio: (picks, rows, { pick, shift = 0 }) =>
    mean(picks.map((value, i) => (value + shift) / (pick(...rows[i]) + shift))),
  rank: (picks, rows, { pick }) =>
    mean(
      picks.map((value, i) => {
        const sorted = rows[i].toSorted((a, b) => (pick === Math.min ? a - b : b - a));
        return 1 + (sorted.indexOf(value) + sorted.lastIndexOf(value)) / 2;
      }),
    ),
};

/** Rows of whole numbers with many ties, some of them past the cutoff. */
const tables = fc.integer({ min: 1, max: 6 }).chain((pool) => {
  const row = fc.array(fc.constantFrom(1, 2, 3, 5, 9, 17, 39, 40, 55), { minLength: pool, maxLength: pool });
  return fc.array(row, { minLength: 2, maxLength: 9, size: "max" });
});

describe.each([
  { score: "mean", ...times },
  { score: "geomean", ...times },
  { score: "geomean", shift: 10, ...times },
  { score: "geomean", shift: 3, minimise: false },
  { score: "solved", ...times },
  { score: "ratio", ...times },
  { score: "ratio", shift: 2, minimise: false },
  { score: "rank", ...times },
  { score: "rank", minimise: false },
])("against enumeration: %j", (options) => {
  const pick = options.cutoff ? Math.min : Math.max;
  const lowerIsBetter = options.score === "rank" || (options.score !== "solved" && pick === Math.min);
  const best = lowerIsBetter ? Math.min : Math.max;

  function plain(given) {
    const rows = given.map((row) => row.map((value) => (value >= options.cutoff ? 2 * CUTOFF : value)));
    const pool = [...rows[0].keys()];
    const ofPicks = (picks, some = rows) => DEFINITIONS[options.score](picks, some, { ...options, pick });
    const picksOf = (members, some = rows) => some.map((row) => pick(...members.map((a) => row[a])));
    const score = (members, some = rows) => ofPicks(picksOf(members, some), some);
    const optimum = (size, some) => best(...subsets(pool, size).map((members) => score(members, some)));
    return { rows, pool, ofPicks, picksOf, score, optimum };
  }
  const forAll = (check, ...more) =>
    fc.assert(fc.asyncProperty(tables, ...more, check), { seed: 1, numRuns: 25 });

  test("the exact search finds the best ensemble, and one that is stopped still gives a true bound", () =>
    forAll(async (given, n) => {
      const { pool, score, optimum } = plain(given);
      const size = 1 + (n % pool.length);
      const found = await select(given, { ...options, size });
      expect(found).toMatchObject({
        score: near(optimum(size)),
        bound: near(optimum(size)),
        optimal: true,
        single_best: { score: near(optimum(1)) },
        oracle: near(score(pool)),
      });
      expect(score(found.members.map(Number))).toEqual(near(optimum(size)));
      for (const more of [{ timeLimit: 0 }, { method: "covariance" }]) {
        const { bound, optimal, members } = await select(given, { ...options, size, ...more });
        expect(best(bound, optimum(size))).toEqual(near(bound));
        if (optimal) expect(score(members.map(Number))).toEqual(near(optimum(size)));
      }
    }, fc.nat()));

  test("a target gives the fewest members that close its share of the gap, in the score's unit", () =>
    forAll(
      async (given, target) => {
        const { pool, score, optimum } = plain(given);
        const left = (size) => Math.abs(optimum(size) - score(pool));
        const size = 1 + pool.findIndex((before) => left(before + 1) <= (1 - target) * left(1) + 1e-11);
        const { members, smallest, gap_closed } = await select(given, { ...options, target });
        expect([members.length, smallest]).toEqual([size, true]);
        expect(gap_closed).toBeGreaterThan(target - 1e-8);
      },
      fc.constantFrom(0.3, 0.5, 0.6, 0.7, 0.8, 0.9, 1),
    ));

  test("each fold gets the best ensemble of the others, and the held-out values make one score", () =>
    forAll(async (given) => {
      const { rows, pool, ofPicks, picksOf, score, optimum } = plain(given);
      const [size, folds] = [Math.min(2, pool.length), given.map((_, i) => i % 2)];
      const tested = (await select(given, { ...options, size, folds })).cross_validation;
      const chosen = tested.folds.map(({ members }) => members.map(Number));
      for (const [fold, members] of chosen.entries()) {
        const [held, seen] = [fold, 1 - fold].map((kept) => rows.filter((_, i) => folds[i] === kept));
        expect(score(members, seen)).toEqual(near(optimum(size, seen)));
        expect(tested.folds[fold].score).toEqual(near(score(members, held)));
      }
      expect(tested.score).toEqual(near(ofPicks(rows.map((row, i) => picksOf(chosen[folds[i]], [row])[0]))));
      const greedy = await select(given, { ...options, size, folds, method: "gain" });
      expect(tested.gain).toBe(greedy.cross_validation.score);
    }));

  test("contributions match enumeration of all coalitions", () =>
    forAll(async (given) => {
      const { rows, pool, ofPicks, score } = plain(given);
      const worst = ofPicks(rows.map((row) => (pick === Math.min ? Math.max : Math.min)(...row)));
      const scoreOrWorst = (members) => (members.length > 0 ? score(members) : worst);
      // The game of a geometric mean is played on its logarithm, and scaled to the oracle's lead.
      const warp = options.score === "geomean" ? (value) => Math.log(value + (options.shift ?? 0)) : Number;
      const worth = (members) => Math.abs(warp(scoreOrWorst(members)) - warp(worst));
      const scale = worth(pool) > 1e-12 ? Math.abs(score(pool) - worst) / worth(pool) : 0;

      contributions(given, options).forEach((found, a) => {
        const others = pool.filter((other) => other !== a);
        let shapley = 0;
        for (const before of pool.flatMap((size) => subsets(others, size))) {
          const orders = factorial(before.length) * factorial(others.length - before.length);
          shapley += (orders / factorial(pool.length)) * (worth([...before, a]) - worth(before));
        }
        expect(found).toMatchObject({
          mean: near(score([a])),
          wins: rows.filter((row) => row[a] === pick(...row)).length,
          marginal: near(Math.abs(score(pool) - scoreOrWorst(others))),
          shapley: near(scale * shapley),
        });
        expect(found.solved).toBe(options.cutoff && rows.filter((row) => row[a] < CUTOFF).length);
      });
    }));
});

test("a target counts the gap of a geometric mean in seconds, not in logarithms", async () => {
  // One, two and three members score 100, 10 and 1. Two close 10/11 of the gap, but half that of the logarithms.
  const rows = [
    [1, 1000, 1000],
    [1000, 1, 1000],
    [1000, 1000, 1],
  ];
  const size = async (target) =>
    (await select(rows, { minimise: true, score: "geomean", target })).members.length;
  expect([await size(0.9), await size(0.92)]).toEqual([2, 3]);
});

test.each([
  [[[0, 1]], { score: "geomean" }, /"0" has 0 on "0"; give a --shift above 0, such as --shift 1/, 1],
  [
    [[2, -5]],
    { score: "geomean", shift: 5 },
    /"1" has -5 on "0"; give a --shift above 5, such as --shift 11/,
    11,
  ],
  [[[0, 1]], { score: "ratio", minimise: true }, /needs values above 0.*--shift 1/, 1],
  [[[-1, -2]], { score: "ratio" }, /needs values above 0.*--shift 5/, 5],
  [[[1e-90, 1e90]], { score: "ratio", minimise: true }, /out of range.*larger --shift/, 1],
])("%j with %j is refused, and the cure works", async (rows, options, message, shift) => {
  await expect(select(rows, options)).rejects.toThrow(message);
  expect((await select(rows, { ...options, shift })).gap_closed).toBe(1);
});

test.each([
  [{ score: "solved" }, /give --cutoff/],
  [{ score: "median" }, /mean, geomean, solved, ratio, rank/],
  [{ score: "geomean", shift: -1 }, /shift is -1/],
])("%j is refused", (options, message) => expect(select([[1, 2]], options)).rejects.toThrow(message));

test("where higher is better, a ratio needs only the best value to be positive", async () => {
  const rows = [
    [4, 0],
    [-1, 2],
  ];
  expect(contributions(rows, { score: "ratio" }).map((row) => row.mean)).toEqual([0.25, 0.5]);
});

test("a bound lies on the score's better side, even where the table's direction is the other", async () => {
  // The first has the best mean rank, so covariance starts from it, but the second solves more.
  const rows = [
    [1, 2],
    [1, 2],
    [1, 2],
    [9, 2],
    [9, 2],
    [1, 9],
  ];
  const selection = await select(rows, { cutoff: 9, score: "solved", size: 1, method: "covariance" });
  expect(selection).toMatchObject({ members: ["0"], score: near(4 / 6), bound: near(5 / 6), optimal: false });
});

test("known optima get terms too", () => {
  const matrix = poolOf(
    [
      [2, 8],
      [4, 8],
    ],
    true,
  );
  expect([...scoringOf(matrix, { score: "ratio" }).termsOf([1, 8])]).toEqual([0.5, 1]);
  expect([...scoringOf(matrix, { score: "rank" }).termsOf([1, 8])]).toEqual([1, 1.5]);
});

test("a mean that rests on a few instances gets a warning, and an even one does not", () => {
  const warning = (values) => lopsidedMeanWarning(poolOf([values]));
  const ones = Array(18).fill(1);
  expect(warning([...ones, 16, 16])).toBe(
    "2 of the 20 instances make up 64% of the plain mean; to let the others count too, try --score ratio or rank",
  );
  expect(warning([...ones, 1, -81])).toMatch(/^1 of the 20 instances makes up 81% .* --score rank$/);
  expect(warning([1, 1, 98])).toMatch(/^1 of the 3/);
  for (const even of [
    [...ones, 9, 9],
    [1, 1, 8],
    [0, 0, 0],
  ])
    expect(warning(even)).toBeUndefined();
});

// NumPy gave these by enumeration: the best single solver, the best three and the oracle.
test.for([
  [{ score: "mean" }, [3194.610178, 2471.357568, 2153.455617]],
  [{ score: "geomean", shift: 10 }, [749.749365, 445.395602, 259.086716]],
  [{ score: "solved" }, [0.74, 0.7975, 0.8125]],
  [{ score: "ratio" }, [38.732914, 3.958925, 1]],
  [{ score: "rank" }, [18.36125, 10.1625, 5.21875]],
])("the SAT Competition of 2021 by %j", async ([options, expected], context) => {
  const reading = { cutoff: 5000, par: 2, failed: ["unverified"] };
  const table = await readTable(realData(context, "../tables/sat-2021.csv"), reading);
  const { single_best, score, oracle, optimal } = await select(table, { ...reading, ...options });
  expect([single_best.score, score, oracle]).toEqual(expected.map((value) => expect.closeTo(value, 5)));
  expect(optimal).toBe(true);
});
