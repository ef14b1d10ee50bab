import { createHash } from "node:crypto";
import fc from "fast-check";
import { expect, test } from "vitest";
import { csvLines } from "../../src/io/csv.js";
import { casePath } from "../support/data.js";
import { survivesMutations } from "../support/mutate.js";
import { answersTo } from "../support/questions.js";
import { isSound, readContent, readWithWarnings } from "../support/tables.js";

const CLEAN = "instance,a,b\np,1200.5,2\nq,3,-4\n";
const COLUMNS = { a: [1200.5, 3], b: [2, -4] };

test.each([
  ["a clean file", CLEAN],
  [
    "Excel's Unicode text",
    Buffer.from(`\ufeff${CLEAN.replaceAll(",", "\t").replaceAll("\n", "\r\n")}`, "utf16le"),
  ],
  ["CR and Ctrl-Z", `${CLEAN.replaceAll("\n", "\r")}\x1a`],
  ["a title, semicolons and decimal commas", "Results, May\n\nINSTANCE;a;b\np;1.200,5;2\nq;3;-4"],
  ["R's quotes and row numbers", '"","instance","a","b"\n"1","p",1200.5,2\n"2","q",3,-4'],
  ["pandas' unnamed index", ",a,b\np,1200.5,2\nq,3,-4"],
  ["the instance last", "a,b,instance\n1200.5,2,p\n3,-4,q"],
  ["text columns", "graph,family,a,model,b,status\np,x,1200.5,m,2,ok\nq,x,3,m,-4,timeout"],
  ["a row of means", `${CLEAN}Average,601.75,-1\n`],
  ["repetitions", "instance,seed,a,b\np,1,1200,1\nq,1,3,-4\np,2,1201,3"],
  ["units", "instance,a (%),b (%)\np,1200.5,2\nq,3,-4"],
])("reads %s", async (_, content) => {
  const { instances, columns } = await readContent(content);
  expect({ instances, columns }).toEqual({ instances: ["p", "q"], columns: COLUMNS });
});

test.each([
  ["a word among numbers", "n,a,b\np,1,fast\nq,2,3", 'line 2: column "b": "fast" is not a number'],
  ["hexadecimal", "n,a\np,1\nq,0x10", 'line 3: column "a": "0x10" is not a number'],
  ["a spreadsheet's error", "n,a\np,1\nq,#DIV/0!", /line 3: .*--missing/],
  ["infinity", "n,a\np,1\nq,1e999", /line 3: .*failed run/],
  ["an unsettled 1,200", "n;a\np;1,200", /line 2: "1,200" is ambiguous.*--decimal/],
  ["an instance twice", "n,a\np,1\np,2", 'line 3: a second row for "p", after line 2'],
  ["no header", "0.5,0.7\n0.1,0.2", "no header"],
  ["no header above named rows", "p,0.5,0.7\nq,0.1,0.2", "no header"],
  ["no rows", "n,a,b\n", "no rows below the header"],
  ["no numbers", "n,a\np,x", "no column of numbers"],
])("refuses %s", async (_, content, message) => {
  await expect(readContent(content)).rejects.toThrow(message);
});

test.each([
  ["a nameless column", "n,,b\np,1,2", "--exclude"],
  ["a nameless instance", "n,a\np,1\n,2", "--exclude"],
  ["algorithms in rows", "model,p,q\na,1,2\nb,3,4", "--transpose"],
])("asks about %s, which is an error under --strict", async (_, content, option) => {
  const { questions } = await readContent(content, { minimise: true });
  expect(answersTo({ questions }).flat()).toContain(option);
  await expect(readContent(content, { minimise: true, strict: true })).rejects.toHaveProperty(
    "name",
    "InputError",
  );
});

test("never reads a blank as 0", async () => {
  await expect(readWithWarnings(casePath("blank-cell.csv"))).rejects.toThrow(/line 2: column "b".*--missing/);
});

test("keeps 007 apart from 7", async () => {
  expect((await readWithWarnings(casePath("greedy-trap.csv"))).instances).toEqual(["007", "7", "08", "8"]);
});

test("charges timeouts par times the cutoff, and asks for the cutoff", async () => {
  const read = (options) => readWithWarnings(casePath("timeouts.csv"), options);
  expect(await read({ cutoff: 100 })).toMatchObject({
    columns: { a: [12.5, 1000, 8], b: [1000, 30, 1000] },
    words: { measure: "PAR10 runtime" },
    minimise: true,
    warnings: "",
  });
  expect((await read({ cutoff: 100, par: 2 })).columns.a).toEqual([12.5, 200, 8]);
  await expect(read({ minimise: true })).rejects.toThrow(/line 2: column "b".*--cutoff/);
});

test("takes a time at or past the cutoff, and a column of nothing but failures, as failed", async () => {
  const { columns } = await readContent("n,a,b\np,99,T/O\nq,100,>100\nr,101,inf", { cutoff: 100 });
  expect(columns).toEqual({ a: [99, 1000, 1000], b: [1000, 1000, 1000] });
});

test("names the columns that it skips", async () => {
  expect((await readContent("n,a,answer\np,1,sat\nq,2,unsat")).readAs.ignored).toEqual(["answer"]);
  expect((await readContent("n,a,fold\np,1,1\nq,2,2")).readAs.ignored).toEqual(["fold"]);
});

test("joins id columns where one is not enough", async () => {
  expect((await readContent("set,name,a,b\nx,p,1,2\ny,p,3,4\ny,q,5,6")).instances).toEqual([
    "x/p",
    "y/p",
    "y/q",
  ]);
});

// The names are those that both earlier releases gave, which scripts find in the CSV files.
test.each([
  ["family,instance,a,b\nx,p,1,2\nx,q,3,4\ny,r,5,1", ["p", "q", "r"]],
  ["family,graph,a,b\nx,p,1,2\nx,q,3,4\ny,r,5,1", ["x/p", "x/q", "y/r"]],
  ["id,name,a,b\n1,p,1,2\n2,q,3,4\n3,r,4,1", ["1", "2", "3"]],
  ["dataset,task,model,score\np,x,a,1\np,x,b,2\nq,x,a,3\nq,x,b,1\nr,y,a,2\nr,y,b,4", ["p", "q", "r"]],
])("of the columns that could name the instances in %j, takes the usual ones", async (text, names) => {
  expect((await readContent(text)).instances).toEqual(names);
});

test("keeps a first column of fractions as results", async () => {
  expect((await readContent("a,b\n0.5,1\n0.7,2")).columns).toEqual({ a: [0.5, 0.7], b: [1, 2] });
});

test("takes an algorithm called heuristic for an algorithm", async () => {
  expect((await readContent("instance,exact,heuristic\np,1,2\nq,1,2")).algorithms).toEqual([
    "exact",
    "heuristic",
  ]);
});

test("takes an algorithm called hash for an algorithm", async () => {
  expect((await readContent("query,sort,hash\np,1,2")).columns).toEqual({ sort: [1], hash: [2] });
});

test("knows times by their unit", async () => {
  expect(await readContent("n,a (s),b (s)\np,1,2")).toMatchObject({
    minimise: true,
    words: { measure: "runtime (s)" },
  });
});

test("uses the table's own words", async () => {
  const { words } = await readContent("Dataset,a [s],b [s]\np,1,2", { measure: "training time" });
  expect(words).toEqual({ algorithm: "algorithm", instance: "dataset", measure: "training time (s)" });
});

test("says which way it took as better, unless it was told", async () => {
  const guessed = await readContent(CLEAN);
  expect([guessed.minimise, answersTo(guessed)]).toEqual([false, [["--maximise"], ["--minimise"]]]);
  for (const minimise of [true, false])
    expect(await readContent(CLEAN, { minimise })).toMatchObject({ minimise, questions: [] });
});

test("warns that --par does nothing without a cutoff", async () => {
  expect((await readContent(CLEAN, { par: 2 })).warnings).toContain("ignored without --cutoff");
});

test.each([
  [{ cutoff: 0 }, "cutoff is 0"],
  [{ cutoff: 1, par: 0.5 }, "par is 0.5"],
  [{ missing: "zero" }, "worst, drop, drop-algorithms"],
  [{ cutoff: 1, minimise: false }, "does not go with --maximise"],
])("refuses the options %j", async (options, message) => {
  await expect(readContent(CLEAN, options)).rejects.toThrow(message);
});

test("gives back exactly the names and numbers that our writer wrote", async () => {
  const numbers = fc.array(fc.double({ min: -1e99, max: 1e99, noNaN: true }), { minLength: 2, maxLength: 2 });
  const comesBack = async (first, second) => {
    const table = await readContent(
      csvLines([
        ["instance", "=a", 'b, "c"'],
        ["-p", ...first],
        ["q;r", ...second],
      ]),
    );
    expect([table.algorithms, table.instances]).toEqual([
      ["=a", 'b, "c"'],
      ["-p", "q;r"],
    ]);
    expect([...table.values]).toEqual([first[0], second[0], first[1], second[1]].map((value) => value + 0));
  };
  await fc.assert(fc.asyncProperty(numbers, numbers, comesBack), { seed: 1 });
});

test("the shortcut for rows of plain numbers changes no value and no error", async () => {
  const odd = [
    "",
    "null",
    "true",
    '"7"',
    "[1]",
    "1,5",
    "1.200",
    "007",
    "+1",
    " 2 ",
    "1e999",
    "250",
    "timeout",
    "1;2",
  ];
  const plain = fc.oneof(fc.integer({ min: -99, max: 99 }), fc.double({ min: -99, max: 99, noNaN: true }));
  const cell = fc.oneof({ arbitrary: plain, weight: 60 }, fc.constantFrom(...odd));
  const rows = fc.array(fc.array(cell, { minLength: 20, maxLength: 20 }), { minLength: 2, maxLength: 4 });
  const options = fc.constantFrom({}, { cutoff: 200, missing: "worst" }, { decimal: "comma" });
  const agrees = async (table, delimiter, chosen) => {
    const header = ["instance", ...table[0].map((_, column) => `a${column}`)];
    // A space before a quoted name changes nothing, but keeps the row from the shortcut.
    const outcome = (space) =>
      readContent(
        [header, ...table.map((row, i) => [`${space}"p${i}"`, ...row])]
          .map((row) => row.join(delimiter))
          .join("\n"),
        chosen,
      ).then(
        ({ instances, columns }) => ({ instances, columns }),
        (error) => error.message.replace(error.file, ""),
      );
    expect(await outcome("")).toEqual(await outcome(" "));
  };
  await fc.assert(fc.asyncProperty(rows, fc.constantFrom(",", ";", "\t"), options, agrees), {
    seed: 1,
    numRuns: 80,
  });
});

test("finds a very long header below a title", async () => {
  const names = Array.from({ length: 20_000 }, (_, i) => `algorithm${i}`);
  const { algorithms } = await readContent(`Title\ninstance,${names}\np,${[...names.keys()]}\n`);
  expect(algorithms).toEqual(names);
});

test("reads a file of many pieces, with the right hash and line numbers", async () => {
  const rows = Array.from({ length: 10_000 }, (_, i) => `é${i},${i},${i / 4}\r\n`);
  const content = `instance,a,b\r\n${rows.join("")}`;
  const { instances, columns, sha256 } = await readContent(content);
  expect(instances.every((name, i) => name === `é${i}` && columns.a[i] === i && columns.b[i] === i / 4)).toBe(
    true,
  );
  expect([instances.length, sha256]).toEqual([10_000, createHash("sha256").update(content).digest("hex")]);
  await expect(readContent(`${content}z,1,x`)).rejects.toThrow("line 10002:");
});

test("refuses too many cells before it has read many", async () => {
  const header = Array.from({ length: 30_000 }, (_, i) => `a${i}`);
  const rows = Array.from({ length: 20_000 }, (_, i) => `p${i},1`);
  const content = [
    `instance,${header}`,
    ...Array.from({ length: 70 }, (_, i) => `q${i},${header.map(() => 1)}`),
    ...rows,
  ].join("\n");
  await expect(readContent(content)).rejects.toThrow(
    "602,100,000 cells in a matrix; the limit is 500,000,000",
  );
});

test.each([{}, { cutoff: 10, missing: "drop" }, { missing: "worst" }])(
  "survives mutations with %j",
  (options) =>
    survivesMutations(
      'Title\n\ninstance,a,b,note\n"p, 1",1.5,2,x\nq,3,4e2,y\nTotal,4.5,402,\n',
      async (bytes) => expect(isSound(await readContent(bytes, options))).toBe(true),
      60,
    ),
);
