import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkNotPasted, fill, splitWords } from "../../src/runs/command.js";
import { Hasher } from "../../src/runs/hasher.js";
import { instancesOf } from "../../src/runs/instance-files.js";
import { scratch } from "../support/cli.js";
import { experimentFrom, experimentIn, LAST } from "./support.js";

const listInstances = (paths, out) =>
  instancesOf({ paths: paths.map((path) => ({ path, folder: "/" })), algorithms: [] }, out, () => {});

test.each([
  "a  b\tc",
  `'a b' "c d" e\\ f '' ""`,
  String.raw`"\$1 \"x\" \\ \n" '\\'"a"b'\'`,
  'a \\\n b\\\nc "d\\\ne"',
  `'|' ">" \\; "it's"`,
])("splits %j as sh does", (command) => {
  const printed = execFileSync("sh", ["-c", `printf '%s\\0' ${command}`], { encoding: "utf8" });
  expect(splitWords(command)).toEqual(printed.split("\0").slice(0, -1));
});

test("fills a word once, and leaves doubled braces and a shell's variables as text", () => {
  const values = new Map(Object.entries({ instance: "{seed} $& x", seed: "7" }));
  expect(fill(`--in={instance},{seed},{{seed}},$\{HOME},{}`, values)).toBe(
    `--in={seed} $& x,7,{seed},$\{HOME},{}`,
  );
  expect(experimentIn(scratch(), { a: `echo $\{HOME} '{{print}}' '{ x }'` }).algorithms).toHaveLength(1);
});

test("gives every combination of the keys that a command uses", () => {
  const vary = { k: ["1", "a b"], flag: ["", "-x"] };
  const { algorithms } = experimentIn(
    scratch(),
    { "e{k}{flag}": "echo {flag} k={k} {seed}", plain: "true" },
    { vary },
  );
  expect(algorithms.map(({ name, words }) => [name, ...words.slice(1)])).toEqual([
    ["e1", "k=1", "{seed}"],
    ["e1-x", "-x", "k=1", "{seed}"],
    ["ea b", "k=a b", "{seed}"],
    ["ea b-x", "-x", "k=a b", "{seed}"],
    ["plain"],
  ]);
});

test.each([
  [{ a: "no-such-program {instance}" }, {}, /a: the program "no-such-program" was not found on the PATH/],
  [{ a: "good.sh" }, {}, /write \.\/good\.sh/],
  [{ a: "./plain.sh" }, {}, /not executable/],
  [{ a: "./dos.sh" }, {}, /Windows line ends/],
  [{ a: "./orphan.sh" }, {}, /starts with no-such-shell, which was not found/],
  [{ a: "N=1 true" }, {}, /write env N=1/],
  [{ a: "~/solve" }, {}, /is not expanded/],
  [{ a: "" }, {}, /the command is empty/],
  [{ a: "echo 'open" }, {}, /quote is not closed/],
  [{ a: "echo 2>log" }, {}, /"2>log" needs a shell/],
  [{ a: "echo {file}" }, {}, /unknown placeholder \{file\}/],
  [{ "a{seed}": "true" }, {}, /a name cannot hold \{seed\}/],
  [{ a: "echo {cutoff}" }, {}, /needs --cutoff/],
  [{ a: "echo {k}" }, { vary: { k: ["1", "2"] } }, /such as a-\{k\}/],
  [{ a: "true" }, { vary: { k: ["1"] } }, /no command holds \{k\}/],
  [{ a1: "true", "a{k}": "true" }, { vary: { k: ["1"] } }, /two algorithms are named "a1"/],
  [{ a: "true" }, { ...LAST, value: "(?:cost) \\d+" }, /in a group/],
  [{ a: "true" }, { ...LAST, value: "(" }, /JavaScript pattern/],
  [{ a: "true" }, { value: "last" }, /--minimise or --maximise/],
  [{}, { batch: ["true"] }, /--minimise or --maximise/],
  [{ a: "true" }, { minimise: false }, /times are minimised/],
  [{ a: "true" }, { batch: ["true"], minimise: true }, /need --value last/],
  [{}, {}, /nothing to run/],
  [{ a: "true" }, { anytime: true }, /--anytime needs --value/],
  [{ a: "true" }, { answer: "(" }, /answer is "\("/],
  [{ a: "true" }, { check: "no-such-checker" }, /--check: the program "no-such-checker"/],
  [{ a: "true" }, { check: "true {proof}" }, /unknown placeholder \{proof\}/],
  [{ a: "cat {output}" }, {}, /unknown placeholder \{output\}/],
])("refuses %j with %j", (algorithms, settings, message) => {
  const scripts = { "good.sh": "", "dos.sh": "#!/bin/sh\r\n", "orphan.sh": "#!/usr/bin/env no-such-shell\n" };
  const folder = scratch({ ...scripts, "plain.sh": "" });
  for (const name of Object.keys(scripts)) chmodSync(join(folder, name), 0o755);
  expect(() => experimentIn(folder, algorithms, settings)).toThrow(message);
});

test("refuses to paste a name that a shell would act on into its script, but passes it as an argument", () => {
  const pasted = splitWords("nice bash -o pipefail -ec 'cat {instance}'");
  expect(() => checkNotPasted("a", pasted, ["/a/é-1.cnf"])).not.toThrow();
  expect(() => checkNotPasted("a", pasted, ["/a/$(x)"])).toThrow(/would read "\/a\/\$\(x\)" as code/);
  expect(() => checkNotPasted("a", splitWords(`sh -c 'cat "$1"' sh {instance}`), ["/a/$(x)"])).not.toThrow();
  expect(() => checkNotPasted("a", splitWords("sh solve.sh -c {instance}"), ["/a/$(x)"])).not.toThrow();
});

test("names instances from the folder that holds them all, and passes over hidden files and the output", () => {
  const folder = scratch({ "a/x": "", "a/deep/x": "", "a/.hidden": "", "a/out/runs.csv": "", "ab/x": "" });
  const names = (...paths) =>
    listInstances(
      paths.map((path) => join(folder, path)),
      join(folder, "a/out"),
    ).map(({ name }) => name);
  expect(names("a")).toEqual(["deep/x", "x"]);
  expect(names("a/x", "a/x")).toEqual(["x"]);
  expect(names("a", "ab/x")).toEqual(["a/deep/x", "a/x", "ab/x"]);
  expect(() => names("none")).toThrow(/none: no such file/);
});

test("reads YAML with paths from its own folder, and keeps values as they are written", () => {
  const yaml = [
    "instances: [in]",
    "algorithms:",
    "  e-{k}: echo {k} {instance}",
    "  t: true",
    "vary: {k: [1.10, 007]}",
    "value: 'cost (\\d+)'",
    "maximize: true",
    "cutoff: 2.5",
    "memory: 64",
    "repeats: 3",
    "ok-exit: 10, 20",
    "seed: 5",
  ];
  const folder = scratch({ "e.yaml": yaml.join("\n") });
  const { paths, algorithms, settings } = experimentFrom(join(folder, "e.yaml"));
  expect(paths).toMatchObject([{ path: "in", folder }]);
  expect(algorithms.map(({ name }) => name)).toEqual(["e-1.10", "e-007", "t"]);
  expect(algorithms[2]).toMatchObject({ words: ["true"], folder });
  expect(settings).toEqual({
    value: "cost (\\d+)",
    minimise: false,
    cutoff: 2.5,
    memory: 64,
    repeats: 3,
    okExit: [10, 20],
    seed: 5,
    anytime: false,
  });
});

test.each([
  ["instances: in\ntimeout: 3", /line 2: unknown key "timeout"/],
  ["instances: in\ncutoff: 10s", /line 2: cutoff is "10s"/],
  ["instances: in\ncutoff:", /line 2: cutoff is empty/],
  ["algorithms:\n  a: {instance}", /line 2: expected text/],
  ["algorithms:\n  a: true\n  a: false", /line 3/],
  ["instances: in\nalgorithms:\n  - a=true\n  - b=nope", /line 4: b: the program "nope"/],
  ["minimise: true\nmaximise: true", /line 2: give minimise or maximise/],
  ["- a", /expected a map/],
  ["algorithms:\n  a{k}: echo {k}\nvary:\n  k: []", /line 4: .* no values/],
  ["algorithms:\n  a: true\n  'a ': true", /line 3: two algorithms/],
  ["algorithms:\n  a:\n    command: true\n    needs: x", /line 4: unknown key "needs"/],
])("names the line of a mistake in %j", (yaml, message) => {
  const file = join(scratch({ "e.yaml": yaml }), "e.yaml");
  expect(() => experimentFrom(file)).toThrow(message);
});

test("an interpreter's missing script is refused, but not a word that only looks like one", () => {
  expect(() => experimentIn(scratch(), { a: "sh -u gone.sh" })).toThrow(
    /a: the script "gone.sh" was not found/,
  );
  expect(experimentIn(scratch(), { a: "sh -c 'true gone.sh'" }).algorithms).toHaveLength(1);
});

test("a command that has lost its quotes is refused", () => {
  expect(() => listInstances(["{instance}"], "out")).toThrow(/in quotes/);
});

test("a file's hash covers all of it, however long it is", async () => {
  const texts = [0, 1, 1 << 18, (1 << 19) + 1].map((length) => `${"x".repeat(length)}y`.slice(1));
  const folder = scratch({ ...texts });
  const hasher = new Hasher("out", () => {});
  expect(await Promise.all(texts.map((_, at) => hasher.hashOf(join(folder, `${at}`))))).toEqual(
    texts.map((text) => createHash("sha256").update(text).digest("hex")),
  );
});

test("a grid that is too large is refused before it is expanded", () => {
  const keys = Array.from({ length: 30 }, (_, at) => `k${at}`);
  const text = keys.map((key) => `{${key}}`).join("");
  const vary = Object.fromEntries(keys.map((key) => [key, [0, 1]]));
  expect(() => experimentIn(scratch(), { [text]: `echo ${text}` }, { vary })).toThrow(/1,073,741,824/);
});

test("instances whose names differ only in spaces are refused", () => {
  expect(() => listInstances([scratch({ a: "", "a ": "" })], "out")).toThrow(/"a" and "a "/);
});

test("a pattern lists the files that match it, but a file of that very name comes first", () => {
  const files = ["a/1.cnf", "a/deep/2.cnf", "a/1.txt", "a/.3.cnf", "a/out/4.cnf", "b/[x].cnf", "b/x.cnf"];
  const folder = scratch(Object.fromEntries(files.map((file) => [file, ""])));
  const names = (path) => listInstances([join(folder, path)], join(folder, "a/out")).map(({ name }) => name);
  expect(names("a/*.cnf")).toEqual(["1.cnf"]);
  expect(names("a/**/*.cnf")).toEqual(["1.cnf", "deep/2.cnf"]);
  expect(names("*/dee?")).toEqual(["2.cnf"]);
  expect(names("b/[x].cnf")).toEqual(["[x].cnf"]);
  expect(() => names("a/*.smt2")).toThrow(/no file matches/);
});

test("the output folder holds no instances, by whatever link it is reached", () => {
  const folder = scratch({ "real/a": "", "real/out/runs.csv": "" });
  symlinkSync("real", join(folder, "link"));
  for (const [path, out] of [
    ["link", "real/out"],
    ["real", "link/out"],
    ["link/**", "real/out"],
  ])
    expect(listInstances([join(folder, path)], join(folder, out))).toHaveLength(1);
});
