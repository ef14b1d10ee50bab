import { readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { Refusal } from "../../src/engine/queue/job.js";
import { findShards } from "../../src/engine/shards.js";
import { inLanes } from "../../src/engine/work.js";
import { jobOf, workerFor } from "../../src/runs/jobs.js";
import { planRuns } from "../../src/runs/plan.js";
import { mergeShards, RUNS } from "../../src/runs/run.js";
import { Runner } from "../../src/runs/runner.js";
import { readCsv, scratch } from "../support/cli.js";
import { experimentIn, LAST, runIn } from "./support.js";

const FILES = { "in/a": "1", "in/b": "2", "in/c": "3", "secret.sh": 'echo "$(cat "$1")0"' };
const ALGORITHMS = { cat: "cat {instance}", ten: "sh secret.sh {instance}" };
const VALUES = ["1", "10", "2", "20", "3", "30"];

const merge = (paths, out) => mergeShards(findShards(paths).files, { out, warn: () => {} });

async function shard(index, files = FILES) {
  const folder = scratch(files);
  const { executed } = await runIn(folder, ALGORITHMS, { ...LAST, shard: { index, count: 2 } });
  expect(executed).toBe(3);
  return join(folder, "out");
}

test("shards from different folders merge, with their output, and a later run reuses them", async () => {
  const shards = [await shard(1), await shard(2)];
  expect(readdirSync(join(shards[0], "run-output"))).toEqual(["cat", "ten"]);
  const folder = scratch(FILES);
  await merge(shards, join(folder, "out"));
  expect(readCsv(folder, "out/runs.csv").map(({ value }) => value)).toEqual(VALUES);
  expect(readdirSync(join(folder, "out/run-output/ten"))).toHaveLength(3);
  expect(await runIn(folder, ALGORITHMS, LAST)).toMatchObject({ executed: 0, reused: 6 });

  const other = await shard(2, { ...FILES, "in/a": "9" });
  await expect(merge([shards[0], other], scratch())).rejects.toThrow("the instance a differs");
});

test("says how the plans of two shards differ", async () => {
  async function plan(files, settings) {
    const experiment = experimentIn(scratch({ ...FILES, ...files }), ALGORITHMS, settings);
    return (await planRuns(new Runner(experiment, "out", () => {}))).plan;
  }
  const others = await Promise.all([
    plan(),
    plan({ "secret.sh": "echo 1" }),
    plan({}, { cutoff: 50 }),
    plan({ "in/d": "" }),
    plan({}, { check: "true" }),
  ]);
  expect(others.map((other) => RUNS.mismatch(other, others[0]))).toEqual([
    undefined,
    "secret.sh, in the command of ten, differs",
    "its --cutoff is 50, not unset",
    "it has other instances",
    "its --check is true, not unset",
  ]);
});

/** Runs the experiment with a worker in `home`, and gives it each job as the queue would. */
async function withWorker(home, algorithms = ALGORITHMS, alter = (job) => job, its = {}, ours = {}) {
  const worker = workerFor(experimentIn(home, algorithms, { ...LAST, ...its }), {
    out: join(home, "out"),
    threads: 1,
    warn: () => {},
  });
  const sent = [];
  const remote = (plan) =>
    inLanes(1, (run, signal) => {
      sent.push(JSON.stringify({ key: run.key, name: run.name, data: jobOf(plan, run) }));
      const job = JSON.parse(sent.at(-1));
      return worker.perform({ ...job, data: alter(job.data) }, signal);
    });
  return {
    ...(await runIn(scratch(FILES), ALGORITHMS, { ...LAST, ...ours, remote }).finally(worker.close)),
    sent,
  };
}

test("a worker does jobs that hold no part of a command", async () => {
  const { column, sent } = await withWorker(scratch(FILES));
  expect(column("value")).toEqual(VALUES);
  expect(sent.join()).not.toMatch(/secret|\bsh\b|\{instance\}/);
});

test.each([
  [{ "in/a": "7" }, ALGORITHMS, "the worker's instance a differs"],
  [{}, { ...ALGORITHMS, cat: "cat -u {instance}" }, "the worker's command for cat differs"],
  [{}, { ten: ALGORITHMS.ten }, "the worker's experiment has no algorithm cat"],
])("a worker with %j and %j refuses", async (files, algorithms, cause) => {
  await expect(withWorker(scratch({ ...FILES, ...files }), algorithms)).rejects.toEqual(new Refusal(cause));
});

test("a worker refuses a file that changed after it started, and a seed that is no number", async () => {
  const home = scratch(FILES);
  const edit = (job) => {
    if (job.instance === "b") writeFileSync(join(home, "secret.sh"), "echo 1");
    return job;
  };
  await expect(withWorker(home, ALGORITHMS, edit)).rejects.toThrow("the worker's secret.sh differs");
  await expect(withWorker(scratch(FILES), ALGORITHMS, (job) => ({ ...job, seed: "x" }))).rejects.toThrow(
    Refusal,
  );
});

test("a worker does not start if a shell would read one of its instances' names as code", () => {
  const home = scratch({ "in/$(x)": "" });
  const experiment = experimentIn(home, { a: "sh -c 'cat {instance}'" });
  expect(() => workerFor(experiment, { out: join(home, "out"), threads: 1, warn: () => {} })).toThrow(
    /as code/,
  );
});

test("a shard's --fresh forgets only its own runs", async () => {
  const folder = scratch(FILES);
  const part = (index, fresh) => runIn(folder, ALGORITHMS, { ...LAST, shard: { index, count: 2 }, fresh });
  await part(1);
  await part(2);
  expect(await part(1, true)).toMatchObject({ executed: 3 });
  expect(await part(2)).toMatchObject({ executed: 0 });
  expect(readdirSync(join(folder, "out/run-output/ten"))).toHaveLength(3);
});

test("merge finds each shard once in a folder that links to itself", async () => {
  const shards = [await shard(1), await shard(2)];
  for (const name of ["self", "again"]) symlinkSync(".", join(shards[0], name));
  symlinkSync("nowhere", join(shards[0], "broken"));
  expect(await merge(shards, scratch())).toMatchObject({ reused: 6 });
});

test("two runs in one folder both keep their records, and --fresh waits its turn", async () => {
  const folder = scratch({ "in/a": "" });
  const slow = { slow: "sh -c 'touch $1.started; until [ -e $1.go ]; do sleep 0.01; done' {instance} ''" };
  const first = runIn(folder, slow);
  await vi.waitFor(() => expect(readdirSync(folder)).toContain(".started"), 15_000);
  await expect(runIn(folder, { quick: "true" }, { fresh: true })).rejects.toThrow(/another `run`/);
  expect((await runIn(folder, { quick: "true {instance}" })).warnings).toEqual([
    expect.stringMatching(/another `run`/),
  ]);
  writeFileSync(join(folder, ".go"), "");
  await first;
  expect(await runIn(folder, { slow: slow.slow, quick: "true {instance}" })).toMatchObject({ executed: 0 });
});

test("a worker checks with its own checker, and refuses a job that needs another", async () => {
  const check = "grep -q 0 {output}";
  const { column } = await withWorker(scratch(FILES), ALGORITHMS, undefined, { check }, { check });
  expect(column("status").join()).toBe("wrong,ok,wrong,ok,wrong,ok");
  await expect(withWorker(scratch(FILES), ALGORITHMS, undefined, {}, { check })).rejects.toThrow(/--check/);
});
