import fc from "fast-check";
import { expect, test } from "vitest";
import { looksNumeric } from "../../src/rows/amounts.js";
import { numberReader } from "../../src/rows/numbers.js";

/** Reads cells that stand one to a line. */
function read(cells, { decimal, delimiter } = {}) {
  const rows = cells.map((cell, index) => ({ line: index + 1, cells: [cell] }));
  const reader = numberReader({ file: "f", rows, delimiter }, decimal);
  return cells.map((cell, index) => reader(cell, index + 1)).join(" ");
}

test.each([
  ["12|0.50|.5|5.|+3|−4", "12 0.50 0.5 5 3 -4"],
  ["1,200|0.5", "1200 0.5"],
  ["1,200|799,5", "1.200 799.5"],
  ["1.200|799,5", "1200 799.5"],
  ["1,200|0,125", "1.200 0.125"],
  ["1,200|1,234,567", "1200 1234567"],
  ["1.200|2.500", "1.200 2.500"],
  ["1.234,5|1 234,5|1\u202f234", "1234.5 1234.5 1234"],
  ["1'234.5", "1234.5"],
  ["1.25e3|1.25E+1|125e-5|-5e-1", "1250 12.5 0.00125 -0.5"],
  ["1,5E-03", "0.0015"],
])("reads %s as %s", (cells, expected) => {
  expect(read(cells.split("|"))).toBe(expected);
});

test.each(["", ".", "-", "0x10", "12abc", "1,2,3", "1 2", "Infinity", "1e"])("%j is no number", (cell) => {
  expect(read([cell])).toBe("");
});

test("says that 1,200 is ambiguous where nothing settles it", () => {
  expect(() => read(["7", "1,200"])).toThrow(/line 2: "1,200" .*--decimal point.*--decimal comma/);
  expect(read(["1,200"], { decimal: "point" })).toBe("1200");
  expect(read(["1,200"], { decimal: "comma" })).toBe("1.200");
});

test("says that 1.200 is ambiguous among semicolons", () => {
  expect(() => read(["1.200"], { delimiter: ";" })).toThrow("ambiguous");
});

test("refuses a file with both marks, naming both lines", () => {
  expect(() => read(["0.5", "1,5"])).toThrow(/line 2: "1,5" .* "0.5" on line 1/);
});

test("keeps every double exactly", () => {
  const keeps = (value) => Number(read([String(value)])) === value;
  fc.assert(fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), keeps), { seed: 1 });
});

test("tells values from headings", () => {
  const values = [
    "1150 mm",
    "412,5mm",
    '35 1/2"',
    `8' 6"`,
    "8 ft 6 in",
    "68.4(7.1)",
    "1.2E+01 ± 3E-01",
    "**0.5+0.1**",
    "93%",
  ];
  expect(values.filter((cell) => !looksNumeric(cell))).toEqual([]);
  expect(["50words", "2-opt", "1st", "2019-04-12", "1,2,3", "mm", ""].filter(looksNumeric)).toEqual([]);
});
