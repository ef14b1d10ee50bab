import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { randomIndex, randomStream } from "../../src/core/random.js";
import { zip } from "../support/archives.js";
import { run, scratch } from "../support/cli.js";
import { casePath } from "../support/data.js";

const CUT_LIST = [casePath("cut-list.csv"), "--capacity", "2000"];

async function packing(args, options = undefined) {
  const { stdout, stderr } = await run(["pack", ...args, "--json"], options);
  expect(stderr).toBe("");
  return JSON.parse(stdout).packings[0];
}

test("packs a spreadsheet's cut list, for people and for scripts", async () => {
  const { stdout } = await run(["pack", ...CUT_LIST]);
  expect(stdout).toMatch(/^ +2 +0 +Shelf \(1200.5\), =Side \(799.5\)$/m);
  expect(stdout).toMatch(/4 \w+ in 2 \w+ of 2000.*proved optimal.* L2 /s);
  expect(stdout).toMatch(/^Read .*cut-list.csv:\s+name "\w+";\s+size "/);

  const bin = {
    load: 2000,
    items: [
      { id: "Shelf", size: 1200.5 },
      { id: "=Side", size: 799.5 },
    ],
  };
  const whole = {
    instance: "cut-list",
    capacity: 2000,
    fitness: 1,
    lower_bound: 2,
    optimal: true,
    bins: [bin, bin],
  };
  expect(await packing(CUT_LIST)).toMatchObject(whole);

  const rows = [1, 2].flatMap((bin) => [`cut-list,${bin},Shelf,1200.5`, `cut-list,${bin},'=Side,799.5`]);
  expect((await run(["pack", ...CUT_LIST, "--csv"])).stdout).toBe(
    `instance,bin,id,size\n${rows.join("\n")}\n`,
  );
});

test("the default ensemble needs two bins where first-fit decreasing needs three", async () => {
  const file = casePath("beats-ffd.txt");
  expect(await packing([file])).toMatchObject({ bins: { length: 2 }, optimal: true });
  expect(await packing([file, "--heuristic", "best1"])).toMatchObject({
    bins: { length: 3 },
    optimal: false,
  });
});

test("decimals that overflow in floats fill one bin", async () => {
  expect(await packing([casePath("decimals.txt")])).toMatchObject({ fitness: 1, bins: [{ load: 100 }] });
});

test("claims no optimum that the bound does not prove", async () => {
  const { stdout } = await run(["pack", casePath("one-size.txt"), "--effort", "0"]);
  expect(stdout).toContain("25 items in 13 bins");
  expect(stdout).not.toContain("optimal");
  const proved = { lower_bound: 13, bound: "gilmore-gomory", optimal: true };
  expect(await packing([casePath("one-size.txt")])).toMatchObject(proved);
});

test("the kerf and the groups are in the summary, the JSON, the CSV and the picture", async () => {
  const args = [
    "pack",
    casePath("lists/two-materials.csv"),
    "--capacity",
    "1402",
    "--kerf",
    "3",
    "--group-by",
    "Material",
  ];
  const [text, json, csv] = await Promise.all(
    [["--svg", "a.svg"], ["--json"], ["--csv"]].map((more) => run([...args, ...more])),
  );
  const svg = readFileSync(join(text.cwd, "a.svg"), "utf8");
  for (const shown of [text.stdout, svg]) {
    expect(shown).toContain("two-materials/oak: 2 pieces in 2 bars of 1402");
    expect(shown).toMatch(/kerf loss +6 /i);
  }
  // Cuts are drawn in the middle of the kerf: at 701.5, and at 501.5 and 1004.5, of 1402 on a bar of 720 pixels.
  expect(svg.match(/(?<=<path d=")[^"]*/g)).toEqual(["M360.3 0v32", "M257.5 0v32M515.9 0v32"]);
  expect(JSON.parse(json.stdout)).toMatchObject({
    packings: [
      { group: { Material: "oak" }, kerf: 3, waste: 1404 },
      { group: { Material: "steel" }, capacity: 1402, bins: [{ load: 1000, free: 399 }] },
    ],
    inputs: [{ columns: [{ role: "name" }, { name: "Material", role: "group" }, {}, {}] }],
  });
  expect(csv.stdout).toMatch(/^instance,bin,id,size,kerf,group\ntwo-materials\/oak,1,leg,700,3,oak\n/);
});

test("a second --capacity replaces the first, with a warning", async () => {
  const { stdout, stderr } = await run(["pack", ...CUT_LIST, "--capacity", "4000"]);
  expect([stdout, stderr]).toEqual([
    expect.stringMatching(/ 1 \w+ of 4000/),
    expect.stringContaining("only the last"),
  ]);
});

test.skipIf(process.platform === "win32")("SIGTERM gives the best packing so far", async () => {
  const random = randomStream(1, "long search");
  const sizes = Array.from({ length: 1500 }, () => 200_000 + randomIndex(random, 300_000));
  // The child sends itself the signal once it listens, so that the test need not guess when that is.
  const signal = `process.on("newListener", (name) => name === "SIGTERM" && setTimeout(() => process.kill(process.pid), 100));`;
  const cwd = scratch({ "a.txt": sizes.join("\n"), "signal.cjs": signal });
  const args = ["pack", "a.txt", "--capacity", "1000003", "--effort", "1e6", "--json"];
  const { status, stdout, stderr } = await run(args, {
    cwd,
    env: { NODE_OPTIONS: "--require ./signal.cjs" },
  });
  expect([status, stderr]).toEqual([143, expect.stringContaining("best packing so far")]);
  const [{ bins, optimal }] = JSON.parse(stdout).packings;
  expect([bins.flatMap(({ items }) => items).length, optimal]).toEqual([1500, false]);
});

test("--heuristic runs alone, while an ensemble never loses to first-fit decreasing", async () => {
  // No five items ever fit, so best5 gives each a bin of its own.
  const cwd = scratch({ "a.txt": "4\n7\n4\n3\n5\n2\n", "e.json": '{"members": ["best5"]}' });
  expect(await packing(["a.txt", "--heuristic", "best5"], { cwd })).toMatchObject({ bins: { length: 4 } });
  expect(await packing(["a.txt", "--ensemble", "e.json"], { cwd })).toMatchObject({ bins: { length: 2 } });
});

test("reads text and archives from stdin", async () => {
  expect(await packing(["-", "--capacity", "9"], { input: "5 4" })).toMatchObject({
    instance: "stdin",
    fitness: 1,
  });
  expect(await packing(["-"], { input: zip({ "a.txt": "1\n9\n9\n" }) })).toMatchObject({ instance: "a" });
});

test("names stay text in the picture and on the terminal, and lines fit 80 columns", async () => {
  const cwd = scratch({ "a.csv": `name,size\n<b>&\x1b[2J,500\n${"p,1\nq,1\n".repeat(30)}` });
  const { stdout } = await run(["pack", "a.csv", "--capacity", "1000", "--svg", "new/bins.svg"], { cwd });
  const csv = await run(["pack", "a.csv", "--capacity", "1000", "--csv"], { cwd });
  expect(stdout + csv.stdout).not.toContain("\x1b");
  expect(Math.max(...stdout.split("\n").map(({ length }) => length))).toBeLessThanOrEqual(80);
  const svg = readFileSync(join(cwd, "new", "bins.svg"), "utf8");
  expect(svg).toContain(">&#60;b&#62;&#38; [2J</text>");
  expect(svg).toContain("<title>60 small items</title>");
});

test.each([
  ["an item too large", [casePath("oversized.txt")], "line 4: size 9 exceeds capacity 7"],
  ["a size of zero", [casePath("zeros.txt")], "line 3: a size must be positive"],
  ["a file cut short", [casePath("short.txt")], "5 items declared, 3 found"],
  ["no capacity", [casePath("cut-list.csv")], "give --capacity"],
  ["a capacity of zero", ["a.txt", "--capacity", "0"], "a positive number"],
  ["a missing file", ["a.txt"], "a.txt: no such file or folder"],
  ["no file", [], "missing required argument"],
  ["a zip that is no workbook", ["a.xlsx"], "a.xlsx: "],
  ["a mistyped heuristic", ["a.txt", "--heuristic", "best9"], 'no heuristic is named "best9"'],
  ["a search after one heuristic", ["a.txt", "--heuristic", "best1", "--effort", "2"], "packs alone"],
  ["an ensemble of solvers", ["a.txt", "--ensemble", "e.json"], 'e.json: no heuristic is named "kissat"'],
  ["an input taken for the picture", ["--svg", "a.csv", "b.csv"], "ends in .svg"],
  ["an input taken for the plan", ["--html", "a.csv", "b.csv"], "ends in .html"],
  ["a picture inside a file", ["a.txt", "--svg", "e.json/a.svg"], "cannot write"],
  ["two kinds of output", ["a.txt", "--csv", "--json"], "cannot be used with"],
])("%s gets one line", async (_, args, cause) => {
  const cwd = scratch({ "e.json": '{"members": ["kissat"]}', "a.xlsx": zip({ "[Content_Types].xml": "" }) });
  const { status, stdout, stderr } = await run(["pack", ...args], { cwd });
  expect([status, stdout, stderr.trimEnd().split("\n")]).toEqual([2, "", [expect.stringContaining(cause)]]);
});

test("the help starts with examples and the options that most people need", async () => {
  const { stdout } = await run(["pack", "--help"]);
  expect(stdout.indexOf("ensemble-bpp pack cut-list.csv")).toBeLessThan(stdout.indexOf("Arguments:"));
  expect(stdout.match(/(?<=^ {2})--\S+/gm).slice(0, 4)).toEqual([
    "--capacity",
    "--kerf",
    "--group-by",
    "--html",
  ]);
});
