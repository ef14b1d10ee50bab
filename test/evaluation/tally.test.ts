import { expect, test } from "vitest";
import { describeEvaluation } from "../../src/cli/evaluation.js";
import { tally } from "../../src/evaluation/tally.js";
import { PAPER_POOL } from "../../src/packing/pool.js";

// Worked by hand. On p, heuristics a and b just reach the optimum; on q none does; r has no known optimum.
const instances = [
  { name: "p", items: 7, optimum: 3 },
  { name: "q", items: 8, optimum: 4 },
  { name: "r", items: 9 },
];
async function* rows() {
  yield { fitness: [0.75, 0.75, 0.5], bins: [3, 3, 4] };
  yield { fitness: [0.25, 0.5, 0.125], bins: [6, 5, 7] };
  yield { fitness: [0.5, 0.625, 0.875], bins: [2, 1, 1] };
}

test("sums the matrix both ways", async () => {
  expect(await tally(instances, ["a", "b", "c"], rows())).toEqual({
    heuristics: [
      { heuristic: "a", mean_fitness: 0.5, wins: 1, total_bins: 11, optima: 1 },
      { heuristic: "b", mean_fitness: 0.625, wins: 2, total_bins: 9, optima: 1 },
      { heuristic: "c", mean_fitness: 0.5, wins: 1, total_bins: 12, optima: 0 },
    ],
    instances: [
      { instance: "p", best_fitness: 0.75, winners: 2, fewest_bins: 3, optimum: 3, items: 7 },
      { instance: "q", best_fitness: 0.5, winners: 1, fewest_bins: 5, optimum: 4, items: 8 },
      { instance: "r", best_fitness: 0.875, winners: 1, fewest_bins: 1, optimum: undefined, items: 9 },
    ],
  });
});

test("the summary counts the optima that are known, reached and proved", async () => {
  const plan = {
    suite: "custom",
    options: PAPER_POOL,
    prove: true,
    instances: [instances[0], { name: "q" }, { name: "r" }],
  };
  const { json, summary } = describeEvaluation({
    plan,
    tally: await tally(instances, ["a", "b", "c"], rows()),
  });
  expect(json).toMatchObject({
    oracle: 2.125 / 3,
    single_best: { name: "b", score: 0.625 },
    fewest_bins: 9,
    optima_known: 2,
    optima_reached: 1,
    optima_proved: 1,
  });
  expect(summary).toContain("Proved the optimum of 1 of 2 instances that had none.");
});

test("of equal heuristics, the first is the best single one", async () => {
  async function* tied() {
    yield { fitness: [0.25, 0.5, 0.5], bins: [5, 4, 4] };
  }
  const plan = { suite: "custom", options: PAPER_POOL, instances: instances.slice(0, 1) };
  const { json } = describeEvaluation({ plan, tally: await tally(plan.instances, ["a", "b", "c"], tied()) });
  expect(json.single_best.name).toBe("b");
});
