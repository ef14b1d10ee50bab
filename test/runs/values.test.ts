import { expect, test } from "vitest";
import { Transcript } from "../../src/runs/transcript.js";

function read(source, stdout, stderr = "", { answerPattern, wasKilled = false } = {}) {
  const transcript = new Transcript({ source, answerPattern }, () => {});
  const bytes = Buffer.from(stdout);
  for (let at = 0; at < bytes.length; at += 65_536) transcript.add("stdout", bytes.subarray(at, at + 65_536));
  transcript.add("stderr", Buffer.from(stderr));
  return transcript.printed(wasKilled);
}

test.each([
  ["1 2\ncost=-3.5e2s\ndone\n", -350],
  ["best 12.", 12],
  ["7 on x86 by v1.2.3", 7],
  ["run-4", 4],
  ["gap .5", 0.5],
  ["wait...5", 5],
  ["\x1b[32m42\x1b[0m\n", 42],
  ["step 3\nloss NaN\n", "no_value"],
  ["3 info", 3],
  ["1e999", "no_value"],
  ["nothing", undefined],
])("the last number of %j is %j", (text, value) => {
  expect(read("last", text, "warning on line 99").value).toBe(value);
});

test("a pattern gives the first group of its last match, from the errors only if the output has none", () => {
  const source = { pattern: "^cost (\\S*) of (\\d+)$" };
  expect(read(source, "cost 5 of 1\r\ncost 4 of 2\r\n9", "cost 3 of 3").value).toBe(4);
  expect(["cost 5.5, of 1", "cost 5ms of 1"].map((text) => read(source, text).value)).toEqual([
    5.5,
    "no_value",
  ]);
  expect(read(source, "9", "cost 3 of 3").value).toBe(3);
  expect(read(source, "cost 5 of 1\ncost  of 2").value).toBe("no_value");
});

test("finds a value that megabytes follow, wherever the blocks are cut", () => {
  for (const filler of ["words\n", "word "]) {
    const words = (size) => filler.repeat(size / filler.length + 1).slice(-size);
    for (const place of [2 ** 20 - 9, 2 ** 20 - 3, 1_500_000]) {
      const text = `1 ${words(place)}is 123456 ${words(2_000_000)}`;
      expect([read("last", text).value, read({ pattern: "(\\d+) " }, text).value]).toEqual([123456, 123456]);
    }
  }
});

test("a batch gives a value or a failure for each name, and other lines are passed over", () => {
  const text = "reading the file\nloading data\na 1\r\n  b\t-2.5 \nc crash\nd nan\ne 1 2\na 3";
  expect(read("batch", text, "f 4").values).toEqual([
    ["a", 3],
    ["b", -2.5],
    ["c", "crash"],
    ["d", "no_value"],
  ]);
});

test("an answer is the first group, or else the whole match", () => {
  const answer = (answerPattern) => read("time", "c unsat core\r\ns SAT\r\n", "", { answerPattern }).answer;
  expect(["^s (\\w+)$", "^s \\w+$", "^unsat$"].map(answer)).toEqual(["SAT", "s SAT", undefined]);
});

test("the unfinished line of a killed program holds no value", () => {
  expect([true, false].map((wasKilled) => read("last", "o 2000\no 12", "", { wasKilled }).value)).toEqual([
    2000, 12,
  ]);
});
