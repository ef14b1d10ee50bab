import { describe, expect, test } from "vitest";
import { parseFile } from "../../src/instances/parse.js";
import { readPlain } from "../../src/instances/plain.js";
import { mutations, survivesMutations } from "../support/mutate.js";

/** Reads in memory and with no shortcut, since thousands of mutations pass through here. */
async function read(content, { warn = () => {}, ...options } = {}) {
  const file = { path: "f", bytes: Buffer.from(content), isNamed: true };
  const { instances, questions } = await parseFile(file, { ...options, warn });
  for (const { text } of questions) warn(text);
  return instances.map(({ expand }) => expand());
}

const BIN = { capacity: 100 };

/** One instance in each format. */
const SAMPLES = {
  bpplib: ["3\n100.0\n44.7\n44.7\n10.6\n"],
  "cutting-stock": ["2\n100\n44.7\t2\n10.6\t1\n"],
  vbp: ["1\n100\n2\n44.7 2\n10.6 1\n"],
  "or-library": ["1\n p_00 \n 100.0 3 1\n44.7\n44.7\n10.6"],
  csv: ["name,size,quantity\na,44.7,2\nb,10.6,1\n", BIN],
  list: ["44.7\n44.7\n10.6\n", BIN],
  json: ['{"capacity": 100, "items": [\n{"id": "a", "size": 44.7, "quantity": 2},\n10.6]}\n'],
};
const SAME = [{ capacity: 1000, sizes: [447, 447, 106], decimals: 1 }];

const SAVED = {
  "with a byte-order mark": (text) => `\ufeff${text}`,
  "in UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "with CR and Ctrl-Z": (text) => `${text.replaceAll("\n", "\r")}\x1a`,
  "with blank lines and spaces": (text) => `\n${text.replaceAll("\n", " \r\n\r\n  ")}`,
  "in capitals": (text) => text.toUpperCase(),
};
const SAVED_TABLES = {
  "under a title": (text) => Buffer.from(`Aufträge, week 12\n${text}`, "latin1"),
  "with semicolons and decimal commas": (text) =>
    text.replace(/(?<=\S)[ \t,](?=\S)/g, ";").replaceAll(".", ","),
  "with commas": (text) => text.replace(/(?<=\S)[ \t](?=\S)/g, ","),
  "with a last comma": (text) => text.replaceAll("\n", ",\n"),
};

describe.each(Object.entries(SAMPLES))("%s", (inputFormat, [text, options]) => {
  test("is read, whether told from the content or forced", async () => {
    expect(await read(text, options)).toMatchObject(SAME);
    expect(await read(text, { ...options, inputFormat })).toMatchObject(SAME);
  });

  test.each(Object.entries({ ...SAVED, ...(inputFormat !== "json" && SAVED_TABLES) }))(
    "%s",
    async (_, save) => {
      expect(await read(save(text), options)).toMatchObject(SAME);
    },
  );
});

test.each([
  ...Object.entries(SAMPLES).flatMap(([inputFormat, [text, options]]) => [
    [text, options],
    [text, { ...options, inputFormat }],
  ]),
  [
    `Kerf,1/8"\nPart,Length,Qty,Material\na,8' 6 1/2",2,oak\nb,41.5 cm,1,ash\n`,
    { capacity: "12ft", groupBy: ["4"] },
  ],
  ['{"stock_length": "2 m", "kerf": "3mm", "lengths": [0.5, 0.25], "demands": [2, 1]}', {}],
  ["'a'\n1\n9\n4 2\n'b'\n2\n9\n5 1\n3 1\n", {}],
])("mutations of sample %# give a sound instance or an input error", async (text, options) => {
  await survivesMutations(text, async (bytes) => {
    for (const { capacity, sizes, ids = sizes } of await read(bytes, options)) {
      expect(sizes.every((size) => Number.isInteger(size) && size > 0 && size <= capacity)).toBe(true);
      expect([Number.isSafeInteger(capacity), sizes.length > 0, ids.length]).toEqual([
        true,
        true,
        sizes.length,
      ]);
    }
  });
});

test("the quick reader takes only what the full one reads the same way", async () => {
  const taken = [...mutations("4\r\n150\r\n 98 \r\n150\r\n7\r\n20\r\n", 2000)].filter(readPlain);
  expect(taken.length).toBeGreaterThan(20);
  for (const bytes of taken) expect(await read(bytes)).toEqual([{ name: "f", ...readPlain(bytes) }]);
});

test.each([
  ["3 10\n5 4 3\n", {}, { capacity: 10, sizes: [5, 4, 3] }],
  ["# mine\n2 # items\n10\n5\n4\n", {}, { capacity: 10, sizes: [5, 4] }],
  ["2\n1,000\n5\n4\n", { decimal: "point" }, { capacity: 1000 }],
  ["2\n10\n5\n4\n", { capacity: 20, inputFormat: "bpplib" }, { capacity: 20, sizes: [5, 4] }],
  ["2\n10\n5\n4\n", { capacity: 20, inputFormat: "list" }, { sizes: [2, 10, 5, 4] }],
  ["1\n100\n34,2\n", { inputFormat: "cutting-stock" }, { sizes: [34, 34] }],
  ["1\n100\n34,2\n", { decimal: "comma" }, { sizes: [342] }],
  ["a,5,2\nb,4,1\n", BIN, { sizes: [5, 5, 4], ids: ["a", "a", "b"] }],
  ["5, 4, 3", BIN, { sizes: [5, 4, 3] }],
  ["5,4,3", BIN, { sizes: [5, 4, 3] }],
  ["1e1\n2.50\n", BIN, { capacity: 1000, sizes: [100, 25] }],
  ["[5, 4]", BIN, { sizes: [5, 4] }],
  ['```json\n{"a": {\n"capacity": 10,\n"items": [5, 4]}}\n```\n', {}, { sizes: [5, 4] }],
  ['// mine\n{"capacity": "10", "items": {"a": 5, "7": 4}}', {}, { sizes: [5, 4], ids: ["a", "7"] }],
  ["Size,\n5.5,\n4,\n", BIN, { sizes: [55, 40] }],
  [
    "Sizes\nPart length (mm)\tQTY\tWhat\n5\t2\t007\n4\t0\tb\n",
    { ...BIN, nameColumn: "what" },
    { ids: ["007", "007"] },
  ],
  ["Teil;Maß;Zahl\na;5;2\n", { ...BIN, sizeColumn: "Maß", quantityColumn: "zahl" }, { ids: ["a", "a"] }],
  ['name,size\n"a, ""b""",5\n\'=c,4\n', BIN, { ids: ['a, "b"', "=c"] }],
])("reads %j with %o", async (text, options, expected) => {
  expect(await read(text, options)).toMatchObject([expected]);
});

test.each([
  ["name,size,price\na,5,2\n", [5], 'ignoring "price"'],
  ['{"items": [5], "trim": 2}', [5], 'ignoring "trim"'],
  ["name,size\na,5\nTotal,5\n", [5], "line 3: skipped the row: a sum"],
  ["5,2\n4,1\n", [52, 41], '"5,2" is ambiguous'],
  ["NaN\n5\n", [5], "the text above line 2 is taken for a title"],
  ["2\n100\n5\n4\n", [5, 4], "could be a count and the capacity"],
  ["Length,Width\n5,4\n6,3\n", [5, 6], '"Width"'],
  ["name,size,qty\na,5,\nb,4,2\n", [5, 4, 4], 'line 2: "qty": the cell is empty'],
  ['[{"size": 5, "note": "a", "id": 7}]', [5], 'ignoring "note"'],
])("says what it assumes of %j", async (text, sizes, warning) => {
  const warnings = [];
  expect(await read(text, { ...BIN, warn: (message) => warnings.push(message) })).toMatchObject([{ sizes }]);
  expect(warnings).toEqual([expect.stringContaining(warning)]);
});

test.each([
  ["2\n10\n5\n4\n3\n", {}, "line 1: 2 items declared, 3 found"],
  ["2\n10\n5\nfour\n", {}, 'line 4: expected a size, found "four"'],
  ["2\n10\n5\n-4\n", {}, "line 4: a size must be positive"],
  ["1\n0\n5\n", {}, "line 2: the capacity must be positive"],
  ["0\n10\n", {}, "there are no items"],
  ["3\n", {}, "the file ends where the capacity should be"],
  ["1\n2000\n1,200\n", {}, 'line 3: "1,200" is ambiguous'],
  ["1\n100\n34,2\n", {}, 'line 3: "34,2" is ambiguous'],
  ["2\n10\n5\n4\n", BIN, "--input-format"],
  ["4\n10\n5 4\n3 3\n", {}, "line 1: 4 sizes declared, 2 found"],
  ["2\n10\n5 4\n3\n", {}, "line 4: expected a size and its demand"],
  ["1\n10\n5 1.5\n", {}, "line 3: a quantity must be a whole number"],
  ["2\n10 10\n1\n5 4 1\n", {}, "line 1: 2 dimensions"],
  ["2\na\n10 2 1\n5\nb\n10 1 1\n5\n", {}, "line 3: 2 items declared, 1 found in a"],
  ["2\na\n10 1 1\n5\n4\nb\n10 1 1\n5\n", {}, "line 5: more sizes than were declared"],
  ["2\na\n10 1 1\n5\n", {}, "line 1: 2 problems declared, 1 found"],
  ["5.5\n4\n", {}, "give --capacity"],
  ["12 mm\n5\n4\n", BIN, 'line 1: expected a size, found "mm"'],
  ["5\n#N/A\n4\n", BIN, 'line 2: expected a size, found "#N/A"'],
  ["name,size\na,5\n", { ...BIN, quantityColumn: "n" }, 'no column "n" among "name", "size"'],
  ["name,size\na,5\n", { ...BIN, sizeColumn: "long" }, 'no column "long" among "name", "size"'],
  ["Teil;Maß\na;b\n", BIN, "--size-column"],
  ['{"capacity": 10,\n"items": [5,\n11]}', {}, "line 3: size 11 exceeds capacity 10"],
  ['{"capacity": 10,\n"items": [5', {}, "line 2: not valid JSON"],
  ['{"capacity": 10, "items": [5], "items": [4]}', {}, '"items" is given twice'],
  ['{"a": {"capacity": 10}}', {}, 'expected "items"'],
  [`{"items": ${"[".repeat(50_000)}`, {}, "nested too deeply"],
  ["1000000000000\n10\n5\n", {}, "line 1: 1,000,000,000,000 items in an instance; the limit is 10,000,000"],
  ["1\n10\n5 1000000000000\n", {}, "line 3: 1,000,000,000,000 items in an instance"],
  ["1\n10000000000000\n5\n", {}, "line 2: 10,000,000,000,000 units of capacity"],
])("refuses case %#", async (text, options, cause) => {
  await expect(read(text, options)).rejects.toThrow(cause);
});
