import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { keepRows } from "../../src/columns/reshape.js";
import { randomStream } from "../../src/core/random.js";
import { inputOf } from "../../src/io/input.js";
import { chooseSheet } from "../../src/rows/parts.js";
import { readParts } from "../../src/rows/read.js";
import { findColumn } from "../../src/rows/sheet.js";
import { mutations, survivesMutations } from "../support/mutate.js";
import { readContent, workbook, worksheet } from "../support/tables.js";

const open = async (content, options = {}) =>
  chooseSheet(await readParts(inputOf(Buffer.from(content), "f")), "f", options);
const shown = ({ header, rows }) => [header, ...rows].map(({ cells }) => cells.join("|")).join(" ");
const read = async (content, options) => shown(await open(content, options));

const ROWS = [
  ["n", "a"],
  ["p", 1.5],
  ["q", 2],
];
const MARKDOWN =
  "# Times\n\nSome | prose.\n\n| n | a |\n|:--|--:|\n| [p](x.html) | **1.5** |\n| `q` | <u>2</u> |\n\nMore.";
const RECORDS = '[{"n": "p", "a": 1.5},\n {"a": 2, "n": "q"}]';
const LINES = '{"n": "p", "a": 1.5}\n\n{"n": "q", "a": 2}\n';
const ARFF =
  "% x\n@relation r\n@attribute n string\n@attribute 'a' numeric\n@data\np\t1.5 % one\n'q' , 2%two\n";

test.each([
  ["Markdown", MARKDOWN],
  ["Markdown with no outer pipes", "n | a\n--- | ---\np | 1.5\nq | 2"],
  [
    "a table with borders",
    "+---+-----+\n| n | a   |\n+===+=====+\n| p | 1.5 |\n+---+-----+\n| q | 2   |\n+---+-----+",
  ],
  ["JSON records", RECORDS],
  ["JSON records beside notes", `{"schema": {"fields": []}, "version": 1, "data": ${RECORDS}}`],
  ["JSON columns", '{"n": ["p", "q"], "a": [1.5, 2]}'],
  ["JSON columns from pandas", '{"n": {"0": "p", "1": "q"}, "a": {"0": 1.5, "1": 2}}'],
  ["JSON split by pandas", '{"columns": ["n", "a"], "data": [["p", 1.5], ["q", 2]]}'],
  ["JSON rows", JSON.stringify(ROWS)],
  ["JSON Lines", LINES],
  ["ARFF", ARFF],
  ["a workbook", workbook({ Notes: worksheet([["hello"]]), Times: worksheet([["Title"], [], ...ROWS]) })],
  ["gzipped JSON Lines", gzipSync(LINES)],
  ["a gzipped workbook", gzipSync(workbook({ Times: worksheet(ROWS) }))],
])("reads %s", async (_, content) => {
  expect(await read(content)).toBe("n|a p|1.5 q|2");
});

test.each([
  ["records by key", '{"x": {"a": 1, "p": {"k": "v"}}, "y": {"a": NaN}}', "key|a|p.k x|1|v y|NaN|"],
  ["two levels of keys", '{"x": {"p": {"t": 1}}, "y": {"p": {"t": 2}}}', "key|key 2|t x|p|1 y|p|2"],
  ["names and numbers", '{"10": 1, "2": 0.10}', "key|value 10|1 2|0.10"],
  ["lists in cells", '[{"a": [0, 0], "b": [0, 1], "c": "NaN, too"}]', "a|b|c 0|[0, 1]|NaN, too"],
  [
    "numbers as Markdown headings",
    "| n | 1 | 2 |\n|-|-|-|\n| a_b\\|c | *3* | 4 $\\pm$ 1 |",
    "n|1|2 a_b|c|3|4 ± 1",
  ],
  ["ARFF's escapes", ARFF.replace("p\t", "'a\\tb\\101\\'' "), "n|a a\tbA'|1.5 q|2"],
  ["ARFF's weights", ARFF.replace("% one", ", {1}"), "n|a p|1.5 q|2"],
  ["a bare name with spaces in ARFF", ARFF.replace("p\t", "p 1, "), "n|a p 1|1.5 q|2"],
  ["sparse ARFF", "@attribute n {x,y}\n@attribute a real\n@data\n{1 3}\n{0 y}, {1}", "n|a x|3 y|0"],
])("reads %s", async (_, content, expected) => {
  expect(await read(content)).toBe(expected);
});

test("says that it ignores weights", async () => {
  const warnings = [];
  await read(ARFF.replace("% one", "{2}"), { warn: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining("line 6: weights are ignored")]);
});

test.each([
  ["a workbook", workbook({ "Run 1": worksheet([["x"], [1]]), Times: worksheet(ROWS) })],
  ["Markdown", `# Run 1\n| x |\n|---|\n| 1 |\n${MARKDOWN}`],
  ["JSON", `{"Run 1": [{"x": 1}], "Times": ${RECORDS}, "version": 1}`],
])("asks which table of %s to read", async (_, content) => {
  await expect(read(content)).rejects.toThrow("give --sheet Times or --sheet 'Run 1'");
  await expect(read(content, { sheet: "x" })).rejects.toThrow('no "x" among "Run 1", "Times"');
  for (const sheet of ["times", "2"]) expect(await read(content, { sheet })).toBe("n|a p|1.5 q|2");
});

test.each([
  ["broken Parquet", "PAR1\x15\x04\x15", "damaged"],
  ["an old workbook", "\xd0\xcf\x11\xe0\xa1\xb1", "it is an .xls workbook"],
  ["a pickle", "\x80\x04\x95", "a Python pickle"],
  ["HTML", "<!DOCTYPE html>\n<table>", "it is HTML"],
  ["LaTeX", "\\begin{tabular}{lr}\nn & a \\\\", "it is LaTeX"],
  ["broken gzip", "\x1f\x8b\x08", "damaged"],
  ["broken JSON", '[{"a": 1},\n{"a" 2}]', "f, line 2: not valid JSON: colon expected"],
  ["a broken line of JSON", `${LINES}{"n": `, "f, line 4: not valid JSON"],
  ["a key twice", '[{"a": 1, "a": 2}]', 'the key "a" comes twice'],
  ["deep JSON", "[".repeat(100_000), "nested too deeply"],
])("refuses %s", async (_, content, message) => {
  await expect(read(Buffer.from(content, "latin1"))).rejects.toThrow(message);
});

test("a styled cell far below a workbook's table adds no rows", async () => {
  const far = worksheet(ROWS).replace("</sheetData>", '<row r="1048576"><c r="XFD1048576" s="1"/></row>$&');
  expect(await read(workbook({ far }))).toBe("n|a p|1.5 q|2");
});

test("refuses a workbook that would unpack to too much", async () => {
  // Noise does not shrink, so the entry is long enough to claim a thousand times its size.
  const random = randomStream(1, "noise");
  const large = workbook({ noise: Uint8Array.from({ length: 300_000 }, () => 256 * random()) });
  large.writeUInt32LE(3e8, large.lastIndexOf("PK\x01\x02") + 24);
  large.writeUInt32LE(3e8, large.lastIndexOf("PK\x03\x04") + 22);
  await expect(read(large)).rejects.toThrow("bytes unpacked from a workbook");
});

test("finds a column by its heading or number, and keeps the rows asked for", async () => {
  const sheet = await open("n,Time (s),k=v\np,1.0,True\nq,2,False\nr,3,True");
  expect(["n", "time", "3"].map((name) => findColumn(sheet, name, "--x"))).toEqual([0, 1, 2]);
  expect(() => findColumn(sheet, "4", "--x")).toThrow('--x: no column "4" among "n", "Time (s)", "k=v"');
  const kept = (...where) => Array.from(keepRows(sheet, where).rows, ({ cells }) => cells[0]).join("");
  expect([kept("k=v=true"), kept("n=p", "n=q"), kept("n=p", "n=q", "time=1")]).toEqual(["pr", "pq", "p"]);
  expect(() => kept("n=z")).toThrow('has no "z"; it holds "p", "q", "r"');
  expect(() => kept("n=q", "time=1")).toThrow("no row meets");
});

test.each([
  ["Markdown", MARKDOWN],
  ["JSON", `{"v": 1, "data": ${RECORDS}}`],
  ["JSON columns", '{"columns": ["n", "a"], "index": [0, 1], "data": [["p", 1.5], ["q", {"x": 2}]]}'],
  ["JSON Lines", LINES],
  ["ARFF", `${ARFF}{0 r, 1 3}, {1}\n`],
  ["a workbook", workbook({ Times: worksheet(ROWS) })],
])("survives mutations of %s", (_, sample) => survivesMutations(sample, read));

test("survives mutations of a worksheet and of gzip", async () => {
  await survivesMutations(worksheet(ROWS), (xml) => read(workbook({ xml: xml.toString() })), 150);
  for (const bytes of mutations(gzipSync(LINES), 100)) {
    await read(bytes).catch((error) => expect(error.name).toBe("InputError"));
  }
});

test.each([
  ["Markdown", "|a|b|\n|-|-|\n|", "1|", 2_100_000],
  ["ARFF", "@relation r\n@attribute a numeric\n@data\n", "1,", 5_100_000],
  ["CSV with a quote left open", 'n,a\n"', "x\n", 5_100_000],
  ["text with spaces", "", "1 ", 12_000_000],
])("refuses one huge row of %s", { timeout: 120_000 }, async (_, opening, cell, count) => {
  await expect(readContent(opening + cell.repeat(count))).rejects.toHaveProperty("name", "InputError");
});
