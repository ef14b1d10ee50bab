// Tables in the forms that people have, each of which holds the same four values.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { casePath } from "../support/data.js";
import { optionsOf, readContent, workbook, worksheet } from "../support/tables.js";

const TIMES = { a: [1.5, 3], b: [2, 100] };

const section = (name, a, b) => `## ${name}\n\n| solver | time |\n|---|---|\n| a | ${a} |\n| b | ${b} |\n\n`;
const record = (instance, solver, time) => JSON.stringify({ instance, solver, time, note: "one\u2028two" });

test.each([
  ["Parquet with Snappy", readFileSync(casePath("runs-snappy.parquet")), "--cutoff 10"],
  ["Parquet with Zstandard", readFileSync(casePath("runs-zstd.parquet")), "--cutoff 10"],
  ["Parquet with gzip", readFileSync(casePath("runs-gzip.parquet")), "--cutoff 10"],
  ["a page with a table for each instance", `# Times\n\n${section("p", 1.5, 2)}${section("q", 3, 100)}`, ""],
  [
    "names that join an algorithm and an instance",
    "name,time\na/p,1.5\nb/p,2\na/q,3\nb/q,100\n",
    "--split-column name=algorithm/instance",
  ],
  [
    "a unit for each row",
    "instance,solver,time,u\np,a,1500,ms\np,b,2,s\nq,a,0.05,min\nq,b,100,s\n",
    "--unit-column u",
  ],
  ["a unit for each column", "instance,a (min),b (ms)\np,0.025,2000\nq,0.05,100000\n", ""],
  [
    "pandas' JSON of a filtered frame",
    '{"instance":{"3":"p","8":"q"},"a":{"3":1.5,"8":3},"b":{"3":2,"8":100}}',
    "--minimise",
  ],
  [
    "JSON Lines with U+2028",
    [record("p", "a", 1.5), record("p", "b", 2), record("q", "a", 3), record("q", "b", 100)].join("\n"),
    "",
  ],
  [
    "powers of ten in HTML",
    "| instance | a | b |\n|-|-|-|\n| p | 15×10<sup>-1</sup> | 2 |\n| q | 3 | 10<sup>2</sup> |\n",
    "--minimise",
  ],
  ["rows that start with #", "instance,a,b\n#1,1.5,2\n#2,3,100\n", "--minimise"],
])("reads %s", async (_, content, args) => {
  const { columns, minimise } = await readContent(content, optionsOf(args.split(" ").filter(Boolean)));
  expect([columns, minimise]).toEqual([TIMES, true]);
});

test("a pattern can name A* alone", async () => {
  const read = (exclude) => readContent("instance,A*,ALT,b\np,1,2,3\n", { minimise: true, exclude });
  expect((await read("A\\*")).algorithms).toEqual(["ALT", "b"]);
  expect((await read("A*")).warnings).toContain("A\\*");
});

const SHEET = worksheet([
  ["instance", "a", "b"],
  ["p", 0.25, 1.5],
]);

test("a workbook's durations are read as times", async () => {
  const styles = '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="46"/></cellXfs></styleSheet>';
  const { columns } = await readContent(workbook({ Times: SHEET.replace(/r="[BC]2"/g, '$& s="1"') }, styles));
  expect(columns).toEqual({ a: [6 * 3600], b: [36 * 3600] });
});

test("a workbook's chart sheet is passed over", async () => {
  const { columns } = await readContent(workbook({ Chart: "<chartsheet/>", Times: SHEET }));
  expect(columns).toEqual({ a: [0.25], b: [1.5] });
});

test("a formula with no saved value is refused, and never taken for a gap", async () => {
  const unsaved = SHEET.replace("<v>1.5</v>", "<f>B2*6</f>");
  await expect(readContent(workbook({ Times: unsaved }), { missing: "worst" })).rejects.toThrow(
    "no saved value",
  );
});
