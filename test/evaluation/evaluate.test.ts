import { expect, test } from "vitest";
import { InputError } from "../../src/core/errors.js";
import { provingTasks, scoringTasks } from "../../src/evaluation/dispatch.js";
import { evaluate } from "../../src/evaluation/evaluate.js";
import { planEvaluation } from "../../src/evaluation/plan.js";
import { suiteOf } from "../../src/instances/suite.js";
import { PAPER_POOL } from "../../src/packing/pool.js";

const tiny = { name: "tiny", capacity: 10, sizes: [5, 4, 3, 3, 3, 2] };
const halves = { name: "halves", capacity: 4, sizes: [2, 2] };
const pool = { rules: ["best1", "best3"], length: 1 };

test("gives a matrix, one heuristic after another, with its bins", async () => {
  const heard = [];
  expect(await evaluate([tiny, halves], { ...pool, progress: (done) => heard.push(done) })).toEqual({
    algorithms: ["best1", "best3"],
    instances: ["tiny", "halves"],
    values: Float64Array.of(166 / 300, 1, 1, 1 / 4),
    bins: Uint32Array.of(3, 1, 2, 2),
    minimise: false,
  });
  expect(heard.at(-1)).toBe(2);
});

test("adds the user's own heuristics, which see neither name nor optimum", async () => {
  const seen = [];
  const apart = {
    name: "apart",
    pack(problem) {
      seen.push(Object.keys(problem));
      return problem.sizes.map((_, item) => [item]);
    },
  };
  const { algorithms, values, bins } = await evaluate([{ ...tiny, optimum: 2 }], {
    ...pool,
    heuristics: [apart],
  });
  expect(algorithms).toEqual(["best1", "best3", "apart"]);
  expect([...values]).toEqual([166 / 300, 1, 72 / 600]);
  expect([...bins]).toEqual([3, 2, 6]);
  expect(seen).toEqual([["capacity", "sizes"]]);
});

test("stops when its signal aborts", async () => {
  const controller = new AbortController();
  const many = Array.from({ length: 100 }, (_, i) => ({ ...tiny, name: `${i}` }));
  const options = { signal: controller.signal, progress: () => controller.abort(new Error("enough")) };
  await expect(evaluate(many, options)).rejects.toThrow("enough");
});

test.for([
  ["no instances", [], {}],
  ["two instances of one name", [tiny, tiny], {}],
  ["an item larger than the bin", [{ ...tiny, sizes: [11] }], {}],
  ["a size that is not whole", [{ ...tiny, sizes: [1.5] }], {}],
  ["a promise of instances", Promise.resolve([tiny]), {}],
  ["a gap among the instances", [tiny, null], {}],
  ["sizes as text", [{ ...tiny, sizes: "543" }], {}],
  ["a heuristic given by name", [tiny], { heuristics: ["ffd"] }],
  ["a controller for a signal", [tiny], { signal: new AbortController() }],
  ["no threads", [tiny], { threads: 0 }],
  ["an unknown rule", [tiny], { rules: ["best6"] }],
  ["a pool past the limit", [tiny], { length: 12 }],
])("refuses %s", async ([, instances, options]) => {
  await expect(evaluate(instances, options)).rejects.toThrow(InputError);
});

test("takes a suite, and is not spoilt by changes to its instances or options", async () => {
  const instances = Array.from({ length: 3 }, (_, i) => ({ ...tiny, name: `${i}`, sizes: [...tiny.sizes] }));
  const options = {
    rules: ["best1", "best3"],
    length: 1,
    heuristics: [{ name: "apart", pack: ({ sizes }) => sizes.map((_, i) => [i]) }],
  };
  const evaluation = evaluate({ name: "custom", instances }, options);
  instances[2].sizes.fill(10);
  for (const list of [instances, options.rules, options.heuristics]) list.length = 0;
  expect(await evaluation).toMatchObject({
    instances: ["0", "1", "2"],
    bins: Uint32Array.of(3, 3, 3, 2, 2, 2, 6, 6, 6),
  });
});

test("a thread gives what the calling one does", async () => {
  // A large capacity sends an instance to a thread, and scaling by a power of two changes no fitness.
  const small = { name: "small", capacity: 100, sizes: Array.from({ length: 30 }, (_, i) => 11 + 2 * i) };
  const large = { name: "large", capacity: 100 * 2 ** 16, sizes: small.sizes.map((size) => size * 2 ** 16) };
  const [here, there] = await Promise.all([small, large].map((one) => evaluate([one], { reading: "retry" })));
  expect(there).toEqual({ ...here, instances: ["large"] });
});

test("takes a pool and a matrix at their limits, and refuses any more", async () => {
  const suite = (count) => suiteOf("custom", Array(count).fill(halves));
  const cellsOf = (count) => () =>
    planEvaluation(suite(count), { ...PAPER_POOL, rules: PAPER_POOL.rules.slice(0, 5), length: 6 }, {});
  expect(cellsOf(32_000)).not.toThrow();
  expect(cellsOf(32_001)).toThrow("500,015,625 cells in a matrix; the limit is 500,000,000");
  await expect(evaluate([halves], { length: 7 })).rejects.toThrow("4,782,969 heuristics in a pool");
});

test("giants are not left for last", () => {
  const instances = [...Array(50).fill(tiny), { name: "giant", capacity: 1000, sizes: Array(500).fill(7) }];
  const order = scoringTasks(instances, [...instances.keys()], PAPER_POOL).map(({ key }) => key);
  expect(order[0]).toBe("50");
  expect(new Set(order).size).toBe(51);
});

test("a proof is sought only where the optimum is unknown and the sizes are exact", () => {
  const instances = [{ ...tiny, optimum: 2 }, { ...tiny, rounded: true }, halves];
  expect(provingTasks(instances, [0, 1, 2]).map(({ name }) => name)).toEqual(["halves"]);
});
