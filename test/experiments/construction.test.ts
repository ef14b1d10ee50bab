import { expect, test, vi } from "vitest";
import { randomStream } from "../../src/core/random.js";
import { Threads } from "../../src/engine/threads.js";
import { diverseMethod } from "../../src/ensembles/diverse.js";
import { greedyByGain } from "../../src/ensembles/gain.js";
import { bestSingle } from "../../src/ensembles/means.js";
import { scoringOf } from "../../src/ensembles/scoring.js";
import { rowAt, runConstruction } from "../../src/experiments/construction.js";
import { shuffled } from "../../src/experiments/sampling.js";
import { ensembleMaker, GREEDY_METHODS } from "../../src/experiments/splits.js";
import { poolOf } from "../support/pools.js";

const noise = (seed, algorithms, instances) => {
  const random = randomStream(seed);
  return Array.from({ length: algorithms }, () =>
    Array.from({ length: instances }, () => 1 + Math.floor(9 * random())),
  );
};

const PLAN = { methods: GREEDY_METHODS, train: [0.5], repeats: 20, maxSize: 6, seed: 1 };

test("an ensemble is the one that its training instances give alone, whatever the others hold", () => {
  const train = [11, 2, 5, 7, 8, 19, 13, 0, 16];
  const rows = noise(1, 12, 20);
  const alone = poolOf(rows.map((row) => train.map((instance) => row[instance])));
  const expected = GREEDY_METHODS.map((metric) =>
    metric === "gain"
      ? greedyByGain(alone, 6)
      : diverseMethod(alone, metric)([...train.keys()], bestSingle(alone), 6),
  );
  for (const seed of [2, 3, 4]) {
    const other = noise(seed, 12, 20);
    const mixed = rows.map((row, a) =>
      row.map((value, i) => (train.includes(i) ? value : 1000 * other[a][i])),
    );
    const matrix = poolOf(mixed);
    expect(ensembleMaker(matrix, PLAN, scoringOf(matrix))(train).ensembles).toEqual(expected);
  }
});

test("scores come from the test instances only", async () => {
  // Each algorithm scores on one instance alone, so what wins in training is worth nothing in the test.
  const matrix = poolOf(
    Array.from({ length: 8 }, (_, a) => Array.from({ length: 8 }, (_, i) => Number(a === i))),
  );
  const results = await runConstruction(matrix, { ...PLAN, methods: ["gain"], maxSize: 8 });
  expect([4, 5, 8].map((size) => rowAt(results, "gain", 0.5, size).mean_fitness)).toEqual([0, 0.25, 1]);
  expect(results.references).toEqual([{ train_share: 0.5, single_best: 0, oracle: 1 }]);
  expect(rowAt(results, "gain", 0.5, 4).versus_random).toBe("worse");
});

test("a method's rows do not depend on the metrics, shares or sizes run beside it", async () => {
  const matrix = poolOf(noise(1, 12, 40));
  const all = await runConstruction(matrix, { ...PLAN, train: [0.7, 0.3, 0.5] });
  const one = await runConstruction(matrix, { ...PLAN, methods: ["relative"], maxSize: 4 });
  const isShared = (run) =>
    ["relative", "random"].includes(run.metric) && run.train_share === 0.5 && run.size <= 4;
  expect(one.runs).toEqual(all.runs.filter(isShared));
  expect(
    (await runConstruction(matrix, { ...PLAN, methods: ["relative"], maxSize: 4, seed: 2 })).runs,
  ).not.toEqual(one.runs);
});

test("minimising the negated table gives the same ensembles and verdicts", async () => {
  const rows = noise(1, 12, 40);
  const high = await runConstruction(poolOf(rows), PLAN);
  const low = await runConstruction(
    { ...poolOf(rows.map((row) => row.map((value) => -value))), minimise: true },
    PLAN,
  );
  expect(low.rows.map((row) => ({ ...row, mean_fitness: -row.mean_fitness }))).toEqual(high.rows);
  expect(low.ensembles.map((row) => row.heuristic)).toEqual(high.ensembles.map((row) => row.heuristic));
});

const sum = (values) => values.reduce((total, value) => total + value);
const average = (values) => sum(values) / values.length;

test.each([
  ["mean", {}, average],
  [
    "geomean",
    { shift: 2 },
    (values) => values.reduce((product, value) => product * (value + 2), 1) ** (1 / values.length) - 2,
  ],
])("under %s, the rows match a plain calculation on the same splits", async (score, options, scoreOf) => {
  const random = randomStream(7);
  const rows = Array.from({ length: 5 }, () => Array.from({ length: 10 }, () => 100 ** random()));
  const scoreOn = (instances, members) =>
    scoreOf(instances.map((i) => Math.min(...members.map((a) => rows[a][i]))));
  const least = (cost) => [0, 1, 2, 3, 4].reduce((best, a) => (cost(a) < cost(best) ? a : best));
  const splits = [1, 2, 3, 4].map((repeat) => {
    const order = shuffled(10, randomStream(1, "split", repeat));
    const [train, rest] = [order.slice(0, 7), order.slice(7)];
    const first = least((a) => scoreOn(train, [a]));
    const second = least((a) => scoreOn(train, [first, a]));
    return [[first], [first, second], [0, 1, 2, 3, 4]].map((members) => scoreOn(rest, members));
  });
  const [singles, pairs, oracles] = [0, 1, 2].map((column) => splits.map((split) => split[column]));
  const sd = Math.sqrt(sum(pairs.map((value) => (value - average(pairs)) ** 2)) / 3);

  const plan = {
    ...PLAN,
    methods: ["covariance", "gain"],
    train: [0.7],
    repeats: 4,
    maxSize: 5,
    score,
    ...options,
  };
  const results = await runConstruction(poolOf(rows, true), { ...plan, distinct: true });
  const near = (value) => expect.closeTo(value, 9);
  expect(rowAt(results, "gain", 0.7, 2)).toMatchObject({
    mean_fitness: near(average(pairs)),
    sd: near(sd),
    standard_error: near(sd / 2),
  });
  expect(results.references).toEqual([
    { train_share: 0.7, single_best: near(average(singles)), oracle: near(average(oracles)) },
  ]);
  expect(rowAt(results, "random", 0.7, 5)).toMatchObject({
    mean_fitness: near(average(oracles)),
    p_vs_largest: 1,
  });
  expect(results.ensembles.at(-1).ensemble_fitness).toEqual(
    near(scoreOn([...rows[0].keys()], [0, 1, 2, 3, 4])),
  );
});

test("a score's own direction decides who is ahead", async () => {
  // Higher values are better here, but lower ranks are. One algorithm is the best everywhere.
  const matrix = poolOf(noise(1, 30, 10).map((row, a) => row.map((value) => value + (a === 3 ? 10 : 0))));
  const results = await runConstruction(matrix, { ...PLAN, methods: ["gain"], score: "rank" });
  expect(rowAt(results, "gain", 0.5, 2)).toMatchObject({
    mean_fitness: 1,
    versus_random: "better",
    p_vs_largest: 1,
  });
});

test("the score picks the first member, and known values stand in for the oracle", async () => {
  // The first algorithm has the better plain mean, and the second the better geometric mean.
  const matrix = poolOf(
    [
      [4, 4, 4],
      [1, 1, 16],
    ],
    true,
  );
  const results = await runConstruction(matrix, {
    ...PLAN,
    methods: ["fitness"],
    maxSize: 2,
    score: "geomean",
    oracle: [0.5, 0.5, 0.5],
  });
  expect(results.ensembles.map(({ heuristic }) => heuristic)).toEqual(["a1", "a0"]);
  expect(results.references[0].oracle).toBeCloseTo(0.5, 12);
});

test("other threads give the same results", async () => {
  // A thread starts only if the work looks long, so the clock is made to run fast.
  let now = 0;
  const clock = vi.spyOn(Date, "now").mockImplementation(() => (now += 100));
  const [matrix, plan] = [poolOf(noise(1, 12, 40)), { ...PLAN, score: "ratio" }];
  const started = vi.spyOn(Threads.prototype, "perform");
  const shared = await runConstruction(matrix, plan, { threads: 3 });
  clock.mockRestore();
  expect(started).toHaveBeenCalled();
  expect(JSON.stringify(shared)).toBe(JSON.stringify(await runConstruction(matrix, plan)));
});
