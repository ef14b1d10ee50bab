import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { packageFile } from "../../src/core/package.js";
import { formulaText, simplified } from "../../src/formulas/formula.js";
import { heuristicsOf, readFormulaSet } from "../../src/formulas/formula-set.js";
import { numpyModule } from "../../src/formulas/numpy.js";
import { ordered, squaresPacker } from "../../src/formulas/packer.js";
import { parseFormula } from "../../src/formulas/parse.js";
import { termNames } from "../../src/formulas/terms.js";
import { expectValid, forAll, problems } from "../packing/problems.js";
import { scratch } from "../support/cli.js";
import { interpret, packBySquares, packOffline, packOnline } from "./oracle.js";

/** The huge constant leads to infinities, and so to NaN. */
function formulas(terms, constants = [0, 1, 0.25, -0.3, 1e-7, 1e308]) {
  const leaf = fc.oneof({ arbitrary: fc.constantFrom(...terms), weight: 3 }, fc.constantFrom(...constants));
  const operator = fc.constantFrom("+", "-", "*", "/", "<", "min", "max");
  const upTo = (depth) =>
    depth === 0
      ? leaf
      : fc.oneof(leaf, ...Array(2).fill(fc.tuple(operator, upTo(depth - 1), upTo(depth - 1))));
  return fc.noBias(fc.tuple(operator, upTo(3), upTo(3)));
}

const heuristic = (formula, online) => heuristicsOf({ online, members: [{ name: "f", formula }] })[0];
const sizesIn = (bins, { sizes }) => bins.map((bin) => bin.map((item) => sizes[item]));

test("offline, a compiled formula packs as the interpreter does", () => {
  forAll(400, formulas(termNames(false)), problems(30), (formula, problem) => {
    const bins = heuristic(formulaText(formula), false).pack(problem);
    expectValid(problem, bins);
    expect(sizesIn(bins, problem)).toEqual(packOffline(formula, problem));
  });
});

test("online, a compiled formula packs as the interpreter does", () => {
  forAll(400, formulas(termNames(true)), problems(40), (formula, problem) => {
    const bins = heuristic(formulaText(formula), true).pack(problem);
    expectValid(problem, bins);
    const loads = sizesIn(bins, problem).map((bin) => bin.reduce((sum, size) => sum + size));
    expect(loads.sort((a, b) => a - b)).toEqual(packOnline(formula, problem));
  });
});

test("Sum of Squares uses as many bins as its definition does", () => {
  forAll(300, problems(40), (problem) => {
    expect(squaresPacker()(ordered(problem, true)).loads).toHaveLength(packBySquares(problem).length);
  });
});

test("simplifying and printing keep a formula's value", () => {
  const value = fc.constantFrom(0, 1, 0.1, 0.7, 3);
  forAll(1000, formulas(["a", "b"], [0, 1, 0.1, 0.2, -2]), value, value, (formula, a, b) => {
    const read = parseFormula(formulaText(simplified(formula)), ["a", "b"]);
    // Adding 0 turns −0 into 0, which no operator tells apart.
    expect(interpret(read, { a, b }) + 0).toBe(interpret(formula, { a, b }) + 0);
  });
  const text = "min(a, a) * 1 + (b - b) * a + 2 * 3";
  expect(formulaText(simplified(parseFormula(text, ["a", "b"])))).toBe("a + 6");
});

test.each([
  ["1 - 2 - 3", -4],
  ["2 + 3 * 4 / 8", 3.5],
  ["-2 * -a < 1 + 1e1", 1],
  ["max(a / 0, .5)", 1],
])("%s is %d where a is 5", (text, expected) => {
  expect(interpret(parseFormula(text, ["a"]), { a: 5 })).toBe(expected);
});

test("NaN is the lowest score", () => {
  const problem = { capacity: 10, sizes: [2, 7] };
  const nanIfLarge = "(0.5 < item) * 1e308 * 10 * 0 - 5";
  expect(heuristic(nanIfLarge, false).pack(problem)).toEqual([[0, 1]]);
  expect(heuristic("-5", false).pack(problem)).toEqual([[1, 0]]);
});

const read = (document) =>
  readFormulaSet(join(scratch({ "h.json": JSON.stringify(document, null, 2) }), "h.json"));

test.each([
  ["item + sise", 8],
  ["item +", 7],
  ["min(item)", 9],
  ["(item", 6],
  ["item ** 2", 7],
  ["item < gap < rest", 12],
  ["process.exit(1)", 1],
  ["constructor", 1],
  ["item toString rest", 6],
  ["new", 1],
  ["1e999", 1],
])("the fault in %s is placed by line, member and character", (formula, character) => {
  const members = [
    { name: "good", formula: "item" },
    { name: "bad", formula },
  ];
  expect(() => read({ members })).toThrow(new RegExp(`h.json, line 9: .*"bad".* character ${character}\\b`));
});

const member = { name: "a", formula: "item" };

test.each([
  [{ members: [] }, /members/],
  [{ members: [null] }, /members/],
  [{ members: [member, member] }, /two members/],
  [{ members: [member], online: "yes" }, /online/],
  [{ members: [member], format_version: 2 }, /format_version/],
  [{ members: [{ name: "deep", formula: "(".repeat(100_000) }] }, /limit/],
])("a broken set is refused (%#)", (document, cause) => {
  expect(() => read(document)).toThrow(cause);
});

const python = ["python3", "/usr/bin/python3"].find(
  (name) => spawnSync(name, ["-c", "import numpy"]).status === 0,
);

test("the NumPy export uses the same bins, through examples/online-packing", (context) => {
  context.skip(!python, "needs Python with NumPy");
  const members = fc
    .sample(formulas(termNames(true)), { seed: 1, numRuns: 40 })
    .map((formula, index) => ({ name: `f${index}`, formula: formulaText(formula) }));
  const set = { online: true, members };
  for (const capacity of [49, 150]) {
    const sizes = fc.sample(fc.noBias(fc.integer({ min: 1, max: capacity >> 1 })), { seed: 1, numRuns: 150 });
    const folder = scratch({
      "h.py": numpyModule(set),
      items: [sizes.length, capacity, ...sizes].join("\n"),
    });
    const args = [packageFile("examples/online-packing/adapter.py"), folder, join(folder, "items")];
    const expected = heuristicsOf(set).map(
      ({ name, pack }) => `h.${name} ${pack({ capacity, sizes }).length}\n`,
    );
    expect(execFileSync(python, args, { encoding: "utf8" })).toBe(expected.join(""));
  }
});
