// How the command line shows, and asks, what a file leaves open.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { split } from "shlex";
import { expect, test } from "vitest";
import { BINARY, run, scratch } from "../support/cli.js";

/** Under "x", a has the lower mean; under "y", b has. */
const RUNS = `instance,solver,mode,time
p,a,x,1\np,b,x,2\nq,a,x,3\nq,b,x,4
p,a,y,9\np,b,y,5\nq,a,y,9\nq,b,y,7
`;
const SELECT = ["select", "--matrix", "t.csv", "--size", "1"];

/** The arguments of the command that ends a refusal. */
const commandIn = (text) => split(text.match(/npx ensemble-bpp (.*)/)[1]);

test("a refusal shows the columns, and ends in a command that works", async () => {
  const cwd = scratch({ "t.csv": RUNS });
  const { status, stderr } = await run(SELECT, { cwd });
  expect(status).toBe(2);
  expect(stderr).toMatch(/^ +mode .* text +2 +"x", "y"$/m);
  expect(await run([...commandIn(stderr), "--strict"], { cwd })).toMatchObject({ status: 0 });
});

test("a refusal under --json has the error and the questions", async () => {
  const { status, stdout } = await run([...SELECT, "--json"], { cwd: scratch({ "t.csv": RUNS }) });
  const { error, questions } = JSON.parse(stdout);
  expect([status, error, questions.length]).toEqual([2, expect.stringContaining("t.csv"), 1]);
});

test("an open question is in the summary, the JSON, the manifest and the page, and fails --strict", async () => {
  const cwd = scratch({ "t.csv": "instance,a,b,VBS\np,1,2,1\nq,4,3,3\n" });
  const args = [...SELECT, "--minimise"];
  expect((await run(args, { cwd })).stdout).toMatch(/^Question: .*"VBS"/);
  const { questions } = JSON.parse((await run([...args, "--json"], { cwd })).stdout);
  expect(questions).toMatchObject([{ about: "VBS" }]);
  const written = (name) => readFileSync(join(cwd, "results", name), "utf8");
  expect(JSON.parse(written("select.json")).questions).toEqual(questions);
  expect(written("selection.html")).toContain("--keep VBS");
  expect((await run([...args, "--strict"], { cwd })).status).toBe(2);
});

test.each(["line\nbreak", "a\ttab", "it's $HOME", "-x", "A*"])(
  "the advice for the heading %j works when it is pasted",
  async (heading) => {
    const cwd = scratch({ "t.csv": RUNS.replace("mode", () => `"${heading}"`) });
    const { stderr } = await run(SELECT, { cwd });
    expect(await run([...commandIn(stderr), "--strict"], { cwd })).toMatchObject({ status: 0 });
  },
);

test("on a terminal it asks, goes on, and prints the command for next time", async (context) => {
  if (spawnSync("python3", ["-c", "import pty"]).status !== 0)
    context.skip("it needs Python to open a pseudo-terminal");
  const cwd = scratch({ "t.csv": RUNS });
  const { choices } = JSON.parse((await run([...SELECT, "--json"], { cwd })).stdout).questions[0];
  const wanted = choices.findIndex(({ options }) => options.includes("mode=y")) + 1;

  const inTerminal = "import os, pty, sys; sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:])))";
  const child = spawn("python3", ["-c", inTerminal, process.execPath, BINARY, ...SELECT], {
    cwd,
    env: { ...process.env, CI: undefined },
  });
  const replies = ["nonsense", wanted];
  let screen = "";
  child.stdout.on("data", (text) => {
    screen += text;
    if (screen.endsWith("[1]: ")) child.stdin.write(`${replies.shift()}\n`);
  });
  expect(await once(child, "exit")).toEqual([0, null]);
  expect(commandIn(screen)).toContain("mode=y");
  expect(readFileSync(join(cwd, "results", "selection.csv"), "utf8")).toMatch(/\bb\b/);
});

test("a standard input that does not block is waited for", async () => {
  // Node makes its standard input non-blocking as soon as a program touches it.
  const args = [
    "--import",
    "data:text/javascript,process.stdin",
    BINARY,
    "pack",
    "-",
    "--capacity",
    "10",
    "--json",
  ];
  const child = spawn(process.execPath, args, { cwd: scratch() });
  const output = child.stdout.toArray();
  child.stdin.write("size\n6\n");
  await setTimeout(1000);
  child.stdin.end("5\n");
  expect(JSON.parse((await output).join("")).packings[0].bins).toHaveLength(2);
});
