import { join } from "node:path";
import { expect, test } from "vitest";
import { means, oracle } from "../../src/ensembles/means.js";
import { scratch } from "../support/cli.js";
import { casePath, realData } from "../support/data.js";
import { survivesMutations } from "../support/mutate.js";
import { isSound, readWithWarnings } from "../support/tables.js";

const SCENARIO = {
  "description.txt": `performance_measures: [time, PAR10, solved_share]
maximize: [no, false, yes]
performance_type: [runtime, runtime, solution_quality]
algorithm_cutoff_time: 100
algorithm_cutoff_memory: ?
`,
  "algorithm_runs.arff": `% runs
@RELATION runs
@Attribute runstatus { ok, timeout }
@ATTRIBUTE "algorithm" {a,'b\\'s'}
@attribute\tinstance_id string
@attribute repetition numeric
@attribute 'time' numeric
@attribute PAR10 numeric
@attribute solved_share numeric
@DATA
ok, a, p%20, 1, 1e1, 10, 1
timeout, a, p%20, 2, ?, 999, 0.5 % a comment
% another
ok, 'b\\'s', "p%20", 1, 100.5, 100.5, 1
ok,a,q,1,60,60,1
timeout,"b's",q,1,100,999,0.25
`.replaceAll("\n", "\r\n"),
  "cv.arff": `@relation cv
@attribute instance_id string
@attribute repetition numeric
@attribute fold numeric
@data
q,1,3
p%20,1,10
other,1,5
q,2,10
p%20,2,3
`,
};

const read = (options = {}, changes = {}) => readWithWarnings(scratch({ ...SCENARIO, ...changes }), options);
const edited = (name, from, to) => ({ [name]: SCENARIO[name].replace(from, to) });

test("reads scalars for lists, no for false, and a crash that ended early", async () => {
  const expected = {
    columns: { x: [1000, 10], "y, z": [40, 60] },
    minimise: true,
    folds: undefined,
    warnings: "",
  };
  expect(await readWithWarnings(casePath("reordered"))).toMatchObject(expected);
  expect(await readWithWarnings(casePath("reordered/algorithm_runs.arff"))).toMatchObject(expected);
});

test("takes the first measure, and the first repetition's folds with none empty", async () => {
  expect(await read()).toMatchObject({
    instances: ["p%20", "q"],
    columns: { a: [505, 60], "b's": [100.5, 1000] },
    words: { measure: "PAR10 time (s)" },
    folds: [1, 0],
    warnings: "",
  });
});

test.each([
  [{ measure: "par10" }, { a: [504.5, 60], "b's": [100.5, 999] }, "PAR10 (s)", true],
  [{ measure: "PAR10", par: 2 }, { a: [105, 60], "b's": [100.5, 200] }, "PAR2 (s)", true],
  [{ measure: "solved_share" }, { a: [0.75, 1], "b's": [1, 0.25] }, "solved share", false],
  [{ cutoff: 50 }, { a: [255, 500], "b's": [500, 500] }, "PAR10 time (s)", true],
])("reads it with %j", async (options, columns, measure, minimise) => {
  expect(await read(options)).toMatchObject({ columns, minimise, words: { measure } });
});

test.each(["?", "? # unknown", "'?'", "0"])("asks for --cutoff when the scenario's is %s", async (cutoff) => {
  const changes = edited("description.txt", "100", cutoff);
  await expect(read({}, changes)).rejects.toThrow(/arff, line 12: .*--cutoff/);
  expect((await read({ cutoff: 200 }, changes)).columns.a).toEqual([1005, 60]);
});

test("keeps the folds in step with dropped instances", async () => {
  const changes = edited("algorithm_runs.arff", "1e1", "?");
  expect(await read({ missing: "drop" }, changes)).toMatchObject({ instances: ["q"], folds: [0] });
});

test("warns that a penalty does not apply to quality", async () => {
  expect((await read({ measure: "solved_share", par: 2 })).warnings).toContain("not a runtime");
});

test("warns when told to go against the scenario's direction", async () => {
  expect((await read({ measure: "solved_share", minimise: true })).warnings).toContain("higher is better");
});

test.each([
  ["an unknown measure", { measure: "x" }, {}, '--measure may be "time", "PAR10", "solved_share"'],
  ["no direction", {}, edited("description.txt", "[no,", "[maybe,"), "maximize must be true or false"],
  ["broken YAML", {}, edited("description.txt", "]", ""), /description.txt: not YAML: [^\n]*$/],
  ["an absent column", {}, edited("algorithm_runs.arff", "'time'", "t"), 'no attribute "time"'],
  ["a short row", {}, edited("algorithm_runs.arff", "60,60", "60"), "line 15: 6 values for 7 attributes"],
  [
    "an open quote",
    {},
    edited("algorithm_runs.arff", "ok,a", "ok,'a"),
    "line 15: a quote or a brace is out of place",
  ],
  ["folds that miss an instance", {}, edited("cv.arff", "q,1,3", ""), 'no fold for instance "q"'],
  ["an instance in two folds", {}, edited("cv.arff", "other", "q"), 'line 8: "q" is in two folds'],
])("refuses %s", async (_, options, changes, message) => {
  await expect(read(options, changes)).rejects.toThrow(message);
});

test.each(Object.keys(SCENARIO))("survives mutations of %s", (name) =>
  survivesMutations(
    SCENARIO[name],
    async (bytes) => expect(isSound(await read({}, { [name]: bytes }))).toBe(true),
    80,
  ),
);

test.for([
  ["MIP-2016", 3007.926606, 281.518349],
  ["OPENML-WEKA-2017", 0.855673, 0.875657],
  ["MAXSAT19-UCMS", 11703.780354, 8377.271937],
  ["SAT20-MAIN", 17526.191198, 9965.992514],
  ["sat-competition-2023.csv", 3274.011856, 1679.895827],
])("%s has its known single best and oracle", async ([name, singleBest, best], context) => {
  const isCsv = name.endsWith(".csv");
  const table = await readWithWarnings(
    realData(context, join("../portfolios", name)),
    isCsv ? { minimise: true } : {},
  );
  expect((table.minimise ? Math.min : Math.max)(...means(table))).toBeCloseTo(singleBest, 6);
  expect(oracle(table).reduce((sum, value) => sum + value) / table.instances.length).toBeCloseTo(best, 6);
  expect(new Set(table.folds).size).toBe(isCsv ? 0 : 10);
});
