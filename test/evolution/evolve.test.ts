import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packageFile } from "../../src/core/package.js";
import { shortenings } from "../../src/evolution/breeding.js";
import { search } from "../../src/evolution/search.js";
import { improved, ranked, SURVIVAL_METRICS } from "../../src/evolution/selection.js";
import { subformulas } from "../../src/formulas/formula.js";
import { evaluate, evolve, pack, readEnsemble, readInstances } from "../../src/index.js";
import { interpret } from "../formulas/oracle.js";
import { readCsv, run, scratch, start } from "../support/cli.js";
import { expectRefusal, instanceFolder, preloading, snapshot } from "../support/runs.js";

const folder = instanceFolder(12);
const instances = await readInstances(folder);
const quick = { evaluations: 300, size: 3, threads: 1 };
const QUICK = ["--evaluations", "300", "--size", "3"];
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

const scored = (...rows) => rows.map((row) => ({ values: Float64Array.from(row) }));

test("gain keeps a specialist before a better all-rounder, and a copy comes last", () => {
  const [best, copy, second, specialist] = scored([5, 5, 5], [5, 5, 5], [5, 5, 4], [0, 0, 9]);
  const all = [best, copy, second, specialist];
  expect(ranked(all, [0, 1, 2], "gain")).toEqual([best, specialist, second, copy]);
  expect(ranked(all, [0, 1, 2], "none")).toEqual([best, second, specialist, copy]);
});

test("under NELLI's rule each member beats all the others somewhere", () => {
  const [left, right, middle, beaten] = scored([9, 0, 1], [0, 9, 1], [5, 5, 1], [9, 0, 0]);
  expect(improved([], [left, right, middle, beaten], "auto")).toEqual([left, right]);
});

test.each([false, true])("nothing that is held out steers the search (online: %s)", async (online) => {
  const results = [];
  for (const test of [
    await readInstances(instanceFolder(3, 2)),
    await readInstances(instanceFolder(9, 3, 7)),
  ]) {
    results.push(await evolve(instances, { ...quick, online, test }));
  }
  const alone = await evolve(instances, { ...quick, online, train: 1 });
  const onTraining = ({ members, history, baselines }) => [
    members,
    [...history, ...baselines].map(({ train }) => train),
  ];
  for (const result of results) expect(onTraining(result)).toEqual(onTraining(alone));
  expect(results[0].score.test).not.toBe(results[1].score.test);
  expect(alone.score.test).toBeUndefined();
});

test.each([false, true])(
  "the scores are those of the members' real packings (online: %s)",
  async (online) => {
    const [train, test] = [instances.slice(0, 8), instances.slice(8)];
    const { heuristics, score, history } = await evolve(train, { ...quick, online, test });
    const best = (problem) => {
      const { capacity, sizes } = problem;
      const loadOf = (bin) => bin.reduce((sum, item) => sum + sizes[item], 0) / capacity;
      const packings = heuristics.map((heuristic) => heuristic.pack(problem));
      if (online)
        return Math.min(...packings.map((bins) => bins.length)) / Math.round(loadOf([...sizes.keys()])) - 1;
      return Math.max(...packings.map((bins) => mean(bins.map((bin) => loadOf(bin) ** 2))));
    };
    expect(score.train).toBeCloseTo(mean(train.map(best)), 12);
    expect(score.test).toBeCloseTo(mean(test.map(best)), 12);
    const progress = history.map(({ train }) => (online ? -train : train));
    expect(progress).toEqual(progress.toSorted((a, b) => a - b));
  },
);

test.each(SURVIVAL_METRICS)("the metric %s works online, even on one instance", async (metric) => {
  const { members } = await evolve(instances.slice(0, 1), {
    ...quick,
    evaluations: 200,
    online: true,
    metric,
  });
  expect(new Set(members.map(({ formula }) => formula)).size).toBe(3);
});

test("a test instance that is also trained on draws a warning", async () => {
  const warnings = [];
  await evolve(instances, { evaluations: 1, test: [instances[3]], warn: (text) => warnings.push(text) });
  expect(warnings).toEqual([expect.stringContaining("i03")]);
});

test.each([{ size: 0 }, { size: "many" }, { evaluations: 1.5 }, { train: 2 }, { metric: "luck" }])(
  "%o is refused",
  async (options) => {
    await expect(evolve(instances, options)).rejects.toThrow(Object.keys(options)[0]);
  },
);

test("a seed gives the same bytes on any number of threads, and another seed does not", async () => {
  const files = async (...args) =>
    snapshot(join((await run(["evolve", folder, "--online", ...QUICK, ...args])).cwd, "results"));
  const one = await files("--threads", "1");
  expect(Object.keys(one)).toEqual([
    "evolution.csv",
    "evolution.svg",
    "evolve.json",
    "heuristics.json",
    "heuristics.py",
  ]);
  expect(await files("--threads", "3")).toEqual(one);
  expect((await files("--seed", "2"))["heuristics.json"]).not.toBe(one["heuristics.json"]);
});

test("an offline set does not leave the Python of an earlier online one beside it", async () => {
  const cwd = scratch();
  for (const kind of [["--online"], []])
    await run(["evolve", folder, "--evaluations", "10", ...kind], { cwd });
  expect(Object.keys(snapshot(join(cwd, "results")))).not.toContain("heuristics.py");
});

test("pruning sees through an operation that the next one undoes", () => {
  expect(shortenings(["*", "a", ["/", "b", "a"]])).toContain("b");
});

test("the set goes through evaluate, select, construct and pack", async () => {
  const cwd = scratch();
  const json = async (...args) => {
    const { status, stdout, stderr } = await run([...args, "--json"], { cwd });
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    return JSON.parse(stdout);
  };
  const { members, score } = await json("evolve", folder, ...QUICK, "--train", "1");
  const names = members.map(({ name }) => name);
  expect((await json("evaluate", folder, "--pool", "results/heuristics.json")).oracle).toBeCloseTo(
    score.train,
    12,
  );
  await json("construct", "--repeats", "2");
  const chosen = (await json("select", "--size", "2")).members;
  expect(names).toEqual(expect.arrayContaining(chosen));

  const rows = readCsv(cwd, "results", "fitness.csv");
  for (const [file, among] of Object.entries({ "heuristics.json": names, "ensemble.json": chosen })) {
    const { packings } = await json("pack", folder, "--ensemble", `results/${file}`, "--effort", "0");
    const won = packings.filter(({ heuristic }) => among.includes(heuristic));
    expect(won.length).toBeGreaterThan(6);
    for (const { instance, heuristic, fitness } of won) {
      expect(fitness).toBe(Number(rows.find((row) => row.instance === instance)[heuristic]));
    }
  }
});

test("shards of different formulas are not merged", async () => {
  const cwd = scratch();
  for (const [index, formula] of ["item", "-item"].entries()) {
    const pool = join(scratch({ "h.json": JSON.stringify({ members: [{ name: "a", formula }] }) }), "h.json");
    await run(["evaluate", folder, "--pool", pool, "--shard", `${index + 1}/2`], { cwd });
  }
  expectRefusal(await run(["merge", "results"], { cwd }), /formulas/);
});

test.skipIf(process.platform === "win32")("Ctrl-C writes the best set so far", async () => {
  const env = preloading(`
    const { parentPort } = require("node:worker_threads");
    let batches = 0;
    if (parentPort) {
      const post = parentPort.postMessage.bind(parentPort);
      parentPort.postMessage = (...reply) => { if (++batches === 500) process.kill(process.pid, "SIGINT"); post(...reply); };
    }`);
  const { ended } = start(["evolve", folder, "--evaluations", "100000000", "--threads", "1", "--json"], {
    env,
  });
  const { status, stdout, cwd } = await ended;
  expect(status).toBe(130);
  const { members } = JSON.parse(readFileSync(join(cwd, "results", "heuristics.json"), "utf8"));
  expect(members).toHaveLength(10);
  expect(JSON.parse(stdout).members).toEqual(members);
});

test("files of version 1 still open, and pack as they did", async () => {
  const stored = (name) => packageFile(`test/stored/heuristics-v1/${name}`);
  const stock = await readInstances(stored("instances.json"));
  for (const kind of ["offline", "online"]) {
    const { algorithms, values } = await evaluate(stock, { pool: stored(`${kind}/heuristics.json`) });
    const rows = readCsv(stored(`${kind}/fitness.csv`));
    expect([...values]).toEqual(algorithms.flatMap((name) => rows.map((row) => Number(row[name]))));
    const method = { ...readEnsemble(stored(`${kind}/ensemble.json`)), guard: false };
    expect(algorithms).toContain(pack(stock[0].sizes, stock[0].capacity, method).heuristic);
  }
});

test("the search finds a formula for any values, and prunes what makes no difference", async () => {
  const points = Array.from({ length: 20 }, (_, i) => ({ x: i - 7, y: (i * i) % 11 }));
  const closeness = (formula, { x, y }) => -Math.abs(interpret(formula, { x, y }) - (x * y + x));
  const score = async (formulas, sample) =>
    formulas.map((formula) => Float64Array.from(sample, (i) => closeness(formula, points[i])));
  const options = { size: 1, metric: "none", evaluations: 2000, seed: 1 };
  let members = [];
  for await ({ set: members } of search({ instances: 20, terms: ["x", "y"], score }, options));
  expect(points.map((point) => closeness(members[0].formula, point) + 0)).toEqual(Array(20).fill(0));
  expect(subformulas(members[0].formula)).toHaveLength(5);
});
