import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { parse } from "yaml";
import { solve } from "../../src/index.js";
import { BINARY, run, scratch, start } from "../support/cli.js";
import { FAMILY, isAlive, pidsIn } from "./support.js";

const PATIENCE = { timeout: 15_000 };
const instance = join(scratch({ x: "7\n" }), "x");
const solved = (algorithms, options) => solve(instance, { algorithms, warn: () => {}, ...options });
const statuses = ({ runs }) => Object.fromEntries(runs.map(({ algorithm, status }) => [algorithm, status]));

test("the first success wins, and not a member that crashes, gives up or fails its check", async () => {
  const algorithms = {
    crash: "sh -c 'echo s 7; exit 1'",
    shy: "echo unknown",
    liar: "echo s 8",
    right: "sh -c 'echo s 7; exit 10'",
    slow: "sh -c 'echo s 7; sleep 60'",
  };
  // All but the last take turns on one core, so their order does not depend on the machine's load.
  const solution = await solved(algorithms, {
    schedule: [["crash", "shy", "liar", "right"].map((algorithm) => ({ algorithm, seconds: 60 }))],
    okExit: [0, 10],
    answer: "^s (.)",
    check: "grep -qf {instance} {output}",
  });
  expect(solution).toMatchObject({ winner: "right", exit_code: 10, output: "s 7\n", answer: "7" });
  expect(statuses(solution)).toEqual({ crash: "crash", shy: "no_answer", liar: "wrong", right: "ok" });
});

test("with no winner it shows why each member failed, and its advice works", async () => {
  const members = ["--algorithm", "a=sh -c 'echo my reason >&2; exit 10' {instance}"];
  const { status, stdout, stderr } = await run(["solve", instance, ...members]);
  expect([status, stdout, stderr]).toEqual([124, "", expect.stringContaining("my reason")]);
  const advice = /--ok-exit [\d,]+/.exec(stderr)[0].split(" ");
  expect(await run(["solve", instance, ...members, ...advice])).toMatchObject({ status: 10 });
});

test("a core takes its slices in order, and moves on at once from a failure", async () => {
  const algorithms = { slow: "sleep 60", crash: "false", told: "echo {cutoff}", never: "true" };
  const schedule = [
    Object.entries({ slow: 0.1, crash: 600, told: 30, never: 9 }).map(([algorithm, seconds]) => ({
      algorithm,
      seconds,
    })),
  ];
  const solution = await solved(algorithms, { schedule, cutoff: 1000 });
  expect(solution.runs.map(({ status }) => status)).toEqual(["timeout", "crash", "ok"]);
  expect(solution.output).toBe("30\n");
  expect(await solved(algorithms, { schedule, cutoff: 0.05 })).toMatchObject({
    winner: null,
    exit_code: 124,
    output: "",
  });
});

test("with printed values all members run, and the best wins", async () => {
  const algorithms = {
    quick: "echo 5",
    tied: "sh -c 'sleep 0.1; echo is 9'",
    high: "echo 9",
    endless: "sh -c 'echo 2; sleep 60'",
  };
  const options = { value: "last", cutoff: 2, anytime: true };
  expect(await solved(algorithms, { ...options, minimise: true })).toMatchObject({
    winner: "endless",
    value: 2,
    exit_code: 0,
  });
  expect(await solved(algorithms, { ...options, maximise: true })).toMatchObject({
    winner: "tied",
    output: "is 9\n",
  });
});

test("large output of any bytes arrives whole, from standard input, and none of a loser's", () => {
  const input = Buffer.from(Array.from({ length: 5_000_000 }, (_, at) => (at * at) % 251));
  const members = [
    "--algorithm",
    "a=sh -c 'cat $0; echo own >&2; exit 20' {instance}",
    "--algorithm",
    "b=sh -c 'seq 99999; echo lost >&2; sleep 60' {instance}",
  ];
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [BINARY, "solve", "-", "--ok-exit", "20", "--quiet", ...members],
    { input, maxBuffer: Infinity },
  );
  expect([status, stdout.equals(input), String(stderr)]).toEqual([20, true, "own\n"]);
});

describe.skipIf(!existsSync("/proc/self"))("no process or file outlives solve (needs Linux)", () => {
  test.each([
    ["a win", 0, (_, cwd) => writeFileSync(join(cwd, "go"), "")],
    ["a closed pipe", 0, (child, cwd) => child.stdout.destroy() && writeFileSync(join(cwd, "go"), "")],
    ["Ctrl-C", 130, (child) => child.kill("SIGINT")],
    ["SIGTERM", 143, (child) => child.kill("SIGTERM")],
    ["SIGKILL", null, (child) => child.kill("SIGKILL")],
  ])("after %s", async (_, status, act) => {
    const [cwd, TMPDIR] = [
      scratch({ "family.sh": FAMILY, "win.sh": "until [ -e go ]; do sleep 0.01; done; seq 999999" }),
      scratch(),
    ];
    const { child, ended } = start(
      ["solve", instance, "--algorithm", "a=sh family.sh", "--algorithm", "b=sh win.sh"],
      { cwd, env: { TMPDIR } },
    );
    await vi.waitFor(() => expect(pidsIn(cwd)).toHaveLength(5), PATIENCE);
    act(child, cwd);
    expect((await ended).status).toBe(status);
    const nothingIsLeft = () => expect([...pidsIn(cwd).filter(isAlive), ...readdirSync(TMPDIR)]).toEqual([]);
    await (status === null ? vi.waitFor(nothingIsLeft, PATIENCE) : nothingIsLeft());
  });
});

test.skipIf(!existsSync("/proc/self"))(
  "more members than the open files allow are refused (needs Linux)",
  () => {
    const members = ["--algorithm", "a{k}=sleep 60 {instance}", "--vary", `k=${[...Array(40).keys()]}`];
    const args = [
      "-c",
      'ulimit -n 128; exec "$@"',
      "sh",
      process.execPath,
      BINARY,
      "solve",
      instance,
      ...members,
    ];
    expect(spawnSync("sh", args, { encoding: "utf8" })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("ulimit -n"),
    });
  },
);

const MEMBERS = "algorithms:\n  a: touch started\n  b: true\n";
test.each([
  [`${MEMBERS}  c: no-such-solver`, 4],
  [`version: 2\n${MEMBERS}`, 1],
  [`${MEMBERS}folder: nowhere`, 4],
  [`${MEMBERS}schedule:\n  - - {algorithm: a, seconds: 1}\n    - {algorithm: c, seconds: 1}`, 6],
  [`${MEMBERS}schedule:\n  - - {algorithm: a, seconds: 1}\n  - - {algorithm: a, seconds: 1}`, 6],
  [`${MEMBERS}schedule:\n  - - algorithm: a\n      seconds: -1`, 6],
  [`${MEMBERS}schedule:\n  - - algorithm: a`, 5],
  [`${MEMBERS}schedule:\n  - {algorithm: a, seconds: 1}`, 5],
  [`${MEMBERS}cutoff: 3\nschedule:\n  - - {algorithm: a, seconds: 2}\n    - {algorithm: b, seconds: 2}`, 7],
  [`${MEMBERS}value: last`, 4],
  [`${MEMBERS}shedule: []`, 4],
  [`${MEMBERS}answer: *sat`, 4],
  ["version: 1\nalgorithms: {}", 2],
])("a mistake in %j is placed at line %i, and nothing starts", async (text, line) => {
  const folder = scratch({ "p.yaml": text });
  await expect(solve(instance, { portfolio: join(folder, "p.yaml") })).rejects.toMatchObject({
    name: "InputError",
    line,
  });
  expect(readdirSync(folder)).toEqual(["p.yaml"]);
});

test("run, select and solve lead from programs to a portfolio that works from any folder", async () => {
  const home = scratch({
    "p/in/1": "1 9",
    "p/in/2": "9 1",
    "p/s.sh": `cut -d ' ' -f "$1" "$3"`,
    "p/c.sh": "",
    new: "5 4",
  });
  const cwd = join(home, "p");
  const members = [
    "--algorithm",
    `c{k}=sh s.sh {k} "it's {{x}}" {instance}`,
    "--vary",
    "k=1,2",
    "--algorithm",
    "bad=echo 99 {stem}",
  ];
  await run(["run", "in", ...members, "--value", "last", "--minimise", "--check", "sh c.sh {output}"], {
    cwd,
  });
  await run(["select", "--size", "2", "--out", "p/results"], { cwd: home });
  renameSync(cwd, join(home, "moved"));
  const { stdout, status } = await run(["solve", "new", "--out", "moved/results", "--json"], { cwd: home });
  expect([status, JSON.parse(stdout)]).toMatchObject([0, { winner: "c2", output: "4\n", runs: [{}, {}] }]);
});

test("a choice that holds a member of a batch leaves no earlier portfolio to be used by mistake", async () => {
  const cwd = scratch({ "in/1": "5" });
  const members = ["--algorithm", "a=cat {instance}", "--value", "last", "--minimise"];
  const hasPortfolio = async (...more) => {
    await run(["run", "in", ...members, ...more], { cwd });
    expect((await run(["select", "--size", "1"], { cwd })).status).toBe(0);
    return existsSync(join(cwd, "results/portfolio.yaml"));
  };
  expect([await hasPortfolio("--batch", "echo b 9"), await hasPortfolio("--batch", "echo b 1")]).toEqual([
    true,
    false,
  ]);
});

test("select writes the schedule of any table, given its experiment", async () => {
  const cwd = scratch({
    "times.csv": "instance,a,b\nw,1,timeout\nx,2,timeout\ny,timeout,3\nz,timeout,4\n",
    "e.yaml": "algorithms:\n  a: false {instance}\n  b: cat {instance}\n  unused: true",
    "lacking.yaml": "algorithms:\n  a: true",
  });
  const select = (file) =>
    run(
      ["select", "--matrix", "times.csv", "--cutoff", "10", "--cores", "1", "--experiment", file, "--json"],
      { cwd },
    );
  expect((await select("lacking.yaml")).status).toBe(2);
  const { schedule } = JSON.parse((await select("e.yaml")).stdout);
  const written = parse(readFileSync(join(cwd, "results/portfolio.yaml"), "utf8"));
  expect(written).toEqual({
    version: 1,
    folder: "..",
    value: "time",
    algorithms: { a: "false {instance}", b: "cat {instance}" },
    cutoff: 10,
    schedule,
  });
  expect(await run(["solve", instance], { cwd })).toMatchObject({ status: 0, stdout: "7\n" });
});
