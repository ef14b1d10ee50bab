import fc from "fast-check";
import { expect, test } from "vitest";
import { casePath } from "../support/data.js";
import { survivesMutations } from "../support/mutate.js";
import { answersTo, outcomeOf } from "../support/questions.js";
import { isSound, readContent, readWithWarnings } from "../support/tables.js";

const RUNS = `Problem;Solver;Seed;Time (s);Memory;Status
p;a;1;10,5;7;ok
p;a;2;0,03;7;CRASH
p;b;1;100,5;8;ok
q;b;1;;9;timeout
q;a;1;4;6;SAT
`;

test("penalises by status, then averages, in the table's own words", async () => {
  expect(await readContent(RUNS, { cutoff: 100 })).toMatchObject({
    instances: ["p", "q"],
    columns: { a: [505.25, 4], b: [100.5, 1000] },
    words: { algorithm: "solver", instance: "problem", measure: "PAR10 Time (s)" },
    minimise: true,
    warnings: expect.stringMatching(/line 4: .*past the cutoff/),
    readAs: { ignored: ["Memory"] },
  });
});

test("asks for the cutoff when a run failed", async () => {
  await expect(readContent(RUNS, { minimise: true })).rejects.toThrow(/line 3: .*"CRASH".*--cutoff/);
});

test.each(["PAR10", "accuracy", "objective"])("does not penalise %s", async (measure) => {
  const { columns } = await readContent(`instance,algorithm,${measure},status\np,a,7,timeout`);
  expect(columns).toEqual({ a: [7] });
});

test("--measure picks a column", async () => {
  const content = "instance,algorithm,Nodes,Memory (MB)\np,a,1,2\np,b,3,4";
  expect((await readContent(content, { measure: "memory" })).columns).toEqual({ a: [2], b: [4] });
  const [{ choices }] = (await outcomeOf(readContent(content, { minimise: true }))).questions;
  expect(new Set(choices.map(({ options }) => options[1]))).toEqual(new Set(["Nodes", "Memory (MB)"]));
  await expect(readContent(content, { measure: "x" })).rejects.toThrow('no measure "x"');
});

test("takes the direction from the measure's name, or says that it cannot", async () => {
  const read = (measure) => readContent(`instance,algorithm,${measure}\np,a,1\np,b,2`);
  for (const lower of ["runtime_s", "test_rmse", "cost"])
    expect(await read(lower)).toMatchObject({ minimise: true, questions: [] });
  for (const higher of ["accuracy", "neg_log_loss"])
    expect(await read(higher)).toMatchObject({ minimise: false, questions: [] });
  expect(answersTo(await read("score"))).toEqual([["--maximise"], ["--minimise"]]);
});

test("refuses, fills or drops a missing run", async () => {
  const read = (options) => readWithWarnings(casePath("missing-run.csv"), options);
  await expect(read()).rejects.toThrow('no value for "q", "b"');
  expect((await read({ missing: "worst" })).columns.b).toEqual([2, 1]);
  expect((await read({ missing: "worst", minimise: true })).columns.b).toEqual([2, 3]);
  expect((await read({ missing: "worst", cutoff: 5 })).columns.b).toEqual([2, 50]);
  expect(await read({ missing: "drop" })).toMatchObject({
    columns: { a: [1], b: [2] },
    warnings: expect.stringContaining('dropped 1 of 2 instances: "q"'),
  });
});

test.each([
  [
    "a run twice",
    "instance,algorithm,value\np,a,1\np,a,2",
    {},
    'line 3: a second row for "p", "a", after line 2',
  ],
  [
    "an odd status",
    "instance,algorithm,value,status\np,a,1,meh",
    { minimise: true },
    'line 2: in "status", "meh"',
  ],
  ["a nameless algorithm", "instance,algorithm,time\np,a,1\np,,2", { strict: true }, '"line 3" may be'],
  ["gaps everywhere", "instance,algorithm,value\np,a,1\nq,b,2", { missing: "drop" }, "none is left"],
  ["no value at all", "instance,algorithm,value\np,a,crash", { missing: "worst" }, "no values"],
])("refuses %s", async (_, content, options, message) => {
  await expect(readContent(content, options)).rejects.toThrow(message);
});

test("takes two spellings of one name for the same", async () => {
  const { columns } = await readContent("instance,algorithm,value\np q,'-O2,1\np\u00a0q,b,2\nr,-O2,3\nr,b,4");
  expect(columns).toEqual({ "-O2": [1, 3], b: [2, 4] });
});

test("gives the same table whatever the order of the runs", async () => {
  const runs = Array.from({ length: 60 }, (_, run) => ({
    instance: run % 5,
    algorithm: Math.floor(run / 5),
  }));
  const agrees = async (order) => {
    const lines = order.map(
      ({ instance, algorithm }) => `${algorithm},${100 * algorithm + instance},${instance}`,
    );
    const { algorithms, instances, values } = await readContent(
      ["algorithm,value,instance", ...lines].join("\n"),
    );
    expect([...values]).toEqual(algorithms.flatMap((a) => instances.map((i) => 100 * a + Number(i))));
    expect(values.length).toBe(60);
  };
  await fc.assert(fc.asyncProperty(fc.shuffledSubarray(runs, { minLength: 60 }), agrees), {
    seed: 1,
    numRuns: 30,
  });
});

test.each([{ cutoff: 100 }, { missing: "worst" }])("survives mutations with %j", (options) =>
  survivesMutations(RUNS, async (bytes) => expect(isSound(await readContent(bytes, options))).toBe(true), 80),
);
