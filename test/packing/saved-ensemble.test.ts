import { join } from "node:path";
import { expect, test } from "vitest";
import { ensembleFile } from "../../src/ensembles/ensemble-file.js";
import { readEnsemble } from "../../src/packing/saved-ensemble.js";
import { scratch } from "../support/cli.js";

const read = async (text) => readEnsemble(join(scratch({ "e.json": text }), "e.json"));

test("what is written is read back", async () => {
  const saved = { members: ["best1", "share"], made_with: { length: 1, exponent: 4, reading: "fill" } };
  expect(await read(ensembleFile(saved)["ensemble.json"])).toEqual({
    heuristics: saved.members,
    exponent: 4,
    reading: "fill",
  });
});

test("a file written in an editor needs only the members", async () => {
  expect(await read('\uFEFF{"members": ["best1"]}\r\n')).toEqual({ heuristics: ["best1"], exponent: 2 });
});

test.each([
  ["a,b", "not JSON"],
  ["null", 'expected "members"'],
  ['{"members": []}', 'expected "members"'],
  ['{"members": [1]}', 'expected "members"'],
  ['{"members": ["a"], "made_with": 3}', 'expected "made_with"'],
  ['{"members": ["a"]}', 'e.json: no heuristic is named "a"'],
  ['{"format_version": 2, "members": ["a"]}', "this release reads 1"],
])("%s is refused", async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test("a missing file or a folder is named", () => {
  expect(() => readEnsemble(join(scratch(), "e.json"))).toThrow("e.json: no such file");
  expect(() => readEnsemble(scratch())).toThrow("found a folder");
});
