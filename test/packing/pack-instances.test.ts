import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cutPlanHtml, InputError, packInstances, readInstances } from "../../src/index.js";
import { run } from "../support/cli.js";
import { casePath } from "../support/data.js";

test("a script makes the same page as the command", async () => {
  const file = casePath("lists/two-materials.csv");
  const { cwd } = await run([
    "pack",
    file,
    ..."--capacity 1402 --kerf 3 --group-by Material --html a.html".split(" "),
  ]);
  const instances = await readInstances(file, { capacity: 1402, kerf: 3, groupBy: "Material" });
  expect(cutPlanHtml(await packInstances(instances))).toBe(readFileSync(join(cwd, "a.html"), "utf8"));
  expect(() => cutPlanHtml([])).toThrow(InputError);
});

test("a signal ends the search, and every instance is still packed", async () => {
  // Two fit in a bin, so 13 bins are needed. Only the search proves that.
  const [instance] = await readInstances(casePath("one-size.txt"));
  expect(await packInstances([instance])).toMatchObject([{ optimal: true }]);

  const stop = new AbortController();
  const packings = await packInstances([instance, instance], {
    signal: stop.signal,
    progress: () => stop.abort(),
  });
  expect(packings.map(({ bins }) => [...bins].flatMap(({ items }) => items).length)).toEqual([25, 25]);
  expect(packings[1].optimal).toBe(false);
});
