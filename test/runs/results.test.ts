import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readTable } from "../../src/matrix/read.js";
import { KEPT_BYTES } from "../../src/runs/transcript.js";
import { scratch } from "../support/cli.js";
import { LAST, runIn } from "./support.js";

test("any name reaches the program as one argument", async () => {
  const names = ["-rf", "a b;$(touch x).cnf", "new\nline", "{seed}'\""];
  const folder = scratch(Object.fromEntries(names.map((name, at) => [`in/${name}`, `${at}`])));
  const { rows } = await runIn(folder, { "../../cat": "cat {instance}" }, LAST);
  expect(rows.map(({ instance, value }) => [instance.replace(/^'/, ""), value])).toEqual(
    names.map((name, at) => [name, `${at}`]),
  );
  expect(readdirSync(folder)).toEqual(["in", "out"]);
  expect(readdirSync(join(folder, "out/run-output/_._.._cat"))).toHaveLength(4);
});

test("tells the kinds of failure apart, and says what to do about each", async () => {
  const algorithms = {
    ok: "sh -c 'echo 3 > /dev/stdout; exit 7' {instance}",
    sat: "sh -c 'echo s UNSATISFIABLE; echo done >&2; exit 20'",
    exit: "sh -c 'echo 1; exit 3'",
    signal: "sh -c 'echo 1; kill -SEGV $$'",
    input: "cat",
  };
  const { rows, diagnoses } = await runIn(scratch({ "in/a": "" }), algorithms, {
    ...LAST,
    okExit: [0, 7, 139],
  });
  expect(rows.map(({ status, value, exit_code }) => [status, value, exit_code].join())).toEqual([
    "ok,3,7",
    "crash,,20",
    "crash,,3",
    "crash,,139",
    "no_value,,0",
  ]);
  const of = (name) => diagnoses.find(({ headline }) => headline.startsWith(name));
  expect(diagnoses).toHaveLength(4);
  expect(of("sat")).toMatchObject({
    output: ["s UNSATISFIABLE", "done"],
    headline: expect.stringMatching(/exit code 20/),
  });
  expect(of("sat").cure).toContain("--ok-exit 7,10,20,139");
  expect(of("exit").cure).toContain("--ok-exit 0,3,7,139");
  expect(of("signal").headline).toContain("SIGSEGV");
});

test("warns of three failures at the start, but not of two, unless the exit code tells", async () => {
  const folder = scratch({ "in/1": "", "in/2": "", "in/3": "x", "in/4": "", "in/5": "" });
  const algorithms = {
    some: "grep -q x {instance}",
    none: "grep -q y {instance}",
    sat: "sh -c 'echo; echo s; exit 10'",
  };
  await runIn(folder, algorithms);
  // Saved runs are heard in order, whichever ended first.
  const { diagnoses } = await runIn(folder, algorithms);
  expect(diagnoses.map(({ headline }) => headline)).toEqual([
    "sat: its first run failed (exit code 10)",
    "none: its first 3 runs failed (exit code 1) and printed nothing",
  ]);
});

test("keeps the start and the end of a long output, and reads a value from between them", async () => {
  const folder = scratch({ "in/a": "" });
  const { rows } = await runIn(folder, { a: "seq 400000" }, { value: "^(20000.)$", minimise: true });
  expect(rows[0].value).toBe("200009");
  const all = `${Array.from({ length: 400_000 }, (_, n) => n + 1).join("\n")}\n`;
  const [file] = readdirSync(join(folder, "out/run-output/a"));
  const gap = `\n[${all.length - 2 * KEPT_BYTES} bytes left out]\n`;
  const kept = readFileSync(join(folder, "out/run-output/a", file), "utf8");
  expect(kept === all.slice(0, KEPT_BYTES) + gap + all.slice(-KEPT_BYTES)).toBe(true);
  expect((await runIn(folder, { a: "seq 400000" }, { value: "^(20001.)$", minimise: true })).executed).toBe(
    1,
  );
});

test("a batch fills the whole grid, and its values count only if it ends well", async () => {
  const folder = scratch({
    "in/1": "echo a 1; echo b 6",
    "in/2": "echo a 3; echo c crash",
    "in/3": "echo a 0; exit 1",
  });
  const { rows, executed, table, diagnoses } = await runIn(
    folder,
    {},
    { batch: ["sh {instance}"], minimise: true },
  );
  expect(executed).toBe(3);
  expect(diagnoses.map(({ headline }) => headline)).toEqual(["c failed in the first 3 runs of batch1"]);
  expect(rows.map(({ algorithm, status, value }) => `${algorithm} ${value || status}`).join()).toBe(
    "a 1,b 6,c no_value,a 3,b no_value,c crash,a crash,b crash,c crash",
  );
  expect(table.totals().algorithms[0]).toMatchObject({ name: "a", ok: 2, crash: 1 });
});

test("batches that print the same names are kept apart", async () => {
  const settings = { batch: ["echo a {k}"], vary: { k: ["1", "2"] }, minimise: true };
  const { rows } = await runIn(scratch({ "in/a": "" }), {}, settings);
  expect(rows.map(({ algorithm, value }) => `${algorithm} ${value}`)).toEqual([
    "batch1-1/a 1",
    "batch1-2/a 2",
  ]);
});

test.skipIf(!existsSync("/proc/self"))(
  "holds a run's processes together to the memory limit (needs Linux)",
  async () => {
    // tail keeps a line in memory until it ends.
    const holding = (megabytes, seconds) =>
      `(head -c ${megabytes}M /dev/zero; sleep ${seconds}) | tail -1 >/dev/null`;
    const algorithms = {
      one: `sh -c '${holding(40, 60)}'`,
      three: `sh -c 'for i in 1 2 3; do (head -c 11M /dev/zero; sleep 60) | tail -1 & done; wait'`,
      small: `sh -c '${holding(8, 0.5)}'`,
      killed: "sh -c 'kill -KILL $$'",
    };
    const { column } = await runIn(scratch({ "in/a": "" }), algorithms, { memory: 30, cutoff: 20 });
    expect(column("status")).toEqual(["memout", "memout", "ok", "crash"]);
  },
);

test("scores a failed run as the studies do: twice as bad as the worst value, or ten cutoffs", async () => {
  const folder = scratch({ "in/a": "echo 2", "in/b": "echo 6", "in/c": "exit 1", "in/d": "echo 4" });
  async function scores(settings) {
    const { table } = await runIn(folder, { a: "sh {instance}" }, { cutoff: 30, ...settings });
    const { values } = await readTable(join(folder, "out"));
    return [table.totals().algorithms[0].score, values.reduce((sum, value) => sum + value) / 4];
  }
  expect(await scores(LAST)).toEqual([6, 6]); // (2 + 6 + 12 + 4) / 4
  expect(await scores({ value: "last", minimise: false })).toEqual([3.25, 3.25]); // (2 + 6 + 1 + 4) / 4
  const [ours, theirs] = await scores({});
  expect(ours).toBeCloseTo(theirs, 9);
  expect(ours).toBeGreaterThan(300 / 4);
  expect(ours).toBeLessThan((300 + 3 * 30) / 4);
});

test("warns of words that no shell will expand, and of a comma in the last number", async () => {
  const algorithms = { a: "echo ~/x $HOME {instance} 1,234.5", b: `sh -c '$SHELL/x; echo 1, 2' {instance}` };
  const { warnings } = await runIn(scratch({ "in/a": "" }), algorithms, LAST);
  expect(warnings.map((text) => text.split(/, [aw]/)[0])).toEqual([
    '"~/x" is passed on as it is',
    '"$HOME" is passed on as it is',
    "a printed 1,234.5",
  ]);
});
