import { expect, test, vi } from "vitest";
import { packageFile } from "../../src/core/package.js";
import { compare, construct, readTable } from "../../src/index.js";
import { run } from "../support/cli.js";

const FILE = packageFile("data/examples/made-up-times.csv");
const ROWS = [
  [1, 9, 4],
  [9, 1, 4],
  [2, 8, 5],
  [8, 2, 5],
];

test.each([
  [
    "construct",
    construct,
    "--metric rank,gain --train 0.7 --max-size 4",
    { metric: ["rank", "gain"], train: 0.7, maxSize: 4 },
  ],
  ["construct", construct, "", {}],
  ["compare", compare, "--sizes 2,3 --distinct --seed 4", { sizes: [2, 3], distinct: true, seed: 4 }],
])("%s gives a program what its command prints: case %#", async (name, call, flags, options) => {
  const { stdout } = await run([name, "--matrix", FILE, ...`--cutoff 300 --json ${flags}`.trim().split(" ")]);
  const { construction, comparison } = JSON.parse(stdout);
  const { rows } = await call(await readTable(FILE, { cutoff: 300 }), options);
  expect(rows).toEqual(construction ?? comparison);
});

test("plain rows will do", async () => {
  const { ensembles } = await construct(ROWS, { minimise: true, metric: "gain", repeats: 2, threads: 1 });
  expect(ensembles.map((row) => row.ensemble_fitness)).toEqual([4.5, 3, 1.5]);
  expect(compare(ROWS, { minimise: true }).rows.map((row) => row.elite_fitness)).toEqual([3, 1.5]);
});

test.each([
  { repeats: 1 },
  { train: [0.5, 50] },
  { metric: [] },
  { oracle: [1] },
  { metric: "disagre" },
  { tolerance: -1 },
])("%j is refused by name", (options) =>
  expect(construct(ROWS, options)).rejects.toThrow(Object.keys(options)[0]),
);

test("an ensemble larger than the pool is refused", () =>
  expect(construct(ROWS, { maxSize: 4 })).rejects.toThrow(/1 to 3/));

test("a misspelt option draws a warning", async () => {
  const warn = vi.fn();
  await construct(ROWS, { max_size: 2, repeats: 2, threads: 1, warn });
  expect(warn.mock.calls).toEqual([[expect.stringContaining("maxSize")]]);
});
