import { pathToFileURL } from "node:url";
import { describe, expect, test, vi } from "vitest";
import { selectionSummary } from "../../src/cli/selection-summary.js";
import { randomStream } from "../../src/core/random.js";
import { scoringOf } from "../../src/ensembles/scoring.js";
import { selectFrom } from "../../src/ensembles/selection/select.js";
import {
  cactusPoints,
  curvesOf,
  profilePoints,
  SELECT_FIGURES,
} from "../../src/report/figures/select-figures.js";
import { selectionReport } from "../../src/report/selection-report.js";
import { heldOutWarnings, memberTable } from "../../src/report/selection-text.js";
import { studySelection } from "../../src/report/studies.js";
import { openPage } from "../support/browser.js";
import { scratch } from "../support/cli.js";
import { poolOf, subsets, totalOf } from "../support/pools.js";

const TYPED = { matrix: "table.csv" };

/** A table of times, in which 100 marks a failed run. */
function tableOf(columns, more = {}) {
  const matrix = poolOf(columns, true);
  const failed = Uint8Array.from(matrix.values, (value) => Number(value === 100));
  const words = { algorithm: "solver", instance: "instance", measure: "PAR10 runtime (s)" };
  return { ...matrix, failed, cutoff: 10, words, suite: "custom", sha256: "0".repeat(64), ...more };
}

async function reportOn(table, options, seconds = Infinity) {
  const scoring = scoringOf(table, options);
  const selection = await selectFrom(table, options, scoring);
  const outcome = {
    table,
    scoring,
    selection,
    method: options.cores ? "schedule" : (options.method ?? "exact"),
    timeLimit: 10,
  };
  return selectionReport(outcome, { since: performance.now(), seconds });
}

const filesOf = async (table, options) =>
  (await studySelection(table, { seed: 1, timeLimit: 10, out: scratch(), ...options }, TYPED)).contents;

function noise(algorithms, instances) {
  const random = randomStream(1, "noise");
  const time = () => (random() < 0.3 ? 100 : 10 * random());
  return Array.from({ length: algorithms }, () => Array.from({ length: instances }, time));
}

/** The last solver is best alone, but the first two are the best pair. */
const TIMES = [
  [1, 100, 2, 100],
  [100, 2, 8, 100],
  [4, 4, 4, 100],
];

describe("the best ensemble at each size", () => {
  test("is the one that enumeration finds, whatever size was chosen", async () => {
    const table = tableOf(noise(9, 25));
    const pool = [...table.algorithms.keys()];
    const best = (size) => Math.min(...subsets(pool, size).map((members) => totalOf(table, members))) / 25;
    const { bySize, greedy } = await reportOn(table, { size: 6 });
    expect(bySize).toEqual(
      pool.map((n) => ({ size: n + 1, score: expect.closeTo(best(n + 1), 9), proved: true })),
    );
    expect(bySize.some(({ score }, at) => score < greedy[at])).toBe(true);
  });

  test("is not called proved when there was no time to search", async () => {
    const report = await reportOn(tableOf(noise(30, 60)), { size: 3 }, 0);
    expect(report.bySize.filter(({ proved }) => proved).map(({ size }) => size)).toEqual([1, 3]);
    const [, markers] = SELECT_FIGURES["selection-size.svg"](report).spec.layer;
    expect(markers.data.values.filter(({ marker }) => marker === 0).map(({ x }) => x)).toEqual([1, 3]);
  });

  test("is never worse than a smaller one", async () => {
    // The odd and the even instances are solved by one solver each. Greedy takes blocks of 16, 8, 4 and 2.
    const solver = (solves) => Array.from({ length: 30 }, (_, i) => (solves(i) ? 0 : 100));
    const blocks = [2, 4, 8, 16].map((size) => solver((i) => i >= size - 2 && i < 2 * size - 2));
    const table = tableOf([...blocks, solver((i) => i % 2), solver((i) => 1 - (i % 2))]);
    const { bySize, greedy } = await reportOn(table, { size: 2 }, 0);
    expect([greedy[2], bySize[2].score]).toEqual([200 / 30, 0]);
  });
});

test("the cactus plot and the profile, worked by hand", async () => {
  const curves = curvesOf(await reportOn(tableOf(TIMES), { size: 2 }));
  expect(curves.map(({ label }) => label)).toEqual([
    "oracle",
    "ensemble of 2",
    "a0",
    "a1",
    "best single: a2",
  ]);
  const [oracle, ensemble, , second, single] = curves.map(({ values }) => values);
  expect(cactusPoints(ensemble)).toEqual([
    [1, 1],
    [2, 2],
    [3, 2],
  ]);
  expect(cactusPoints(second)).toEqual([
    [1, 2],
    [2, 8],
  ]);
  // The instance that all fail on is within no factor, even for the oracle.
  expect(profilePoints(oracle, oracle, true).join(" ")).toBe("1,0.25 1,0.5 1,0.75");
  expect(profilePoints(second, oracle, true).join(" ")).toBe("1,0.25 4,0.5");
  expect(profilePoints(single, oracle, true).join(" ")).toBe("2,0.25 2,0.5 4,0.75");
});

test("where higher is better, the profile divides the best by the value", () => {
  const [values, best] = [Float64Array.of(2, 0, 0, 5), Float64Array.of(6, 0, 1, 5)];
  expect(profilePoints(values, best, false).join(" ")).toBe("1,0.25 1,0.5 3,0.75");
});

test("the line for gain is drawn over that of the exact search, and is thinner", async () => {
  const svg = (await filesOf(tableOf(TIMES), { size: 2 }))["selection-size.svg"];
  const widths = Array.from(svg.matchAll(/mark-line role-mark.*?stroke-width="([\d.]+)"/g), ([, width]) =>
    Number(width),
  );
  expect(widths).toEqual([7, 2, 1]);
});

describe("a schedule", () => {
  // Each solver is quick on half of the instances, and fails on the others.
  const HALVES = [0, 1].map((half) => Array.from({ length: 8 }, (_, i) => (i % 2 === half ? 1 : 100)));

  test("is drawn as a time line, and in the cactus plot at the times that its slices finish", async () => {
    const report = await reportOn(tableOf(HALVES), { cores: 1 });
    const [[first]] = report.selection.schedule;
    const [line] = /(?<=core 1 +)A+B+$/m.exec(selectionSummary(report).join("\n"));
    expect(line.indexOf("B") / line.length).toBeCloseTo(first.seconds / 10, 1);
    const { values } = curvesOf(report).find(({ label }) => label.includes("schedule"));
    expect(new Set(values)).toEqual(new Set([1, first.seconds + 1]));
    const files = await filesOf(tableOf(HALVES), { cores: 1 });
    expect(files["selection.html"]).toContain(files["selection-schedule.svg"]);
  });

  test("is said to be no better than one solver a core when it is not", async () => {
    const warningsOn = async (cores) => heldOutWarnings(await reportOn(tableOf(HALVES), { cores, folds: 2 }));
    expect([await warningsOn(1), await warningsOn(2)]).toEqual([[], [expect.stringContaining("--size 2")]]);
  });
});

test("what is lost without a member is in the score's unit", async () => {
  const table = tableOf([
    [1, 9],
    [4, 1],
  ]);
  const { rows } = await reportOn(table, { size: 2, score: "geomean" });
  expect(rows.map((row) => [row.algorithm, row.mean, row.lost_without])).toEqual([
    ["a1", expect.closeTo(2, 12), expect.closeTo(2, 12)],
    ["a0", expect.closeTo(3, 12), expect.closeTo(1, 12)],
  ]);
});

test("the user is told when gain does better on held-out instances, and only then", async () => {
  // On the first two instances the specialists a0 and a1 are the best pair, but they fail on the others.
  const table = tableOf([
    [1, 9, 100, 100],
    [9, 1, 100, 100],
    [4, 4, 4, 4],
    [8, 8, 1, 5],
  ]);
  const report = await reportOn(table, { size: 2, folds: [0, 0, 1, 1] });
  expect(report.selection.cross_validation).toMatchObject({ score: 52, gain: 4, single_best: 6 });
  expect(heldOutWarnings(report)).toEqual([
    expect.stringContaining("gain does better than exact"),
    expect.stringContaining("the best single does better than exact"),
  ]);
  const steady = await reportOn(tableOf(TIMES.map((times) => [...times, ...times])), {
    size: 2,
    folds: [0, 0, 0, 0, 1, 1, 1, 1],
  });
  expect(heldOutWarnings(steady)).toEqual([]);
  expect(selectionSummary(steady).join("\n")).toMatch(/a0 +50.75000 +4 +[\d.]+ +4 +2\n.*in-sample .* 6\n/s);
});

test.each([
  ["times", {}, TIMES, ["cactus", "profile"]],
  [
    "costs",
    { cutoff: undefined, failed: undefined, words: { algorithm: "a", instance: "i", measure: "cost" } },
    TIMES,
    ["profile"],
  ],
  [
    "negative values",
    {},
    [
      [-1, 2],
      [2, 1],
    ],
    [],
  ],
  [
    "zeros",
    {},
    [
      [0, 0],
      [0, 0],
    ],
    ["cactus", "profile"],
  ],
  ["only failures", {}, [[100], [100]], ["cactus", "profile"]],
  [
    "extreme values",
    {},
    [
      [1e-300, 1e100],
      [1e100, 1e-300],
    ],
    ["cactus", "profile"],
  ],
])("the figures of %s", async (_, more, columns, expected) => {
  const vegaWarns = vi.spyOn(console, "warn");
  const files = await filesOf(tableOf(columns, more), { size: 2 });
  expect(vegaWarns.mock.calls).toEqual([]);
  expect(["cactus", "profile"].filter((name) => files[`selection-${name}.svg`] !== null)).toEqual(expected);
  expect(Object.values(files).join()).not.toMatch(/NaN|Infinity|undefined/);
});

test("every figure, and the page, says when the pool is not the paper's", async () => {
  const table = tableOf(TIMES, { suite: "generated", madeWith: { exponent: 4 } });
  const files = Object.entries(await filesOf(table, { size: 2 }));
  for (const [, text] of files.filter(([name, text]) => text && /svg|html/.test(name))) {
    expect(text).toMatch(/Evaluated with --exponent 4.*Generated stand-in/s);
  }
});

test("the page gives the answer, then what is in doubt, then the evidence, and says each thing once", async () => {
  const table = tableOf(TIMES, {
    questions: [{ text: "Is 1,200 a thousand?", choices: [{ text: "No", options: ["--decimal", "comma"] }] }],
    warnings: ["filled some gaps"],
    readAs: { rows: "instances", ignored: ["notes", "host"], excluded: ["host"] },
  });
  const [, page] = (await filesOf(table, { size: 2 }))["selection.html"].split("<main>");
  const places = ["<b>a0</b> and <b>a1</b>", "1,200", "filled", "<table"].map((text) => page.indexOf(text));
  expect([-1, ...places]).toEqual([...new Set([-1, ...places])].sort((a, b) => a - b));
  expect([page.match(/notes/g).length, page.match(/host/g).length]).toEqual([1, 1]);
  expect(page).toMatch(/proved optimal[^.]* as read/);
  expect(page).toContain("5 of 12");
  expect(/<details.*<.details>/s.exec(page)[0].match(/a\d(?=<)/g)).toEqual(["a2", "a0", "a1"]);
});

test("an algorithm neither solves nor is best on an instance that it was never run on", async () => {
  const words = { algorithm: "model", instance: "task", measure: "error" };
  const report = await reportOn(tableOf(TIMES, { cutoff: undefined, words }), { size: 2 });
  const [header, ...rows] = memberTable(report, String);
  expect(rows.map((row) => row[header.indexOf("best on")])).toEqual(["2", "1"]);
  const { "selection.html": page } = await filesOf(report.table, { size: 2 });
  expect(page + selectionSummary(report)).not.toMatch(/solve[sd]/i);
});

test.for([{ size: 3 }, { cores: 2 }])(
  "in Chromium the page of %j fits a phone and shows names as text",
  async (goal, context) => {
    const algorithms = Array.from(
      { length: 70 },
      (_, a) => `<i>&${"W".repeat(100)}${a}${"w".repeat(100)}</svg>`,
    );
    const options = { ...goal, folds: 2, seed: 1, timeLimit: 0.1, out: scratch() };
    const { results: report, contents } = await studySelection(
      tableOf(noise(70, 40), { algorithms }),
      options,
      TYPED,
    );
    const folder = scratch({ "page.html": contents["selection.html"] });
    const { page, requests, complaints } = await openPage(context, `${pathToFileURL(folder)}/page.html`);

    expect([requests.length, complaints]).toEqual([1, []]);
    expect(await page.locator(".answer b").allTextContents()).toEqual(report.selection.members.slice(0, 8));
    expect([await page.locator("i").count(), await page.locator("figure > svg").count()]).toEqual([0, 4]);
    await page.click("summary");
    for (const width of [320, 1280]) {
      await page.setViewportSize({ width, height: 800 });
      const overflows = await page.$$eval("html, .scroll", (all) =>
        all.map((e) => e.scrollWidth - e.clientWidth),
      );
      expect(overflows, `at ${width} pixels`).toEqual([0, 0, 0, 0, 0]);
    }
    const isCut = (text) =>
      text.getBoundingClientRect().right > text.ownerSVGElement.getBoundingClientRect().right;
    expect(await page.evaluate(`[...document.querySelectorAll("text")].filter(${isCut}).length`)).toBe(0);
  },
);
