import { expect, test } from "vitest";
import * as library from "../src/index.js";
import { casePath } from "./support/data.js";

test("the exports are those that were promised", () => {
  expect(Object.keys(library).sort()).toEqual([
    "InputError",
    "compare",
    "construct",
    "contributions",
    "cutPlanHtml",
    "evaluate",
    "evolve",
    "generatedSuite",
    "pack",
    "packInstances",
    "paperSuite",
    "readEnsemble",
    "readInstances",
    "readTable",
    "run",
    "saveEvaluation",
    "select",
    "solve",
  ]);
});

test("what one function gives, the next takes", async () => {
  const table = await library.readTable(casePath("greedy-trap.csv"), { minimise: true });
  expect(await library.select(table, { size: 2 })).toMatchObject({ members: ["a", "b"], score: 1 });

  const instances = await library.readInstances([casePath("beats-ffd.txt")]);
  const matrix = await library.evaluate(instances, { rules: ["best1", "best3"], length: 1 });
  expect(library.contributions(matrix).map(({ wins }) => wins)).toEqual([0, 1]);
});
