import {
  appendFileSync,
  chmodSync,
  cpSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Runner } from "../../src/runs/runner.js";
import { scratch } from "../support/cli.js";
import { experimentIn, LAST, runIn } from "./support.js";

const counts = ({ executed, reused }) => [executed, reused];

test("does only the runs of a new or changed algorithm or instance", async () => {
  const folder = scratch({ "in/a": "1", "in/b": "1", "s.sh": 'cat "$1"' });
  const algorithms = { s: "sh s.sh {instance}" };
  const again = (settings) => runIn(folder, algorithms, { ...LAST, ...settings });
  expect(counts(await again())).toEqual([2, 0]);
  const table = readFileSync(join(folder, "out/runs.csv"));
  writeFileSync(join(folder, "s.sh"), 'cat "$1"');
  expect(counts(await again())).toEqual([0, 2]);
  expect(readFileSync(join(folder, "out/runs.csv"))).toEqual(table);

  algorithms.c = "cat {instance}";
  writeFileSync(join(folder, "in/0"), "5");
  expect(counts(await again())).toEqual([4, 2]);
  writeFileSync(join(folder, "in/b"), "2");
  expect(counts(await again())).toEqual([2, 4]);
  writeFileSync(join(folder, "s.sh"), "echo 9");
  const edited = await again();
  expect(counts(edited)).toEqual([3, 3]);
  expect(edited.column("value")).toEqual(["9", "5", "9", "1", "9", "2"]);

  const moved = scratch();
  cpSync(folder, moved, { recursive: true });
  expect(counts(await runIn(moved, { renamed: algorithms.c }, LAST))).toEqual([0, 3]);
  expect(counts(await again({ memory: 500 }))).toEqual([6, 0]);
  expect(counts(await again({ fresh: true }))).toEqual([6, 0]);
});

test("notices each way in which a command can name a file", async () => {
  const files = ["a.ini", "my b.ini", "c.ini", "d", "rules/e.txt", "pool/module.py", "lib/i.jar", "in/x.opt"];
  const folder = scratch({ "in/x": "", ...Object.fromEntries(files.map((file) => [file, "1"])) });
  const algorithms = {
    a: "true --config=a.ini",
    b: `sh -c 'cat "my b.ini"'`,
    c: "sh -c 'cat <c.ini|cat'",
    d: "true -cd",
    e: "true rules",
    f: "true -m pool.module",
    g: "true {instance}.opt",
    h: "true . /dev/null absent",
    i: "true -cp lib/*:other",
  };
  const settings = { instances: "in/x" };
  expect((await runIn(folder, algorithms, settings)).warnings).toContainEqual(
    expect.stringMatching(/"\." is a working folder/),
  );
  for (const file of files) writeFileSync(join(folder, file), "2");
  expect(counts(await runIn(folder, algorithms, settings))).toEqual([8, 1]);
});

test("a file that the command writes is no input, even to an algorithm added later", async () => {
  const folder = scratch({ "in/a": "", "in/b": "", "s.sh": 'echo run >> "$1"', "old.log": "text" });
  const algorithms = { a: "sh s.sh log {instance}", b: "sh -c 'echo run >> old.log' {instance}" };
  await runIn(folder, algorithms);
  algorithms.c = "sh s.sh log {instance} c";
  expect(counts(await runIn(folder, algorithms))).toEqual([2, 4]);
  const last = await runIn(folder, algorithms);
  expect([...counts(last), ...last.warnings]).toEqual([0, 6]);
  expect((await runIn(folder, algorithms, { fresh: true })).warnings).toEqual([]);
  expect(counts(await runIn(folder, algorithms))).toEqual([0, 6]);
});

test("what a command writes beside an instance is neither an input nor an instance", async () => {
  const folder = scratch({ "in/a": "", "in/b": "", "in/c": 'echo $$ > "$1"' });
  const algorithms = { s: "sh {instance} {instance}.out" };
  expect((await runIn(folder, algorithms)).warnings).toEqual([]);
  const again = await runIn(folder, algorithms);
  expect([...counts(again), ...again.warnings]).toEqual([0, 3, expect.stringMatching(/^c\.out: named by/)]);

  const unnamed = await runIn(scratch({ "in/a": 'touch "$0.sol"' }), { s: "sh {instance}" });
  expect(unnamed.warnings).toEqual([expect.stringMatching(/^a\.sol appeared among the instances/)]);
});

test("notices the code behind a script, but not its comments or data", async () => {
  const files = {
    interpreter: "#!/bin/sh\n",
    "bin/solver": "#!/bin/sh\n",
    "bin/solver.jar": "",
    "bin/helper.py": "",
    "bin/launch":
      '#!/bin/sh\n# like other.sh\n"$(dirname "$0")/solver" -jar $HERE/solver.jar main.py ./data\n',
    "bin/main.py": "from helper import solve\n",
    "bin/other.sh": "",
    data: "",
  };
  const folder = scratch({ "in/a": "", ...files });
  for (const file of Object.keys(files)) chmodSync(join(folder, file), 0o755);
  writeFileSync(join(folder, "script"), `#!${folder}/interpreter\n`, { mode: 0o755 });
  const experiment = experimentIn(folder, { launch: "bin/launch", script: "./script" });
  const { named } = new Runner(experiment, join(folder, "out"), () => {});
  const hashes = async () => JSON.stringify(await Promise.all(named.map((files) => files.shared())));
  const noticed = [];
  for (const file of Object.keys(files)) {
    const before = await hashes();
    appendFileSync(join(folder, file), "\n");
    if ((await hashes()) !== before) noticed.push(file);
  }
  expect(noticed).toEqual(Object.keys(files).slice(0, -2));
});

test("a run during which its script changed is not used again, even if the change is undone", async () => {
  const script = "echo '# edited' >> $0";
  const folder = scratch({ "in/a": "", "s.sh": `${script}\n` });
  expect((await runIn(folder, { s: "sh s.sh {instance}" })).warnings).toEqual([
    expect.stringMatching(/^s\.sh changed/),
  ]);
  writeFileSync(join(folder, "s.sh"), `${script}\n`);
  expect(counts(await runIn(folder, { s: "sh s.sh {instance}" }))).toEqual([1, 0]);
});

test("a higher cutoff redoes only timeouts and commands that hold it, and a lower one makes timeouts", async () => {
  const folder = scratch({ "in/a": "", "slow.sh": "[ -e go ] || sleep 60; sleep 0.3" });
  const algorithms = { quick: "true", slow: "sh slow.sh", told: "true {cutoff}" };
  await runIn(folder, { quick: "true" });
  const first = await runIn(folder, algorithms, { cutoff: 0.25 });
  expect(first.rows[1]).toMatchObject({ status: "timeout", value: "", seconds: "0.25", exit_code: "" });
  expect(counts(await runIn(folder, algorithms, { cutoff: 0.25 }))).toEqual([0, 3]);

  writeFileSync(join(folder, "go"), "");
  const raised = await runIn(folder, algorithms, { cutoff: 20 });
  expect([...counts(raised), raised.rows[1].status]).toEqual([2, 1, "ok"]);
  expect(Number(raised.rows[1].value)).toBeGreaterThan(0.3);
  const lowered = await runIn(folder, algorithms, { cutoff: 0.25 });
  expect([...counts(lowered), lowered.rows[1].status]).toEqual([0, 3, "timeout"]);
});

test("every algorithm gets the same seeds, and only new seeds are run", async () => {
  const folder = scratch({ "in/a": "" });
  const algorithms = { a: "echo {seed}", b: "echo x {seed}", fixed: "echo 0" };
  expect((await runIn(folder, algorithms, { ...LAST, repeats: 2 })).column("value").join()).toBe(
    "1,2,1,2,0,0",
  );
  const shifted = await runIn(folder, algorithms, { ...LAST, repeats: 2, seed: 2 });
  expect([...counts(shifted), shifted.column("value").join()]).toEqual([2, 4, "2,3,2,3,0,0"]);
  expect(shifted.column("repetition").join()).toBe("1,2,1,2,1,2");
});

test("other exit codes or another pattern need no new run while the output is there", async () => {
  const folder = scratch({ "in/a": "" });
  const algorithms = { a: "sh -c 'echo cost 4 in 9; exit 10'" };
  expect((await runIn(folder, algorithms)).rows[0]).toMatchObject({ status: "crash", exit_code: "10" });
  const settings = { okExit: [10], minimise: true, value: "cost (\\d+)" };
  expect(await runIn(folder, algorithms, settings)).toMatchObject({ executed: 0, rows: [{ value: "4" }] });
  rmSync(join(folder, "out/run-output"), { recursive: true });
  expect(await runIn(folder, algorithms, settings)).toMatchObject({ executed: 0, rows: [{ value: "4" }] });
  expect(await runIn(folder, algorithms, { ...settings, ...LAST })).toMatchObject({
    executed: 1,
    rows: [{ value: "9" }],
  });
});

test("an interruption loses only the runs under way, and marks the folder as unfinished", async () => {
  const folder = scratch({
    "in/a": "0",
    "in/b": "0",
    "in/c": "60",
    "s.sh": '[ -e go ] || sleep "$(cat "$1")"',
  });
  const controller = new AbortController();
  const progress = (done) => done === 2 && controller.abort();
  const algorithms = { s: "sh s.sh {instance}" };
  await expect(runIn(folder, algorithms, { signal: controller.signal, progress })).rejects.toThrow();
  expect(JSON.parse(readFileSync(join(folder, "out/run.json"))).complete).toBe(false);
  appendFileSync(join(folder, "go"), "");
  const resumed = await runIn(folder, algorithms);
  expect([...counts(resumed), ...resumed.column("status")]).toEqual([1, 2, "ok", "ok", "ok"]);
});

test("a file that appears only after the first run may be the user's, and so is an input", async () => {
  const folder = scratch({ "in/a": "", "in/b": "", "in/c": "echo 1 > late.ini" });
  expect((await runIn(folder, { s: "sh {instance} late.ini" })).warnings).toEqual([
    expect.stringMatching(/^late\.ini changed/),
  ]);
  expect(counts(await runIn(folder, { s: "sh {instance} late.ini" }))).toEqual([3, 0]);
});

test("an instance does not take the result of another with the same content", async () => {
  const folder = scratch({ "in/2": "" });
  await runIn(folder, { name: "basename {instance}" }, LAST);
  writeFileSync(join(folder, "in/1"), "");
  expect((await runIn(folder, { name: "basename {instance}" }, LAST)).column("value")).toEqual(["1", "2"]);
});

test("a first run that times out does not settle what a command writes, and a program is never output", async () => {
  const build = "printf '#!/bin/sh\\necho 1' > $1; chmod +x $1";
  const folder = scratch({ "in/a": "exec sleep 60", "in/b": build });
  const algorithms = { build: "sh {instance} ./made" };
  const settings = { ...LAST, cutoff: 2, threads: 1 };
  expect((await runIn(folder, algorithms, settings)).warnings).toEqual([]);
  algorithms.made = "./made";
  await runIn(folder, algorithms, settings);
  writeFileSync(join(folder, "made"), "#!/bin/sh\necho 2");
  expect((await runIn(folder, algorithms, settings)).column("value")).toEqual(["", "2", "", "2"]);
});

test("equal instances in different folders are different runs, and neither's record is lost", async () => {
  const folder = scratch({ "1/x": "", "2/x": "" });
  const inFolder = (instances, options) =>
    runIn(folder, { a: "basename {dir}" }, { ...LAST, instances, ...options });
  const seen = [];
  for (const instances of ["1", "2", "1", "2"]) {
    const { executed, rows } = await inFolder(instances);
    seen.push([executed, rows[0].value]);
  }
  expect(seen).toEqual([
    [1, "1"],
    [1, "2"],
    [0, "1"],
    [0, "2"],
  ]);
  expect(await inFolder("1", { value: "(\\d)" })).toMatchObject({ executed: 0, rows: [{ value: "1" }] });
  renameSync(join(folder, "out"), join(folder, "2/.moved"));
  expect(await inFolder("1", { out: "2/.moved" })).toMatchObject({ executed: 0 });
});

test("a declared dependency counts for all algorithms, or for one", async () => {
  const folder = scratch({ "in/a": "", "lib/deep/x": "1", "own.txt": "1" });
  const algorithms = { a: "true a", b: { command: "true b", depends: "own.*" } };
  const executed = async (depends = "lib") => (await runIn(folder, algorithms, { depends })).executed;
  expect([await executed(), await executed("./lib/")]).toEqual([2, 0]);
  writeFileSync(join(folder, "own.txt"), "2");
  expect(await executed()).toBe(1);
  writeFileSync(join(folder, "lib/deep/x"), "2");
  expect(await executed()).toBe(2);
  await expect(executed("gone")).rejects.toThrow(/gone: no such file/);
});

test("names newer code near a script, until the advice is followed", async () => {
  const folder = scratch({ "in/a": "", "bin/s.sh": "", "bin/pkg/x.py": "", "far/y.py": "" });
  const again = (options) => runIn(folder, { s: "sh bin/s.sh {instance}" }, options);
  const touch = (file, time) => utimesSync(join(folder, file), time, time);
  touch("bin/pkg/x.py", 1);
  await again();
  for (const file of ["bin/s.sh", "far/y.py"]) touch(file, Date.now() / 1000 + 60);
  expect((await again()).warnings).toEqual([]);
  touch("bin/pkg/x.py", Date.now() / 1000 + 60);
  expect((await again()).warnings).toEqual([expect.stringMatching(/--depends \S*bin\/pkg\/x\.py/)]);
  expect(await again({ depends: "bin/pkg/x.py" })).toMatchObject({ executed: 1, warnings: [] });
  expect(await again({ depends: "bin/pkg/x.py" })).toMatchObject({ executed: 0, warnings: [] });
});

test("names a source that is newer than the program beside it, which may not have been built again", async () => {
  const folder = scratch({ "in/a": "", "bin/src/solver.cpp": "" });
  cpSync("/bin/echo", join(folder, "bin/solver"), { dereference: true });
  const again = () => runIn(folder, { s: "bin/solver {instance}" });
  await again();
  utimesSync(join(folder, "bin/src/solver.cpp"), Date.now() / 1000 + 60, Date.now() / 1000 + 60);
  expect((await again()).warnings).toEqual([expect.stringContaining("bin/src/solver.cpp")]);
});

test("--rerun takes statuses and patterns of names", async () => {
  const folder = scratch({ "in/a": "" });
  const algorithms = { "a.1": "echo 1 {instance} 1", "a-2": "echo {instance} 2", bad: "false {instance}" };
  const again = (rerun) =>
    runIn(folder, algorithms, { ...LAST, batch: "sh -c 'echo x 1; echo y timeout' {instance}", rerun });
  await again();
  expect((await again()).reusedCounts).toMatchObject({ ok: 3, crash: 1 });
  const executed = [];
  for (const what of ["crash", "timeout", "memout", "a*", "a.*", "x", ["bad", "a-2"]])
    executed.push((await again(what)).executed);
  expect(executed).toEqual([1, 1, 0, 2, 1, 1, 2]);
  expect((await again("crahs")).warnings).toEqual([expect.stringMatching(/crahs/)]);
});

test("a path that climbs out of a linked folder is hashed where the program finds it", async () => {
  const folder = scratch({ "real/exp/in/a": "", "real/param": "1", param: "7" });
  symlinkSync("real/exp", join(folder, "link"));
  const value = async () => (await runIn(join(folder, "link"), { a: "cat ../param" }, LAST)).rows[0].value;
  expect(await value()).toBe("1");
  writeFileSync(join(folder, "real/param"), "2");
  expect(await value()).toBe("2");
});
