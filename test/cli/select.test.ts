import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { parse } from "yaml";
import { randomStream } from "../../src/core/random.js";
import { select } from "../../src/ensembles/library.js";
import { readTable } from "../../src/matrix/read.js";
import { readCsv, run, scratch, start } from "../support/cli.js";
import { casePath, realData } from "../support/data.js";
import { snapshot } from "../support/runs.js";

const TRAP = ["--matrix", casePath("greedy-trap.csv"), "--minimise"];

async function selected(args, options) {
  const { status, stdout, stderr, cwd } = await run(["select", ...args, "--json"], options);
  expect(status, stderr).toBe(0);
  return { ...JSON.parse(stdout), out: join(cwd, "results"), stderr };
}

/** A table of noise. At 200 algorithms no search of it ends within a test. */
function noise(instances, algorithms) {
  const random = randomStream(1, "noise");
  const names = Array.from({ length: algorithms }, (_, a) => `a${a}`);
  const rows = Array.from({ length: instances }, (_, i) => `i${i},${names.map(random)}`);
  return [
    "--minimise",
    "--matrix",
    join(scratch({ "t.csv": [`instance,${names}`, ...rows].join("\n") }), "t.csv"),
  ];
}

test("the best pair need not hold the best single algorithm", async () => {
  const { out, ...json } = await selected([...TRAP, "--size", "2"]);
  expect(json).toMatchObject({
    members: ["a", "b"],
    score: 1,
    bound: 1,
    optimal: true,
    single_best: { name: "c", score: 4 },
    oracle: 1,
    gap_closed: 1,
  });
  expect(readFileSync(join(out, "selection.csv"), "utf8").split("\n")).toEqual([
    "position,algorithm,ensemble_score,gap_closed,mean,best_on,only_best_on,lost_without,suite",
    "1,a,5.5,-0.5,5.5,2,2,4.5,custom",
    "2,b,1,1,5.5,2,2,4.5,custom",
    "",
  ]);
  const bests = readCsv(out, "selection-instances.csv").map(
    (row) => `${row.algorithm} ${row.instance} ${row.lead}`,
  );
  expect(bests).toEqual(["a 007 9", "a 08 9", "b 7 9", "b 8 9"]);
  expect(JSON.parse(readFileSync(join(out, "ensemble.json"))).members).toEqual(["a", "b"]);
});

test.each([
  ["greedy-trap.csv", "--minimise --size 2 --method gain", { score: 2.5, optimal: false }],
  [
    "timeouts.csv",
    "--minimise --cutoff 100 --size 1",
    { members: ["a"], score: expect.closeTo(340.1667, 4) },
  ],
  ["reordered", "--size 1", { members: ["y, z"], score: 50, oracle: 25, optimal: true }],
])("%s with %s", async (name, args, expected) => {
  expect(await selected(["--matrix", casePath(name), ...args.split(" ")])).toMatchObject(expected);
});

test("a score is named in the JSON, the manifest and the page, with the command that made it", async () => {
  const cwd = scratch({ "Al's times.csv": "instance,a,b\np,1,timeout\nq,timeout,4\nr,timeout,timeout\n" });
  const args = [
    "--matrix",
    "Al's times.csv",
    "--cutoff=10",
    "--threads",
    "1",
    "--score",
    "geomean",
    "--shift",
    "1",
  ];
  const { out, ...json } = await selected(args, { cwd });
  expect(json).toMatchObject({
    scored_by: "geomean",
    shift: 1,
    score: expect.closeTo(Math.cbrt(2 * 5 * 101) - 1, 9),
    solved: { ensemble: 2, single_best: 1, oracle: 2 },
  });
  const files = snapshot(out);
  expect(JSON.parse(files["select.json"]).options).toMatchObject({ score: "geomean", shift: 1, cutoff: 10 });
  expect(
    Array.from(files["selection.html"].matchAll(/<code>(.*?)</g), ([, part]) => part).slice(0, -1),
  ).toEqual([
    "npx ensemble-bpp select",
    "--matrix 'Al'\\''s times.csv'",
    "--cutoff 10",
    "--score geomean",
    "--shift 1",
  ]);

  // The next table holds no times, so the cactus plot of this one must not stay beside its files.
  expect(files["selection-cactus.svg"]).toContain("ensemble of 2: 2 solved");
  await selected(TRAP, { cwd });
  expect(existsSync(join(out, "selection-cactus.svg"))).toBe(false);
});

test("--cores gives a schedule in the JSON and the files, and refuses what does not go with it", async () => {
  const cwd = scratch({
    "t.csv": "instance,a,b,c\np,1,timeout,timeout\nq,timeout,2,timeout\nr,timeout,timeout,90\n",
  });
  const args = ["--matrix", "t.csv", "--cutoff", "100", "--cores", "2", "--keep", "c"];
  const { out, schedule, members, solved, stderr } = await selected([...args, "--folds", "3"], { cwd });
  expect([stderr, solved.ensemble]).toEqual(["", 3]);
  expect(schedule).toContainEqual([{ algorithm: "c", seconds: 100 }]);
  expect(members).toEqual(schedule.flat().map(({ algorithm }) => algorithm));
  expect(JSON.parse(readFileSync(join(out, "ensemble.json"))).schedule).toEqual(schedule);
  expect(readCsv(out, "selection.csv").map((row) => Number(row.seconds))).toEqual(
    schedule.flat().map(({ seconds }) => seconds),
  );
  for (const more of ["--size 2", "--target 0.5", "--method gain", "--score rank"]) {
    expect((await run(["select", ...args, ...more.split(" ")], { cwd })).status).toBe(2);
  }
});

test("the same seed gives the same bytes", async () => {
  const args = [...noise(40, 20), "--size", "4", "--folds", "3"];
  const [first, second] = [await selected([...args, "--threads", "1"]), await selected(args)];
  expect(first.optimal).toBe(true);
  expect(snapshot(second.out)).toEqual(snapshot(first.out));
});

test("long and awkward names stay text, and the summary fits 80 columns", async () => {
  const long = "x".repeat(90);
  const cwd = scratch({ "t.csv": `instance,<b>&,=SUM(A1),${long}\np,-1,0,0\nq,0,-2,0\nr,0,0,-30000\n` });
  const { stdout, stderr } = await run(
    ["select", "--matrix", "t.csv", "--minimise", "--target", "1", "--folds"],
    {
      cwd,
    },
  );
  expect(stderr).toContain("1 of the 3 instances makes up 99% of the plain mean");
  expect(stdout).toContain("No smaller ensemble closes 100% of the gap: proved");
  expect(stdout).toContain("cross-validated on 3 folds");
  expect(stdout.split("\n").filter((line) => line.length > 80)).toEqual([]);
  const files = snapshot(join(cwd, "results"));
  expect(files["selection-members.svg"]).toContain("&lt;b&gt;&amp;");
  expect(files["selection.csv"]).toContain("'=SUM(A1)");
  expect(stdout + Object.values(files)).not.toMatch(/NaN|Infinity|undefined/);
});

test("a table of one cell has an answer too", async () => {
  const cwd = scratch({ "t.csv": "instance,a\np,0\n" });
  const { out, ...json } = await selected(["--matrix", "t.csv", "--minimise"], { cwd });
  expect(json).toMatchObject({ members: ["a"], score: 0, optimal: true, gap_closed: 1 });
  expect(Object.values(snapshot(out)).join()).not.toMatch(/NaN|Infinity/);
});

test.each([
  ["time_ms", 0.001],
  ["time (ms)", 0.001],
  ["time (min)", 60],
  ["time", 1],
])("a portfolio is in seconds when the table holds %s", async (measure, seconds) => {
  const cwd = scratch({
    "t.csv": `instance,solver,${measure}\nx,a,10\ny,a,timeout\nx,b,timeout\ny,b,20\n`,
    "e.yaml": "algorithms:\n  a: cat {instance}\n  b: tac {instance}",
  });
  const flags = "--matrix t.csv --cutoff 5000 --cores 1 --experiment e.yaml --json".split(" ");
  const [[first]] = JSON.parse((await run(["select", ...flags], { cwd })).stdout).schedule;
  const { cutoff, schedule } = parse(readFileSync(join(cwd, "results", "portfolio.yaml"), "utf8"));
  expect([cutoff, schedule[0][0].seconds]).toEqual([5000 * seconds, expect.closeTo(first.seconds * seconds)]);
  expect((await run(["solve", "t.csv"], { cwd })).status).toBe(0);
});

test("a search that runs out of time says so", async () => {
  const { status, stdout } = await run(["select", ...noise(200, 200), "--size", "10", "--time-limit", "0.2"]);
  expect(status).toBe(0);
  expect(stdout).toContain("not proved optimal (stopped at --time-limit 0.2)");
});

test.skipIf(process.platform === "win32")(
  "Ctrl-C keeps the best ensemble so far, with its bound",
  async () => {
    const args = ["--size", "10", "--time-limit", "1000", "--folds", "999", "--json"];
    const { child, output, ended } = start(["select", ...noise(200, 200), ...args]);
    onTestFinished(() => child.kill("SIGKILL"));
    // This warning is the last thing before the search.
    await vi.waitFor(() => expect(output.stderr).toContain("using 200 folds"), 60_000);
    await setTimeout(500);
    child.kill("SIGINT");
    const { status, stdout, cwd } = await ended;
    const { members, score, bound, optimal } = JSON.parse(stdout);
    expect([status, members.length, optimal]).toEqual([130, 10, false]);
    expect(bound).toBeLessThan(score);
    expect(JSON.parse(readFileSync(join(cwd, "results", "ensemble.json"))).members).toEqual(members);
  },
);

test.each([
  ["a size of 0", "--size 0", "a whole number of 1 or more"],
  ["a size above the pool", "--size 4", "--size asks for 4 members, but the pool has only 3"],
  ["a target in per cent", "--target 99", "such as 0.99"],
  ["both a size and a target", "--size 2 --target 0.9", "cannot be used with"],
  ["a mistyped method", "--method greedy", "exact, gain, elite"],
  ["a time with a unit", "--time-limit 10s", "a number of seconds"],
  ["cores without a time limit", "--cores 2", "--cutoff"],
  ["a single fold", "--folds 1", "2 or more"],
])("%s gets one line", async (_, args, message) => {
  const { status, stderr, cwd } = await run(["select", ...TRAP, ...args.split(" ")]);
  expect([status, stderr.trim().split("\n")]).toEqual([2, [expect.stringContaining(message)]]);
  expect(existsSync(join(cwd, "results", "selection.csv"))).toBe(false);
});

describe("on published data", () => {
  test.for([
    ["MIP-2016", [3007.926606, 962.206422, 281.697248, 281.518349]],
    ["OPENML-WEKA-2017", [0.855673, 0.866234, 0.870331, 0.875657]],
    ["MAXSAT19-UCMS", [11703.780354, 8910.199028, 8506.349537, 8377.271937]],
    ["SAT20-MAIN", [17526.191198, 13788.1104, 12583.88175, 9965.992514]],
    ["sat-competition-2023.csv", [3274.011856, 2434.719915, 2138.955425, 1679.895827]],
  ])("%s: best single, best 2, best 3 and oracle", async ([name, expected], context) => {
    const table = await readTable(
      realData(context, `../portfolios/${name}`),
      name.endsWith("csv") ? { minimise: true } : {},
    );
    const [two, three] = [await select(table, { size: 2 }), await select(table, { size: 3 })];
    expect([two.single_best.score, two.score, three.score, two.oracle]).toEqual(
      expected.map((value) => expect.closeTo(value, 5)),
    );
    expect([two.optimal, three.optimal]).toEqual([true, true]);
  });

  test("an ASlib scenario's own folds are used, whatever the seed", async (context) => {
    const args = ["--matrix", realData(context, "../portfolios/MIP-2016"), "--size", "2", "--folds", "3"];
    const [first, second] = [await selected(args), await selected([...args, "--seed", "2"])];
    expect(first.stderr).toContain("own 10 folds, not 3");
    expect(first.cross_validation.folds).toHaveLength(10);
    expect(second.cross_validation).toEqual(first.cross_validation);
  });

  // A separate NumPy analysis gave these: size 2 by enumeration, the others as a best found and a bound.
  test("the paper's pool is solved at sizes 2 to 20", async (context) => {
    const options = { cwd: scratch(), env: { ENSEMBLE_BPP_DATA: realData(context) } };
    const table = await readTable((await selected(["--suite", "paper", "--method", "elite"], options)).out);
    for (const [size, known, bound] of [
      [2, 0.93179335, 0.93179335],
      [3, 0.93342488, 0.93343452],
      [5, 0.93421337, 0.93429949],
      [10, 0.93476142, 0.93479178],
      [20, 0.93499086, 0.93499896],
    ]) {
      const { score, optimal } = await select(table, { size, timeLimit: 100 });
      expect(optimal).toBe(true);
      expect(score).toBeGreaterThan(known - 1e-8);
      expect(score).toBeLessThan(bound + 1e-8);
    }
  }, 600_000);
});
