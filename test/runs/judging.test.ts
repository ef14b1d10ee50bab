import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { run } from "../../src/index.js";
import { readCsv, scratch } from "../support/cli.js";
import { LAST, runIn } from "./support.js";

test("a run without an answer fails, and answers that differ are reported", async () => {
  const folder = scratch({ "in/a": "s SAT", "in/b": "s UNSAT" });
  const algorithms = { honest: "cat {instance}", liar: "echo s SAT {dir}", shy: "echo s UNKNOWN {dir}" };
  await runIn(folder, algorithms);
  const { column, warnings, executed } = await runIn(folder, algorithms, { answer: "^s (SAT|UNSAT)" });
  expect(executed).toBe(0);
  expect(column("status").join()).toBe("ok,ok,no_answer,ok,ok,no_answer");
  expect(column("answer").join()).toBe("SAT,SAT,,UNSAT,SAT,");
  expect(warnings).toEqual([expect.stringMatching(/honest, liar/)]);
  expect(JSON.parse(readFileSync(join(folder, "out/run.json"))).conflicts).toEqual([
    { instance: "b", algorithms: ["honest", "liar"], answers: ["UNSAT", "SAT"] },
  ]);
});

test("with no pattern, exit codes other than 0 are the answers", async () => {
  const folder = scratch({ "in/a": "" });
  const exiting = (...codes) => Object.fromEntries(codes.map((code) => [`e${code}`, `sh -c 'exit ${code}'`]));
  const conflicts = async (...codes) =>
    (await runIn(folder, exiting(...codes), { okExit: [0, 10, 20] })).table.conflicts;
  expect(await conflicts(0, 10, 3)).toEqual([]);
  expect(await conflicts(0, 10, 20)).toMatchObject([{ algorithms: ["e10", "e20"] }]);
});

test("a check gets the whole output, the exit code and the scratch folder, and is not timed", async () => {
  const folder = scratch({
    "in/a": "",
    "s.sh": 'ls -A "$1"; echo proof > "$1/p"; seq "$2"; exit 10',
    "c.sh": 'echo "$3" >> scratches; sleep 3.1; seq 200000 | cmp - "$1" && [ "$2" = 10 ] && [ -s "$3/p" ]',
  });
  const algorithms = { right: "sh s.sh {scratch} 200000", short: "sh s.sh {scratch} 9", bad: "false" };
  const options = { okExit: 10, cutoff: 3, check: "sh c.sh {output} {exit_code} {scratch}" };
  const { column, diagnoses } = await runIn(folder, algorithms, options);
  expect(column("status")).toEqual(["ok", "wrong", "crash"]);
  expect(diagnoses.find(({ headline }) => headline.startsWith("short")).output.join()).toContain("cmp");
  expect(readFileSync(join(folder, "scratches"), "utf8").trim().split("\n").map(existsSync)).toEqual([
    false,
    false,
  ]);
});

test("a run is not wrong because the file of its output was removed under its check", async () => {
  const folder = scratch({ "in/a": "7", "c.sh": '[ -e once ] || rm "$1"; touch once; grep 7 "$1"' });
  const { column } = await runIn(folder, { a: "cat {instance}" }, { check: "sh c.sh {output}" });
  expect(column("status")).toEqual(["ok"]);
});

test("a new or edited check judges the saved output, without running the programs again", async () => {
  const folder = scratch({
    "in/a": "1",
    "in/b": "2",
    "s.sh": 'echo >> starts; cat "$1"',
    "c.sh": 'grep 1 "$1"',
  });
  const again = (check) => runIn(folder, { s: "sh s.sh {instance}" }, { check });
  const times = (await again()).column("seconds");
  expect((await again("sh c.sh {output}")).column("status")).toEqual(["ok", "wrong"]);
  expect(await again("sh c.sh {output}")).toMatchObject({ executed: 0 });
  writeFileSync(join(folder, "c.sh"), 'grep 2 "$1"');
  expect((await again("sh c.sh {output}")).column("status")).toEqual(["wrong", "ok"]);
  expect((await again()).column("value")).toEqual(times);
  expect(readFileSync(join(folder, "starts"), "utf8")).toBe("\n\n");
});

test("an anytime run counts with its last value, even one printed behind a wrapper on being told to stop", async () => {
  const folder = scratch({
    "in/a": "",
    "polite.sh": "trap 'sleep 0.02; echo 3; exit' TERM; echo 9; sleep 60 & wait",
  });
  const algorithms = {
    plain: "sh -c 'echo 9; echo 7; sleep 60'",
    wrapped: "sh -c 'sh polite.sh; true'",
    silent: "sleep 60",
    crash: "sh -c 'echo 1; exit 1'",
  };
  const results = async (options) => {
    const { rows, executed } = await runIn(folder, algorithms, {
      ...LAST,
      cutoff: 2,
      threads: 4,
      ...options,
    });
    return [executed, ...rows.map(({ status, value }) => value || status)];
  };
  expect(await results({ anytime: true })).toEqual([4, "7", "3", "timeout", "crash"]);
  expect(await results({})).toEqual([0, "timeout", "timeout", "timeout", "crash"]);
  expect(await results({ anytime: true, cutoff: 1.9 })).toEqual([3, "7", "3", "timeout", "crash"]);
});

test("a pattern that backtracks is given up, and holds up no other run's cutoff", async () => {
  const folder = scratch({ "in/a": "" });
  const algorithms = { evil: `echo ${"1".repeat(60)}x`, slow: "sh -c 'sleep 1.9; touch $0.late' {dir}" };
  const { column, warnings } = await runIn(folder, algorithms, {
    value: "^(\\d+)+$",
    minimise: true,
    cutoff: 1,
  });
  expect(column("status")).toEqual(["no_value", "timeout"]);
  expect(warnings.join()).toContain("^(\\d+)+$");
  expect(existsSync(join(folder, "in.late"))).toBe(false);
});

test("a command that cannot start is a crash", async () => {
  const { rows } = await runIn(scratch({ "in/a": "" }), { below: "{instance}/solve", plain: "{instance}" });
  expect(rows.map(({ status, exit_code }) => `${status} ${exit_code}`)).toEqual(["crash 127", "crash 126"]);
});

test("fills {dir} and {stem}, unless the key is varied or the text is a shell's variable", async () => {
  const folder = scratch({ "in/12.p": "", "in/12.opt": "5", "in/domain": "6" });
  const algorithms = {
    opt: "cat {dir}/{stem}.opt",
    domain: "cat {dir}/domain",
    stem: "echo {stem}",
    shell: `sh -c 'stem=8; echo $\{stem}'`,
    "v{scratch}": "echo {scratch}",
  };
  const { column } = await runIn(folder, algorithms, { ...LAST, vary: { scratch: [9] } });
  expect(column("value")).toEqual(["5", "6", "12", "8", "9"]);
});

test("the library takes the same options, and warns of those that do not apply", async () => {
  const folder = scratch({ "in/a": "3", "in/b": "4", list: "in/b\r\n\r\n" });
  const warnings = [];
  const options = {
    out: join(folder, "out"),
    algorithms: { a: "cat {instance}" },
    warn: (text) => warnings.push(text),
  };
  const report = await run([], {
    ...options,
    instancesFrom: join(folder, "list"),
    value: "last",
    maximize: true,
  });
  expect(report).toMatchObject({
    executed: 1,
    algorithms: [{ name: "a", solved: 1, score: 4 }],
    conflicts: [],
  });
  expect(warnings).toEqual([]);
  await run(join(folder, "in/*"), { ...options, ok_exit: [0], schedule: [] });
  expect(warnings).toHaveLength(2);
  expect(readCsv(folder, "out/runs.csv")).toHaveLength(2);
});
