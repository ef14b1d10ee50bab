// Tables that are easy to misread. Each must be read right, at once or by the choices that are offered.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { casePath, realData } from "../support/data.js";
import { checkCase } from "../support/questions.js";
import { bestScore, optionsOf, readWithWarnings } from "../support/tables.js";

const casesIn = (folder) => JSON.parse(readFileSync(join(folder, "cases.json"), "utf8"));

async function check(folder, each) {
  const isRight = (table) => {
    const sizes = {
      single_best: 1,
      oracle: table.algorithms.length,
      score: Number(optionsOf(each.args).size),
    };
    return Object.entries(sizes).every(
      ([key, size]) => Math.abs(bestScore(table, size) / each.expect[key] - 1) < 1e-8,
    );
  };
  const read = (args) => readWithWarnings(join(folder, each.file), optionsOf(args));
  await expect(checkCase(each, read, isRight), each.file).resolves.toBe(true);
}

test.for(casesIn(casePath("tables")))("$file", (each) => check(casePath("tables"), each));

test("published tables", { timeout: 120_000 }, async (context) => {
  const folder = realData(context, "../tables");
  for (const each of casesIn(folder)) await check(folder, each);
});
