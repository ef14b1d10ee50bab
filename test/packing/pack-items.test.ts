import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/core/errors.js";
import { pack } from "../../src/packing/pack-items.js";

function firstFitDecreasing(sizes, capacity) {
  const loads = [];
  for (const size of sizes.toSorted((a, b) => b - a)) {
    const bin = loads.findIndex((load) => load + size <= capacity);
    if (bin < 0) loads.push(size);
    else loads[bin] += size;
  }
  return loads.length;
}

test("packs every item once, overfills no bin, and is no worse than first-fit decreasing", () => {
  const problems = fc
    .integer({ min: 1, max: 2000 })
    .chain((most) =>
      fc.tuple(
        fc.constant(most),
        fc.array(fc.integer({ min: 1, max: most }), { minLength: 1, size: "medium" }),
      ),
    );
  const holds = ([capacity, cents]) => {
    const sizes = cents.map((size) => size / 100);
    const { bins, waste, lowerBound, optimal } = pack(sizes, capacity / 100);
    const packed = bins.flatMap(({ items }) => items).sort((a, b) => a.id - b.id);
    expect(packed).toEqual(sizes.map((size, index) => ({ id: `${index + 1}`, size })));
    for (const { items, load, free } of bins) {
      const total = items.reduce((sum, { id }) => sum + cents[id - 1], 0);
      expect([load, free, total <= capacity]).toEqual([total / 100, (capacity - total) / 100, true]);
    }
    expect(waste).toBe((bins.length * capacity - cents.reduce((sum, size) => sum + size)) / 100);
    expect(bins.length).toBeLessThanOrEqual(firstFitDecreasing(cents, capacity));
    expect(bins.length).toBeGreaterThanOrEqual(lowerBound);
    expect(optimal).toBe(bins.length === lowerBound);
  };
  fc.assert(fc.property(problems, holds), { seed: 1 });
});

test("adds decimals exactly", () => {
  expect(pack([0.1, 0.2], 0.3)).toMatchObject({ bins: [{ load: 0.3, free: 0 }], fitness: 1, optimal: true });
  expect(pack([1e-7, 2e-7], 4e-7).waste).toBe(1e-7);
});

test("gives each copy its item's id", () => {
  const [shelf, other] = [{ id: "shelf", size: 6 }, { size: 4 }];
  const { bins } = pack(
    [shelf, other].map((item) => ({ ...item, quantity: 2 })),
    10,
  );
  const bin = { load: 10, free: 0, items: [shelf, { ...other, id: "2" }] };
  expect(bins).toEqual([bin, bin]);
});

test("a kerf lies between neighbours, and not at the ends", () => {
  const rails = [{ id: "rail", size: 500, quantity: 4 }];
  expect(pack(rails, 2015, { kerf: 5 })).toMatchObject({
    capacity: 2015,
    kerf: 5,
    bins: [{ load: 2000, free: 0 }],
  });
  expect(pack(rails, 2014.5, { kerf: 5 })).toMatchObject({ bins: { length: 2 }, waste: 2019, optimal: true });
  expect(pack([10], 10, { kerf: 3 }).bins).toEqual([{ load: 10, free: 0, items: [{ id: "1", size: 10 }] }]);
});

test("groups never share a bin", () => {
  const items = [
    { size: 6, wood: "oak" },
    { size: 2.5, wood: "ash" },
    { size: 6, wood: "oak" },
  ];
  const { bins, packings, ...whole } = pack(items, 10, { groupBy: "wood" });
  expect(bins.map(({ group, items }) => [group.wood, items[0].id])).toEqual([
    ["oak", "1"],
    ["oak", "3"],
    ["ash", "2"],
  ]);
  expect(packings.map(({ lowerBound }) => lowerBound)).toEqual([2, 1]);
  expect(whole).toMatchObject({ waste: 15.5, lowerBound: 3, optimal: true });
  expect(whole.fitness).toBeCloseTo((0.36 + 0.36 + 0.0625) / 3);
  // L2 gives 11 bins for the oak, which needs 15.
  const unproved = [
    { size: 2150, quantity: 30, wood: "oak" },
    { size: 1, wood: "ash" },
  ];
  expect(pack(unproved, 6000, { groupBy: "wood", effort: 0 })).toMatchObject({
    lowerBound: 12,
    optimal: false,
  });
});

test("a bin that only rounding made necessary is not called optimal", () => {
  const warnings = [];
  const thirds = pack([1 / 3, 1 / 3, 1 / 3], 1, { warn: (message) => warnings.push(message) });
  expect(thirds).toMatchObject({ bins: { length: 2 }, lowerBound: 1, optimal: false });
  expect(warnings).toEqual([expect.stringContaining("rounded up")]);
  expect(pack([{ size: 2150 + 1 / 3, quantity: 30 }], 6000)).toMatchObject({ lowerBound: 15, optimal: true });
});

test.each([
  [{ heuristics: ["ffd"] }, 'no heuristic is named "ffd"'],
  [{ heuristics: [null] }, "each of the heuristics must be a name"],
  [{ groupBy: "wood" }, 'no item has the key "wood"'],
])("refuses the options %j", (options, cause) => {
  expect(() => pack([1], 2, options)).toThrow(cause);
});

test("runs your own heuristic, which sees only whole sizes and the capacity", () => {
  const seen = [];
  const apart = {
    name: "apart",
    pack: (problem) => seen.push(problem) && problem.sizes.map((_, item) => [item]),
  };
  expect(pack([0.5, 0.25], 1, { heuristics: [apart], guard: false }).bins).toHaveLength(2);
  expect(pack([0.5, 0.25], 1, { heuristics: [apart] }).bins).toHaveLength(1);
  expect(seen[0]).toEqual({ capacity: 100, sizes: [50, 25] });
});

test.each([
  [[5, 11], 10, "items[1]: size 11 exceeds capacity 10"],
  [[0], 10, "items[0]: a size must be positive"],
  [[Number.NaN], 10, "items[0]: a size must be a finite number, not NaN"],
  [["5"], 10, 'not "5"'],
  [[null], 10, "not null"],
  [[{ size: 5, quantity: -1 }], 10, "items[0]: a quantity must be a whole number"],
  [[{ size: 5, quantity: 1e12 }], 10, "the limit is 10,000,000"],
  [[5], undefined, "the capacity must be a finite number"],
  [[], 10, "there are no items"],
  [5, 10, "the items must be an array"],
])("refuses %j in bins of %s", (items, capacity, cause) => {
  expect(() => pack(items, capacity)).toThrow(cause);
  expect(() => pack(items, capacity)).toThrow(InputError);
});
