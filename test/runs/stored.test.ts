// test/stored/run-v1 was written by the first release of `run`. Never edit it: every later release must open it.
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageFile } from "../../src/core/package.js";
import { findShards } from "../../src/engine/shards.js";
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
