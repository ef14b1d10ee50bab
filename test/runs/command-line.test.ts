import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readCsv, run, scratch, start } from "../support/cli.js";
import { startRedis } from "../support/redis.js";

/** Algorithm k prints the kth number of an instance, and fails where that is missing. */
const FILES = {
  "e/in/1": "1 9 4",
  "e/in/2": "9 1 4",
  "e/in/3": "2 - 4",
  "e/e.yaml":
    "instances: in\nalgorithms:\n  c{k}: cut -d ' ' -f {k} {instance}\nvary: {k: [1, 2, 3]}\nvalue: last\nminimise: true",
};

const json = async (cwd, ...args) => JSON.parse((await run([...args, "--json"], { cwd })).stdout);

test("the studies read a run's folder with no further option, and evaluate nothing", async () => {
  const cwd = scratch(FILES);
  // The cutoff is in seconds, so it has no bearing on values above it.
  const ran = await json(
    cwd,
    "run",
    "--experiment",
    "e/e.yaml",
    "--cutoff",
    "8",
    "--ok-exit",
    "0",
    "--ok-exit",
    "9",
  );
  expect(ran).toMatchObject({ executed: 9, reused: 0, cutoff: 8, statuses: { ok: 8, no_value: 1 } });
  expect(ran.algorithms.map(({ name, solved }) => `${name} ${solved}`)).toEqual(["c1 3", "c2 2", "c3 3"]);
  expect(ran.algorithms[0].score).toBe(4);

  await json(cwd, "select", "--size", "2");
  expect(JSON.parse(readFileSync(join(cwd, "results/ensemble.json"), "utf8")).members).toEqual(["c1", "c2"]);
});

test("select costs every kind of failure, and repeats a conflict in its warning and its page", async () => {
  const cwd = scratch({ "in/1": "", "in/2": "" });
  const says = { yes: "s A 3", no: "s B 4", shy: "1", liar: "s C 1" };
  const flags = Object.entries(says).flatMap(([name, text]) => ["--algorithm", `${name}=echo ${text}`]);
  const judged = ["--answer", "^s (.)", "--check", "grep -v C {output}", "--value", "last", "--minimise"];
  await run(["run", "in", ...flags, ...judged], { cwd });
  const { stdout, stderr } = await run(["select", "--size", "1", "--cutoff", "2", "--json"], { cwd });
  // Under a cutoff of 2, the printed times 3 and 4 are failures too, and each costs 20.
  expect(JSON.parse(stdout)).toMatchObject({ score: 20, oracle: 20 });
  expect(stderr).toMatch(/yes.*no.*conflict/);
  expect(await json(cwd, "select", "--size", "1", "--cutoff", "10")).toMatchObject({
    members: ["yes"],
    score: 3,
  });
  expect(readFileSync(join(cwd, "results/selection.html"), "utf8")).toContain("conflict");
});

test("flags add their algorithms after the file's, and their batches last, in any spelling of the direction", async () => {
  const flags = [
    "--batch",
    "echo b 1",
    "--maximize",
    "--algorithm",
    "a=echo 2",
    "--ok-exit",
    "0,3",
    "--ok-exit",
    "4",
  ];
  const cwd = scratch(FILES);
  const ran = await json(cwd, "run", ...flags, "--experiment", "e/e.yaml");
  expect(ran).toMatchObject({ minimise: false, ok_exit: [0, 3, 4] });
  expect(
    readCsv(cwd, "results/runs.csv")
      .slice(0, 5)
      .map(({ algorithm }) => algorithm)
      .join(),
  ).toBe("c1,c2,c3,a,b");
});

test("a mistake exits 2 before any file is written", async () => {
  const cwd = scratch(FILES);
  const { status, stderr } = await run(["run", "e/in", "--algorithm", "cat {instance}"], { cwd });
  expect([status, stderr]).toEqual([2, 'error: "cat {instance}" should be NAME=COMMAND\n']);
  expect(existsSync(join(cwd, "results"))).toBe(false);
});

test("a worker in another folder does the runs of a queue", async (context) => {
  const { url } = await startRedis(context);
  const args = ["--experiment", "e/e.yaml", "--redis", url];
  const worker = start(["worker", ...args], { cwd: scratch(FILES) });
  context.onTestFinished(() => void worker.child.kill());
  const cwd = scratch(FILES);
  expect(await json(cwd, "run", ...args)).toMatchObject({ executed: 9 });
  expect(
    readCsv(cwd, "results/runs.csv")
      .map(({ value }) => value)
      .join(),
  ).toBe("1,9,4,9,1,4,2,,4");
});
