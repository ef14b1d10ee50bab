import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readCsv, run, scratch } from "../support/cli.js";
import { casePath, realData } from "../support/data.js";
import { readContent } from "../support/tables.js";

const TRAP = ["analyse", "--matrix", casePath("greedy-trap.csv")];
const INSTANCES = { "in/=p.txt": "3\n10\n6\n5\n4\n", "in/007.txt": "2\n10\n7\n7\n" };

test("forgetting --minimise is pointed out, and either spelling settles it", async () => {
  const forgot = await run(TRAP);
  expect(forgot.stdout).toContain("--minimise");
  expect(forgot.stdout).toContain("higher is better");
  expect(await run([...TRAP, "--minimize"])).toMatchObject({
    stderr: "",
    stdout: expect.stringContaining("lower is better"),
  });
});

test.each([
  ["forgetting --matrix", ["analyse", "--minimise"], "name it with --matrix"],
  ["mistyping the path", ["analyse", "--matrix", "tmies.csv"], "tmies.csv: no such file"],
  ["asking for both directions", [...TRAP, "--minimise", "--maximise"], "not both"],
  ["asking for a suite too", [...TRAP, "--minimise", "--suite", "paper"], "does not hold the paper suite"],
  ["giving the cutoff a unit", [...TRAP, "--cutoff", "100s"], "a number above 0"],
])("%s gets one line and status 2", async (_, args, message) => {
  const { status, stderr } = await run(args);
  expect([status, stderr.trim().split("\n")]).toEqual([2, [expect.stringContaining(message)]]);
});

test("a table may come on standard input", async () => {
  const { stdout } = await run(["analyse", "--matrix", "-"], {
    input: readFileSync(casePath("greedy-trap.csv")),
  });
  expect(stdout).toContain("3 algorithms on 4 instances");
});

test("what evaluate wrote is read back, in either format, to the same result", async () => {
  const pools = [];
  for (const format of ["csv", "npy"]) {
    const cwd = scratch(INSTANCES);
    await run(["evaluate", "in", "--length", "1", "--format", format], { cwd });
    expect(await run(["analyse"], { cwd })).toMatchObject({
      stderr: "",
      stdout: expect.stringContaining("9 heuristics on 2 instances"),
    });
    pools.push(readCsv(cwd, "results", "pool.csv"));
  }
  expect(pools[0]).toEqual(pools[1]);
});

test("analysing a shard points to merge", async () => {
  const cwd = scratch(INSTANCES);
  await run(["evaluate", "in", "--length", "1", "--shard", "1/2"], { cwd });
  for (const args of [[], ["--matrix", "results/shard-1-of-2.scores"]]) {
    expect(await run(["analyse", ...args], { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("merge"),
    });
  }
});

test("with no matrix it evaluates first, once, and labels the stand-ins even in a copy", async () => {
  const { cwd, stderr, stdout } = await run(["analyse"]);
  expect(stderr).toContain("evaluating first");
  expect(stdout).toContain("not the paper's");
  expect(await run(["analyse"], { cwd })).toMatchObject({ stderr: "", stdout });
  const copy = await readContent(readFileSync(join(cwd, "results", "fitness.csv")));
  expect(copy.suite).toBe("generated");

  const other = await run(["analyse", "--suite", "paper"], { cwd });
  expect([other.stdout, existsSync(join(cwd, "results", "fitness.csv"))]).toEqual(["", true]);
  expect(other.stderr).toContain("data fetch");
});

test("a pool that is not the paper's is named in the summary and the manifest", async () => {
  const cwd = scratch(INSTANCES);
  await run(["evaluate", "in", "--length", "1", "--exponent", "4"], { cwd });
  expect((await run(["analyse"], { cwd })).stdout).toContain("evaluated with --length 1 --exponent 4");
  const manifest = JSON.parse(readFileSync(join(cwd, "results", "analyse.json"), "utf8"));
  expect([manifest.evaluated_with, manifest.read_as]).toEqual([{ length: 1, exponent: 4 }, undefined]);
});

test("a kept matrix of stand-ins says how to switch, once the published instances are at hand", async (context) => {
  const env = { ENSEMBLE_BPP_DATA: realData(context, ".") };
  const cwd = scratch({ "results/fitness.csv": "instance,best1\ngen-a,1\ngen-b,1\n" });
  expect((await run(["analyse"], { cwd })).stderr).toBe("");
  expect((await run(["analyse"], { cwd, env })).stderr).toContain("to switch, give --suite paper");
});
