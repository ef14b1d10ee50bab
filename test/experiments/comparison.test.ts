import fc from "fast-check";
import { expect, test } from "vitest";
import { randomStream } from "../../src/core/random.js";
import { ensembleScore } from "../../src/ensembles/means.js";
import { ensembleScorer, runComparison } from "../../src/experiments/comparison.js";
import { diversityMeter } from "../../src/experiments/diversity.js";
import { randomEnsemble, shuffled, warnOfRepeats } from "../../src/experiments/sampling.js";
import { poolOf, smallPools } from "../support/pools.js";

const PLAN = { repeats: 2, tolerance: 0, seed: 1 };
const poolOfSize = (size) => poolOf(Array.from({ length: size }, (_, a) => [a, -a]));

test("the quick scorer agrees with the plain one, repeated members included", () => {
  const agrees = (matrix, draws) => {
    const members = draws.map((draw) => draw % matrix.algorithms.length);
    expect(ensembleScorer(matrix)(members)).toBe(ensembleScore(matrix, members));
  };
  const draws = fc.array(fc.nat(), { minLength: 1 });
  fc.assert(fc.property(smallPools({ algorithms: 9, instances: 9 }), draws, agrees), { seed: 1 });
});

test.each([0, 1600])("diversity judges wins within the ensemble, with %d more in the pool", (more) => {
  const rows = [[9, 9], [3, 0], [0, 4], [0, 0], ...Array(more).fill([1, 1])];
  const measure = diversityMeter(poolOf(rows), {});
  // The distances are 5, 3 and 4, and the pairs disagree on 2, 1 and 1 of the two instances.
  expect(measure([1, 2, 3])).toEqual({ fitness: 4, disagree: 0.5 });
  // A member drawn twice adds pairs at 0: here 0, 0, 3, 3, 3, 3.
  expect(measure([1, 1, 3, 3]).fitness).toBe(3);
  // Of 0, 3, 3, 4, 5, 5, the middle two are averaged.
  expect(measure([1, 1, 2, 3]).fitness).toBe(3.5);
  expect(diversityMeter(poolOf(rows), { tolerance: 3 })([1, 3]).disagree).toBe(0);
});

test("the default sizes are the paper's for its pool, and every size for a small one", () => {
  const sizes = (pool) => runComparison(poolOfSize(pool), PLAN).rows.map(({ size }) => size);
  expect(sizes(729)).toEqual([...Array.from({ length: 145 }, (_, i) => 5 * (i + 1)), 729]);
  expect(sizes(5)).toEqual([2, 3, 4, 5]);
});

test("random ensembles beat an elite of copies", () => {
  const matrix = poolOf([
    [9, 0, 0],
    [9, 0, 0],
    [9, 0, 0],
    [0, 8, 0],
    [0, 0, 8],
    [0, 8, 0],
    [0, 0, 8],
  ]);
  const [row] = runComparison(matrix, { ...PLAN, sizes: [3], repeats: 50 }).rows;
  expect(row).toMatchObject({ elite_fitness: 3, versus_elite: "better", elite_fitness_diversity: 0 });
  expect(row.fitness_diversity_ratio).toBeUndefined();
});

/** Stands in for a random stream, and gives these draws in turn. */
const scripted =
  (...draws) =>
  () =>
    draws.shift();

test("draws repeat a member only with replacement", () => {
  const draws = [0.9, 0.8, 0.1, 0.3];
  expect(randomEnsemble(4, 3, scripted(...draws))).toEqual([3, 3, 0]);
  expect(randomEnsemble(4, 3, scripted(...draws), true)).toEqual([3, 0, 1]);
});

test("repeated members draw a warning only where they are common, and random lost", () => {
  const warnings = (pool, sizes, distinct) => {
    const heard = [];
    const lost = sizes.map((size) => ({ size }));
    warnOfRepeats(poolOfSize(pool), lost, { distinct, warn: (message) => heard.push(message) });
    return heard;
  };
  // Of the four ways to draw two from two, two give one member and two give both.
  expect(warnings(2, [2])).toEqual([expect.stringContaining("1.5")]);
  expect([warnings(729, [100]), warnings(2, []), warnings(2, [2], true)]).toEqual([[], [], []]);
});

test("a shuffle can give every order", () => {
  const orders = [0, 0.4, 0.7].flatMap((a) => [0, 0.5].map((b) => shuffled(3, scripted(a, b)).join()));
  expect(new Set(orders).size).toBe(6);
});

test("drawn without replacement, the whole pool is the elite", () => {
  const matrix = poolOf(
    Array.from({ length: 12 }, (_, a) => Array.from({ length: 12 }, (_, i) => +(a === i))),
  );
  const row = (distinct) => runComparison(matrix, { ...PLAN, sizes: [12], repeats: 50, distinct }).rows[0];
  expect(row(false).versus_elite).toBe("worse");
  expect(row(true)).toMatchObject({ versus_elite: "same", p_value: 1, random_min: 1 });
});

// Times with a cutoff of 16. By the plain mean the order is a0, a1, a2; by the others a2 comes first.
const TIMES = [
  [4, 4, 4],
  [2, 8, 4],
  [1, 1, 16],
];
const TIMED = { ...poolOf(TIMES, true), failed: Uint8Array.from(TIMES.flat(), (time) => time >= 8) };

test.each([
  ["mean", [4, 14 / 3, 6], 10 / 3],
  ["geomean", [Math.cbrt(16), 4, 4], Math.cbrt(4)],
  ["ratio", [2, 3, 11 / 3], 1],
  ["rank", [5 / 3, 13 / 6, 13 / 6], 7 / 6],
  ["solved", [1, 2 / 3, 2 / 3], 1],
])("under %s the individuals and the elite pair are in the score's own unit", (score, individuals, pair) => {
  const results = runComparison(TIMED, { ...PLAN, sizes: [2], score });
  const near = (value) => expect.closeTo(value, 12);
  expect(results.individuals).toEqual(individuals.map(near));
  expect(results.rows[0]).toMatchObject({
    elite_fitness: near(pair),
    elite_member_fitness: near((individuals[0] + individuals[1]) / 2),
  });
});

test("a row sums up the ensembles that were drawn", () => {
  const { rows, runs, solved } = runComparison(TIMED, { ...PLAN, sizes: [2], repeats: 5, seed: 2 });
  const drawn = [1, 2, 3, 4, 5].map((repeat) => randomEnsemble(3, 2, randomStream(2, "compare", 2, repeat)));
  const best = drawn.map(([a, b]) => TIMES[a].map((time, i) => Math.min(time, TIMES[b][i])));
  const scores = best.map(([p, q, r]) => (p + q + r) / 3);
  const sorted = (values) => values.toSorted((a, b) => a - b);
  expect(runs.map((run) => run.ensemble_fitness)).toEqual(scores);
  const spread = ["min", "lower_quartile", "median", "upper_quartile", "max"].map(
    (key) => rows[0][`random_${key}`],
  );
  expect(spread).toEqual(sorted(scores));
  const members = drawn.map(([a, b]) => [...TIMES[a], ...TIMES[b]].reduce((sum, time) => sum + time) / 6);
  expect(rows[0].random_member_fitness).toBeCloseTo(sorted(members)[2], 12);
  const apart = drawn.map(([a, b]) => Math.hypot(...TIMES[a].map((time, i) => time - TIMES[b][i])));
  expect(rows[0].fitness_diversity_ratio).toBeCloseTo(sorted(apart)[2] / Math.hypot(2, 4), 12);
  const counts = best.map((times) => times.filter((time) => time < 8).length);
  expect(solved).toEqual([{ size: 2, elite: 3, random_median: sorted(counts)[2] }]);
});

test("a score's own direction decides who is ahead", () => {
  const matrix = poolOf(Array.from({ length: 20 }, (_, a) => [a, a])); // Higher values win, but lower ranks do.
  const [row] = runComparison(matrix, { ...PLAN, sizes: [2], repeats: 20, score: "rank" }).rows;
  expect(row).toMatchObject({ elite_fitness: 1, versus_elite: "worse" });
});
