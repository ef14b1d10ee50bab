// A program that was written against a release must keep working. The expected answers are those that 644f6ef gives.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packageFile } from "../src/core/package.js";
import { casePath } from "./support/data.js";

test("library calls that the first release took give the same answers", () => {
  const args = [casePath("released-calls.mjs"), packageFile("dist/index.js")];
  const answers = JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8", stdio: "pipe" }));
  expect(answers).toEqual(JSON.parse(readFileSync(packageFile("test/expected/released-calls.json"), "utf8")));
});
