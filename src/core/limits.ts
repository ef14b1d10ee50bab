import { InputError, type Place } from "./errors.js";

/** The most we take of each thing: far above real use, and low enough to refuse before memory runs out. */
export const LIMITS = {
  "items in an instance": 10_000_000,
  "items in all instances": 100_000_000,
  "bytes in a file": 500_000_000,
  "bytes from a pipe": 4_000_000_000,
  "bytes in a line": 64_000_000,
  "cells in a row": 2_000_000,
  "characters in a cell": 10_000_000,
  "values in a file": 20_000_000,
  "units of capacity": 1_000_000_000_000,
  "heuristics in a pool": 1_000_000,
  "cells in a matrix": 500_000_000,
  "test scores (methods × shares × repeats × sizes)": 3_000_000,
  "bytes unpacked from an archive": 1_000_000_000,
  "bytes unpacked from a workbook": 200_000_000,
} as const;

export function checkLimit(what: keyof typeof LIMITS, amount: number, place?: Place): void {
  if (amount <= LIMITS[what]) return;
  const [found, limit] = [amount, LIMITS[what]].map((value) => value.toLocaleString("en-US"));
  throw new InputError(`${found} ${what}; the limit is ${limit}`, place);
}
