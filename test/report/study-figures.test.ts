import { expect, test } from "vitest";
import { scoringOf } from "../../src/ensembles/scoring.js";
import { PAPER_POOL } from "../../src/packing/pool.js";
import { ANALYSE_FIGURES } from "../../src/report/figures/analyse-figures.js";
import { COMPARE_FIGURES } from "../../src/report/figures/compare-figures.js";
import { CONSTRUCT_FIGURES } from "../../src/report/figures/construct-figures.js";
import { drawStudy } from "../../src/report/figures/study-figures.js";
import { table2Grid } from "../../src/report/table2.js";
import { poolOf } from "../support/pools.js";

const TABLE = {
  ...poolOf(
    [
      [1, 2, 3],
      [4, 5, 9],
    ],
    true,
  ),
  words: { algorithm: "solver", instance: "instance", measure: "time" },
  suite: "custom",
};

const settingOf = (table, options = {}) => ({ table, scoring: scoringOf(table, options), options });

/** A figure's specification, which holds the data that it draws. */
function specOf(name, results, table = TABLE, options = {}) {
  const figures = { ...ANALYSE_FIGURES, ...COMPARE_FIGURES, ...CONSTRUCT_FIGURES };
  return figures[name](results, settingOf(table, options)).spec;
}

const POOL = [
  { algorithm: "a1", mean: 6, wins: 0, shapley: 1, marginal: 0 },
  { algorithm: "a0", mean: 2, wins: 3, shapley: 5, marginal: 4 },
];

test("the pool's figures put the best first, and only a plain mean is summed", () => {
  const bars = (...args) =>
    specOf(...args).data.values.map(({ algorithm, value }) => `${algorithm} ${value}`);
  expect(bars("fig1a.svg", POOL)).toEqual(["a0 3", "a1 0"]);
  expect(bars("fig1b.svg", POOL)).toEqual(["a0 6", "a1 18"]);
  expect(bars("fig1b.svg", POOL, TABLE, { score: "ratio" })).toEqual(["a0 2", "a1 6"]);
  expect(bars("contributions.svg", POOL)).toEqual(["a0 5", "a1 1", "a0 4", "a1 0"]);
});

test.each(["fig1a.svg", "fig1b.svg", "contributions.svg"])("%s tells long names apart", (name) => {
  const algorithms = ["1", "2"].map((middle) => `${"x".repeat(100)}${middle}${"x".repeat(100)}`);
  const pool = POOL.map((row, a) => ({ ...row, algorithm: algorithms[a] }));
  const labels = specOf(name, pool, { ...TABLE, algorithms }).data.values.map(({ algorithm }) => algorithm);
  expect([...new Set(labels)].map((label) => label.length <= 34)).toEqual([true, true]);
});

test("the figures of random against elite draw the rows' own values", () => {
  const row = {
    size: 2,
    elite_fitness: 7,
    random_median: 50,
    elite_member_fitness: 8,
    fitness_diversity_ratio: 3,
  };
  const runs = Array.from({ length: 101 }, (_, score) => ({ size: 2, ensemble_fitness: score }));
  const results = { rows: [row], featured: [row], runs: [...runs, { size: 3 }], individuals: [4, 5, 6] };
  const points = (name) =>
    specOf(name, results).data.values.map(({ series, size, score }) => [series, size, score]);
  expect(points("fig2.svg")).toEqual([
    ["elite", 2, 7],
    ["random", 2, 50],
  ]);
  expect(points("fig3.svg").slice(2)).toEqual([
    ["one solver, by rank", 1, 4],
    ["one solver, by rank", 2, 5],
  ]);
  expect(specOf("fig4.svg", results).data.values).toMatchObject([{ low: 5, high: 95 }]);
  const [dots, line] = specOf("fig5.svg", results).layer.map(({ data }) => data.values);
  expect([dots.length, line]).toMatchObject([101, [{ ensemble_fitness: 7, member_fitness: 8 }]]);
  const ratios = ["fig6a.svg", "fig6b.svg"].map(
    (name) => specOf(name, results).layer[1].data.values[0].ratio,
  );
  expect(ratios).toEqual([3, null]);
});

test("Fig. 7 has a 95% band, and the paper's values only beside the paper's experiment", () => {
  const row = { metric: "disagree", train_share: 0.5, size: 10, mean_fitness: 500, standard_error: 100 };
  const results = {
    plan: { methods: ["disagree"], maxSize: 10, repeats: 50 },
    rows: [row, { ...row, train_share: 0.6 }],
    references: [{ train_share: 0.5, oracle: 900, single_best: 100 }],
  };
  const papers = { ...TABLE, minimise: false, suite: "paper", madeWith: PAPER_POOL };
  const drawn = (options) =>
    specOf("fig7.svg", results, papers, options).layer.map(({ data }) => data.values);
  const [bands, lines, diamonds] = drawn({});
  expect(bands).toMatchObject([{ size: 10, low: 304, high: 696 }]);
  expect(new Set(lines.map(({ y }) => y))).toEqual(new Set([900, 500, 100]));
  expect(diamonds).toMatchObject([{ size: 10, paper: 0.9337 }]);
  expect(drawn({ score: "ratio" })[2]).toEqual([]);
});

test("a figure says how its table was made, read and scored", async () => {
  const table = { ...TABLE, minimise: false, madeWith: { ...PAPER_POOL, exponent: 4, reading: "retry" } };
  const options = { score: "rank", decimals: 2, where: ["track=main"], missing: "worst", distinct: true };
  const files = await drawStudy({ svg: ANALYSE_FIGURES["fig1b.svg"] }, POOL, settingOf(table, options));
  for (const text of [
    "Evaluated with --exponent 4 --reading retry",
    "Read with --where track=main --missing worst.",
    "without replacement",
    "Score: mean rank by time; lower is better.",
    "Wins are judged at 2 decimals.",
    "Individual score (lower is better)",
  ]) {
    expect(files.svg).toContain(text);
  }
});

test("Table 2 signs its differences, but not one that rounds to 0", () => {
  const cell = { size: 10, train_share: 0.5, measured: 0.93, standard_error: 0.0002, paper: 0.9, mark: "" };
  const rows = [0.0012, -0.0012, -0.00001].map((difference, metric) => ({ ...cell, metric, difference }));
  const { label, cells } = table2Grid(rows).blocks[0].lines.at(-1);
  expect([label, ...cells.map(({ text }) => text)]).toEqual(["difference", "+0.0012", "-0.0012", "0.0000"]);
});

test("Fig. 7 names curves that hide each other", () => {
  const means = { ochiai: 1, disagree: 1, gain: 2, random: 3 };
  const results = {
    plan: { methods: ["ochiai", "disagree", "gain"], maxSize: 2 },
    rows: Object.entries(means).map(([metric, mean_fitness]) => ({
      metric,
      train_share: 0.5,
      size: 2,
      mean_fitness,
    })),
    references: [{ train_share: 0.5 }],
  };
  const { notes } = CONSTRUCT_FIGURES["fig7.svg"](results, settingOf(TABLE));
  expect(notes.slice(1)).toEqual(["One curve stands for ochiai, disagree."]);
});
