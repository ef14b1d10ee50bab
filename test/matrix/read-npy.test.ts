import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../support/cli.js";
import { survivesMutations } from "../support/mutate.js";
import { isSound, npy, readContent, readWithWarnings } from "../support/tables.js";

const ROWS = [1, 2, 3, 4, 5, 6];
const COLUMNS = { algorithm_0: [1, 4], algorithm_1: [2, 5], algorithm_2: [3, 6] };
const PLAIN = npy("<f8", [2, 3], Float64Array.from(ROWS));

test.each([
  ["doubles", PLAIN],
  ["version 2", npy("<f4", [2, 3], Float32Array.from(ROWS), { version: 2 })],
  ["Fortran order", npy("|u1", [2, 3], Uint8Array.of(1, 4, 2, 5, 3, 6), { fortran: true })],
  ["big-endian integers", npy(">i8", [2, 3], Buffer.from(BigInt64Array.from(ROWS, BigInt).buffer).swap64())],
])("reads %s", async (_, bytes) => {
  expect((await readContent(bytes)).columns).toEqual(COLUMNS);
});

test("reads what NumPy saves", async (context) => {
  const folder = scratch();
  const script = `
import numpy as np
for i, kind in enumerate(o + t for o in "<>" for t in "f8 f4 i8 i4 i2 i1 u8 u4 u2 u1".split()):
  for order in "CF":
    with open(f"{i}{order}.npy", "wb") as file:
      np.lib.format.write_array(file, np.array([[1, 2, 3], [4, 5, 6]], kind, order=order), (1 + i % 3, 0))`;
  const saves = (python) => spawnSync(python, ["-c", script], { cwd: folder }).status === 0;
  context.skip(!["python3", "/usr/bin/python3"].some(saves), "needs Python with NumPy");
  expect(readdirSync(folder)).toHaveLength(40);
  for (const name of readdirSync(folder))
    expect((await readWithWarnings(join(folder, name))).columns).toEqual(COLUMNS);
});

test.each([false, true])("reads an array of several blocks (Fortran order: %s)", async (fortran) => {
  const [count, width] = [1001, 203];
  const cells = Int32Array.from({ length: count * width }, (_, cell) => cell);
  const { values } = await readContent(npy("<i4", [count, width], cells, { fortran }));
  const expected = (cell) => (fortran ? cell : (cell % count) * width + Math.floor(cell / count));
  expect(values.every((value, cell) => value === expected(cell))).toBe(true);
});

test("takes NaN for a gap and infinity for a failed run", async () => {
  const bytes = npy("<f8", [2, 2], Float64Array.of(1, Infinity, Number.NaN, 4));
  await expect(readContent(bytes)).rejects.toThrow(/at \[0, 1\]: "Infinity".*--cutoff/);
  await expect(readContent(bytes, { cutoff: 5 })).rejects.toThrow('no value for "instance_1", "algorithm_0"');
  expect([...(await readContent(bytes, { cutoff: 5, missing: "drop" })).values]).toEqual([1, 50]);
});

test("asks about a negative time, as it does in a CSV", async () => {
  const bytes = npy("<f8", [2, 2], Float64Array.of(1, -1, 3, 4));
  await expect(readContent(bytes, { cutoff: 5 })).rejects.toThrow("-1 is a negative time");
  expect([...(await readContent(bytes, { cutoff: 5, failed: "-1" })).values]).toEqual([1, 3, 50, 4]);
});

test.each([
  ["a vector", npy("<f8", "6,", Float64Array.from(ROWS)), "shape (6); expected (instances, algorithms)"],
  ["pickled objects", npy("|O", [2, 3], Uint8Array.of(0)), ".astype(float)"],
  ["a file cut short", PLAIN.subarray(0, 170), "needs 176 bytes, but the file has 170"],
  ["a later version", npy("<f8", [1, 1], Float64Array.of(1), { version: 4 }), "version 4"],
  [
    "too many cells",
    npy("<f8", [1e6, 1e6], Uint8Array.of(0)),
    "1,000,000,000,000 cells in a matrix; the limit",
  ],
])("refuses %s", async (_, bytes, message) => {
  await expect(readContent(bytes)).rejects.toThrow(message);
});

test("survives mutations", () =>
  survivesMutations(PLAIN, async (bytes) => expect(isSound(await readContent(bytes))).toBe(true), 200));
