import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { evaluateToFolder } from "../../src/cli/evaluation.js";
import { packageFile } from "../../src/core/package.js";
import { findShards } from "../../src/engine/shards.js";
import { openEvaluation } from "../../src/evaluation/merge.js";
import { EVALUATION, planEvaluation } from "../../src/evaluation/plan.js";
import { PAPER } from "../../src/instances/paper.js";
import { suiteOf } from "../../src/instances/suite.js";
import { PAPER_POOL } from "../../src/packing/pool.js";
import { scratch } from "../support/cli.js";

const [a, b] = ["a", "b"].map((name) => ({ name, capacity: 10, sizes: [6, 5], optimum: 2 }));
const plan = (instances, pool = {}, name = "custom", seed = 1) =>
  planEvaluation(suiteOf(name, instances), { ...PAPER_POOL, ...pool }, { seed });

test.for([
  [plan([a, b]), undefined],
  [plan([a, b], { exponent: 3 }), "its --exponent is 3, not 2"],
  [plan([a, b], {}, "custom", 7), "its --seed is 7, not 1"],
  [plan([a, b], {}, "generated"), "its suite is generated, not custom"],
  [plan([a]), "it lacks the instance b"],
  [plan([a, b, { ...b, name: "c" }]), "it has an extra instance, c"],
  [plan([b, a]), "its instances are in another order, with b in place of a"],
  [plan([a, { ...b, sizes: [1, 2, 3] }]), "its instance b has 3 items, not 2"],
  [plan([a, { ...b, optimum: undefined }]), "its instance b has the optimum unknown, not 2"],
  [plan([a, { ...b, sizes: [7, 5] }]), "its instances have the same names, but other sizes or capacities"],
])("a mismatch is put in words: %#", ([found, words]) => {
  expect(EVALUATION.mismatch(found, plan([a, b]))).toBe(words);
});

async function shard(index, suite, options = {}) {
  const out = scratch();
  await evaluateToFolder(
    suite,
    { ...PAPER_POOL, length: 1 },
    { out, seed: 1, threads: 1, shard: { index, count: 2 }, ...options },
  );
  return out;
}

test.for([1, 2])("shard %i may lack the paper's optima", async (lacking) => {
  const whole = suiteOf("paper", [a, b]);
  const bare = {
    name: "paper",
    sha256: whole.sha256,
    instances: [a, b].map((instance) => ({ ...instance, optimum: undefined })),
  };
  const folders = await Promise.all([1, 2].map((index) => shard(index, index === lacking ? bare : whole)));
  const { plan, store } = openEvaluation(findShards(folders).files);
  store.close();
  expect(plan.instances.map(({ optimum }) => optimum)).toEqual([2, 2]);
});

test("shards with and without --prove do not merge", async () => {
  const suite = suiteOf("custom", [a, b]);
  const { files } = findShards([await shard(1, suite), await shard(2, suite, { prove: true })]);
  expect(() => openEvaluation(files)).toThrow(/shard-1-of-2.scores: made without --prove/);
});

test("a plan of version 1 without the paper's optima is the paper's, but a copy of its files is not", () => {
  const without = "e68191235502cc2f5c85a171db6df6905c5217992de0f699ec31dbae637fd019";
  const hashAs = (suite) =>
    EVALUATION.fromVersion1({ plan: { ...plan([a]), suite, input_sha256: without } }).plan.input_sha256;
  expect([hashAs("paper"), hashAs("custom")]).toEqual([PAPER.unpacked.sha256, without]);
});

test.for([
  ["changed", (bytes) => bytes.fill(9, bytes.length - 1)],
  ["without its record", (bytes) => bytes.subarray(0, -(8 + 2 * 12))],
])("a shard of version 1 that is %s is refused", ([, damage]) => {
  const [first, second] = [1, 2].map((index) =>
    packageFile(`test/stored/v1/shards/shard-${index}-of-2.scores`),
  );
  const damaged = join(scratch({ "second.scores": damage(readFileSync(second)) }), "second.scores");
  expect(() => openEvaluation([first, damaged])).toThrow(/second.scores: cut short or damaged/);
});

test("a shard may have no instances", async () => {
  const suite = suiteOf("custom", [a]);
  const { store } = openEvaluation(findShards([await shard(1, suite), await shard(2, suite)]).files);
  expect([...store.keys()]).toEqual(["0"]);
  store.close();
});
