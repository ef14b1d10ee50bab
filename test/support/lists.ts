import { join } from "node:path";
import { Command } from "commander";
import { split } from "shlex";
import { addFileOptions } from "../../src/cli/instance-source.js";
import { readFiles } from "../../src/instances/read.js";
import { scratch } from "./cli.js";

/** Reads a file with this content, and gathers the warnings. */
export async function readList(content, options = {}) {
  const warnings = [];
  const file = join(scratch({ f: content }), "f");
  return {
    ...(await readFiles([file], { ...options, warn: (message) => warnings.push(message) })),
    warnings,
  };
}

/** The library's options for the command's, given as words or as they would be pasted. */
export function optionsOf(args) {
  const words = typeof args === "string" ? split(args) : args;
  return addFileOptions(new Command()).parse(words, { from: "user" }).opts();
}
