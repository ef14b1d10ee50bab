// These folders of test/stored were written by the releases that brought their formats. Never edit them: every
// later release must open them.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageFile } from "../../src/core/package.js";
import { findShards } from "../../src/engine/shards.js";
import { run, solve } from "../../src/index.js";
import { readTable } from "../../src/matrix/read.js";
import { mergeShards, runExperiment } from "../../src/runs/run.js";
import { readCsv, scratch } from "../support/cli.js";
import { experimentFrom } from "./support.js";

const STORED = packageFile("test/stored/run-v1");
const RESULTS = "first 3,second timeout,x 3,y crash,first 5,second timeout,x 5,y crash";
const quiet = { warn: () => {}, diagnosed: () => {} };

const resultsIn = (folder) =>
  readCsv(folder, "runs.csv")
    .map(({ algorithm, status, value }) => `${algorithm} ${value || status}`)
    .join();

test("version 1 records are all reused, and give the same table", async () => {
  const folder = scratch();
  cpSync(STORED, folder, { recursive: true });
  const experiment = experimentFrom(join(folder, "experiment.yaml"));
  const out = join(folder, "folder");
  expect(await runExperiment(experiment, { ...quiet, out, threads: 1 })).toMatchObject({
    executed: 0,
    reused: 6,
  });
  expect(resultsIn(out)).toBe(RESULTS);
  const [header, ...rows] = readFileSync(join(STORED, "folder/runs.csv"), "utf8").trim().split("\n");
  const widened = [`${header},cpu_seconds,peak_mb,answer`, ...rows.map((row) => `${row},,,`), ""];
  expect(readFileSync(join(out, "runs.csv"), "utf8")).toBe(widened.join("\n"));
});

test("version 1 shards merge", async () => {
  const out = scratch();
  await mergeShards(findShards([join(STORED, "shards")]).files, { ...quiet, out });
  expect(resultsIn(out)).toBe(RESULTS);
});

test("a version 1 folder is read as a table, with its direction", async () => {
  const table = await readTable(join(STORED, "folder"));
  expect(table).toMatchObject({
    algorithms: ["first", "second", "x", "y"],
    instances: ["a", "b"],
    minimise: true,
  });
  expect([...table.values.subarray(0, 2)]).toEqual([3, 5]);
});

test("version 2 records are all reused, with their answers, checks and costs", async () => {
  const folder = scratch();
  cpSync(packageFile("test/stored/run-v2"), folder, { recursive: true });
  const [out, table] = [join(folder, "results"), readFileSync(join(folder, "results/runs.csv"), "utf8")];
  const report = await run([], { experiment: join(folder, "experiment.yaml"), out, warn: () => {} });
  expect(report).toMatchObject({ executed: 0, statuses: { ok: 4, wrong: 2, timeout: 2 } });
  expect(readFileSync(join(out, "runs.csv"), "utf8")).toBe(table);
});

test("a version 1 portfolio solves with its schedule", async () => {
  const portfolio = packageFile("test/stored/portfolio-v1/results/portfolio.yaml");
  const solution = await solve(packageFile("test/stored/run-v2/in/b"), { portfolio });
  expect(solution).toMatchObject({ winner: "b-only", exit_code: 10, output: "s b\n" });
});
