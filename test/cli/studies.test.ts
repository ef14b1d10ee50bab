import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { runProgram } from "../../src/cli/program.js";
import { readCsv, scratch } from "../support/cli.js";

const TIMES = `instance,fast,wide,"<b>&slow</b>",=copy,constructor
p,0,5,9,0,7
q,1,5,9,1,7
r,8,-2,9,8,7
s,8,3,9,8,7
t,2,5,1,2,7
u,2,5,9,2,7
`;

const printed = vi.hoisted(() => ({ stdout: "", stderr: "" }));

vi.mock("../../src/cli/print.js", async (original) => ({
  ...(await original()),
  finish({ json: asJson }, { summary, json }) {
    printed.stdout = asJson ? JSON.stringify(json) : summary.join("\n");
  },
}));

/** Runs a command on a table in this process, where Vega is loaded only once. The results go to `results`. */
async function study(command, flags = [], files = {}) {
  const cwd = scratch({ "t.csv": TIMES, ...files });
  Object.assign(printed, { stdout: "", stderr: "" });
  const spies = [
    vi.spyOn(console, "error").mockImplementation((line) => (printed.stderr += `${line}\n`)),
    vi.spyOn(process.stderr, "write").mockImplementation((text) => (printed.stderr += text)),
  ];
  const args = ["--matrix", "t.csv", "--out", "results", "--minimise", "--measure", "cost", ...flags];
  await runProgram([command, ...args.map((arg) => (/\.csv$|^results$/.test(arg) ? join(cwd, arg) : arg))]);
  const status = process.exitCode ?? 0;
  process.exitCode = undefined;
  for (const spy of spies) spy.mockRestore();
  const read = (name) => readFileSync(join(cwd, "results", name), "utf8");
  return { ...printed, status, cwd, read, rows: (name) => readCsv(cwd, "results", name) };
}

describe.each([["analyse"], ["compare"], ["construct", "--metric", "all"]])("%s", (command, ...flags) => {
  test.each([
    ["zeros, negatives and odd names", TIMES],
    ["one value everywhere", "instance,a,b\np,0,0\nq,0,0\n"],
    ["long names and large values", `instance,${"a".repeat(99)},b\np,1e40,-1e40\nq,1e-40,3\n`],
  ])("gives clean files and a narrow summary for %s", async (_, table) => {
    const { status, stdout, stderr, cwd, read } = await study(command, flags, { "t.csv": table });
    expect(stderr.replace(/^warning: .*\n/gm, "")).toBe("");
    expect(status).toBe(0);
    expect(stdout.split("\n").filter((line) => line.length > 80)).toEqual([]);
    const names = readdirSync(join(cwd, "results"));
    for (const text of [stdout, ...names.map(read)]) expect(text).not.toMatch(/NaN|Infinity|undefined/);
    for (const svg of names.filter((name) => name.endsWith(".svg")).map(read)) {
      expect(svg).not.toContain("<b>");
      expect(svg).not.toMatch(/heuristic|Ensemble fitness|test fitness/i);
    }
    expect(JSON.parse(read(`${command}.json`))).toMatchObject({
      command,
      suite: "custom",
      options: { minimise: true },
    });
  });
});

test("analyse counts wins, with and without a tolerance", async () => {
  const wins = async (...flags) =>
    (await study("analyse", flags)).rows("pool.csv").map((row) => Number(row.wins));
  expect(await wins()).toEqual([3, 2, 1, 3, 0]);
  expect(await wins("--tolerance", "1")).toEqual([4, 2, 1, 4, 0]);
});

test("compare takes sizes in any order", async () => {
  const { rows, read } = await study("compare", ["--sizes", "4,2"]);
  expect(rows("comparison.csv").map((row) => [row.size, Number(row.elite_fitness)])).toEqual([
    ["2", 1],
    ["4", 1],
  ]);
  expect(read("fig2.svg")).toContain("Ensemble cost (lower is better)");
});

test("construct fits its sizes to the pool, marks gain, and says why relative is left out", async () => {
  const { stdout, stderr, rows, read } = await study("construct", ["--metric", "all", "--json"]);
  expect(stderr).toMatch(/leaving out the metric relative/);
  expect(JSON.parse(stdout).construction).toHaveLength(7 * 4);
  expect(read("fig7.svg")).toContain("gain (beyond the paper)");
  const gain = rows("ensembles.csv").filter((row) => row.metric === "gain");
  expect(gain.map((row) => row.heuristic)).toEqual(["fast", "wide", "<b>&slow</b>", "'=copy", "constructor"]);
});

test("construct judges wins by --oracle", async () => {
  const second = async (...args) => (await study("construct", ...args)).rows("ensembles.csv")[1].heuristic;
  expect(await second()).toBe("wide");
  // Only the third algorithm reaches any of these.
  const oracle = "instance,value\np,-9\nq,-9\nr,-9\ns,-9\nt,1\nu,-9\n";
  expect(await second(["--oracle", "o.csv"], { "o.csv": oracle })).toBe("<b>&slow</b>");
});

test.each([
  ["a mistyped metric", "construct", ["--metric", "disagre"], /Expected one of ochiai, disagree/],
  ["a percentage for a share", "construct", ["--train", "50"], /such as 0\.5 for 50%/],
  [
    "a share that leaves nothing to test",
    "construct",
    ["--train", "0.99"],
    /none of 6 instances to test on.*--train/,
  ],
  ["a size above the pool", "construct", ["--max-size", "6"], /--max-size.* 6.* 5/],
  ["a size above the pool", "compare", ["--sizes", "2,9"], /--sizes.* 9.* 5/],
  ["a size of 0", "compare", ["--sizes", "0"], /whole number from 2/],
  ["one repeat", "compare", ["--repeats", "1"], /whole number from 2/],
  ["two kinds of near win", "analyse", ["--tolerance", "1", "--decimals", "2"], /cannot be used with/],
  ["a geometric mean of negative values", "compare", ["--score", "geomean"], /has -2 on "r".*--shift/],
  ["a negative tolerance", "analyse", ["--tolerance", "-1"], /0 or more/],
  ["relative with a best value of 0", "construct", ["--metric", "relative"], /is 0 on "p"/],
  ["a missing oracle file", "construct", ["--oracle", "none.csv"], /none\.csv: no such file/],
  ["a file for the output folder", "analyse", ["--out", "t.csv"], /cannot write/],
])("%s gets one line from %s", async (_, command, flags, message) => {
  const { status, stdout, stderr } = await study(command, flags);
  expect([status, stdout, stderr.trimEnd().split("\n").length]).toEqual([2, "", 1]);
  expect(stderr).toMatch(message);
});

test.each(["compare", "construct"])("%s refuses a pool of one", async (command) => {
  const { status, stderr } = await study(command, [], { "t.csv": "instance,a\np,1\nq,2\n" });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/two/)]);
});

// With a cutoff of 10, a solves p and q, b solves p and r, and c solves p alone. Nothing solves s.
const RUNS = {
  "t.csv":
    "instance,a,b,c\np,1,1.04,4\nq,1,timeout,timeout\nr,timeout,4,timeout\ns,timeout,timeout,timeout\n",
};
const TIMED = ["--cutoff", "10"];

test("analyse gives solved counts, the score in its own unit, and wins at so many decimals", async () => {
  const { stdout, rows, read } = await study(
    "analyse",
    [...TIMED, "--score", "geomean", "--decimals", "1"],
    RUNS,
  );
  expect(rows("pool.csv").map((row) => [row.solved, row.wins])).toEqual([
    ["2", "3"],
    ["2", "3"],
    ["1", "1"],
  ]);
  // These are the fourth roots of 1 × 1 × 4 × 100 and of 1 × 1 × 100 × 100.
  expect(stdout).toMatch(/Oracle 4\.472; best single 10\.000 \(a\)\nSolved, of 4: oracle 3; best single 2/);
  expect(stdout).toMatch(/Score: geometric mean .*cost.*\nWins are judged at 1 decimal\./);
  expect(JSON.parse(read("analyse.json"))).toMatchObject({
    options: { score: "geomean", decimals: 1, cutoff: 10 },
    read_as: { rows: "instances" },
  });
});

test.each([
  ["compare", /\n +3 .* 3 +3\n/],
  ["construct", /1 +a .* 2 solved\n +2 +b .* 3 solved/],
])(
  "%s counts what is solved, says how it drew, and warns if repeats may have cost random",
  async (command, solved) => {
    const repeated = await study(command, TIMED, RUNS);
    expect(repeated.stdout).toContain("drawn with replacement");
    expect(repeated.stderr).toMatch(/(2 draws from 3 give about 1\.7|3 draws.* 2\.1) different.*--distinct/);
    const { stdout, stderr, read } = await study(command, [...TIMED, "--distinct"], RUNS);
    expect(stdout).toMatch(solved);
    expect(stdout).toContain("drawn without replacement");
    expect([stderr, JSON.parse(read(`${command}.json`)).options.distinct]).toEqual(["", true]);
  },
);

test("construct warns of known values that the pool beats, or never reaches", async () => {
  const known = (value) => ({
    "o.csv": `instance,value\n${[..."pqrstu"].map((name) => `${name},${value}\n`).join("")}`,
  });
  const warnings = async (value) => (await study("construct", ["--oracle", "o.csv"], known(value))).stderr;
  expect(await warnings(1)).toMatch(/the pool beats 2 of/);
  expect(await warnings(-9)).toMatch(/nothing reaches any/);
});
