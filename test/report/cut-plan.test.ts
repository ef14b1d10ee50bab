import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { packInstances, readInstances } from "../../src/index.js";
import { describePacking } from "../../src/packing/pack-items.js";
import { cutPlanHtml } from "../../src/report/bins-page.js";
import { binsSvg } from "../../src/report/bins-svg.js";
import { binsText } from "../../src/report/bins-text.js";
import { cutPlan } from "../../src/report/cut-plan.js";
import { scratch } from "../support/cli.js";

/** The plan of these bins of `[name, size]`. */
function planOf(bins, { capacity, kerf = 0, decimals = 0, isInDoubt = false }) {
  const whole = (size) => Math.round(size * 10 ** decimals);
  const items = bins.flat();
  const instance = {
    name: "list",
    capacity: whole(capacity + kerf),
    sizes: items.map(([, size]) => whole(size + kerf)),
    ids: items.map(([name]) => name),
    kerf: whole(kerf),
    decimals,
  };
  let next = 0;
  const packed = { heuristic: "by hand", fitness: 1, lowerBound: bins.length, bound: "l2" };
  return cutPlan(
    describePacking(instance, { ...packed, bins: bins.map((bin) => bin.map(() => next++)) }),
    isInDoubt,
  );
}

const sorted = (bin) => JSON.stringify(bin.map(String).sort());

test("each distinct pattern comes once, and the patterns add up to the bins", () => {
  const item = fc.tuple(fc.constantFrom("a", "b", "1 a"), fc.integer({ min: 1, max: 2 }));
  const property = fc.property(
    fc.array(fc.array(item, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 30, size: "max" }),
    (bins) => {
      const expected = new Map();
      for (const bin of bins) expected.set(sorted(bin), (expected.get(sorted(bin)) ?? 0) + 1);
      const found = planOf(bins, { capacity: 10 }).patterns.map(({ parts, count }) => [
        sorted(parts.flatMap(({ name, size, count }) => Array(count).fill([name, size]))),
        count,
      ]);
      expect(found.sort()).toEqual([...expected].sort());
    },
  );
  fc.assert(property, { seed: 1 });
});

test("the cut that frees the last piece comes out of the offcut, and the totals add up to the stock", () => {
  // Of 100, with a kerf of 0.3: no cut, a cut that runs off the end, and two whole cuts.
  const bins = [
    [["a", 100]],
    [["b", 99.9]],
    [
      ["c", 44.7],
      ["d", 25.1],
    ],
  ];
  const { patterns, totals } = planOf(bins, { capacity: 100, kerf: 0.3, decimals: 1 });
  expect(patterns.map(({ offcut }) => offcut)).toEqual([0, 0, 29.6]);
  expect(totals.map(([, amount]) => Number.parseFloat(amount))).toEqual([269.7, 0.7, 29.6]);
});

test.each([
  ["length", ["35 1/2", "20 1/4"], { capacity: 96 }, ["35 1/2", "20 1/4", "40 1/4"]],
  ["length (in)", ["35.5", "20.25"], { capacity: 96 }, ["35.5", "20.25", "40.25"]],
  ["length (in)", ["35", "20"], { capacity: "8ft", kerf: "1/8in" }, ["35", "20", "40 3/4"]],
  ["length (in)", ["35 1/2", "1/64"], { capacity: 36, kerf: "3mm" }, ["35 1/2", "1/64", "0.2482"]],
  ["length (mm)", ["35.5", "20"], { capacity: 96, kerf: "1/8in" }, ["35.5", "20", "34.15"]],
  ["length (ft)", ["8.5", "3.25"], { capacity: 12, kerf: "1/8in" }, ["8.5", "3.25", "0.2292"]],
  ["length (ft)", ["8' 6in", "3'"], { capacity: 12, kerf: "1/8in" }, ["8′ 6″", "3′", "5 3/4″"]],
  ["length", ["4' 10 3/8in", "2'"], { capacity: "8ft" }, ["4′ 10 3/8″", "2′", "1′ 1 5/8″"]],
])("%s: %j and the offcut are shown as they were typed", async (heading, sizes, options, expected) => {
  const folder = scratch({ "list.csv": `part,${heading}\na,${sizes[0]}\nb,${sizes[1]}\n` });
  const [packing] = await packInstances(await readInstances(join(folder, "list.csv"), options));
  const { patterns, sizeText } = cutPlan(packing, false);
  const [{ parts, offcut }] = patterns;
  expect([...parts.map(({ size }) => size), offcut].map((size) => sizeText(size))).toEqual(expected);
});

test.each([true, false])("a proof is only of the list as read, if a question is open: %s", (isInDoubt) => {
  const plan = planOf([[["a", 5]]], { capacity: 10, isInDoubt });
  const question = {
    about: "Wood",
    text: "May <oak> mix?",
    choices: [{ text: "No", options: ["--group-by", "My wood"] }],
  };
  const page = cutPlanHtml([plan.packing], isInDoubt ? [question] : []);
  for (const shown of [binsText([plan, plan], isInDoubt).join("\n"), binsSvg([plan]), page]) {
    const claims = shown.match(/optimal( as read)?/g);
    expect(new Set(claims)).toEqual(new Set([isInDoubt ? "optimal as read" : "optimal"]));
  }
  expect(/May &#60;oak&#62; mix.*--group-by \S+My wood.*<\/header>/s.test(page)).toBe(isInDoubt);
});
