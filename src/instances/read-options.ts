// What the user can settle where a file of items does not.
import { DECIMAL, ROW_OPTIONS, repeated, single } from "../columns/options.js";
import { type Domain, names, type OptionsOf } from "../core/declared-options.js";
import type { Warn } from "../core/progress.js";
import { amountOf } from "../rows/amounts.js";

/** A file is in the first of these formats that recognises it. */
export const FORMAT_NAMES = [
  "json",
  "across",
  "csv",
  "or-library",
  "vbp",
  "cutting-stock",
  "bpplib",
  "list",
] as const;

export type FormatName = (typeof FORMAT_NAMES)[number];

/** A number, or text with a unit such as "2.4 m". */
function amounts(expected: string, isAllowed: (value: number) => boolean): Domain<number | string> {
  const accept = (value: unknown): number | string | undefined =>
    isAllowed(Number(amountOf(String(value))?.text)) ? (value as number | string) : undefined;
  return { types: ["number", "string"], expected, fromText: String, accept };
}

export const INSTANCE_FILE_OPTIONS = {
  capacity: {
    argument: "<size>",
    help: "how much a bin holds, such as 2400 or 2.4m",
    takes: amounts("a positive number, such as 2000, 12.5 or 2.4m", (value) => value > 0),
  },
  kerf: {
    argument: "<size>",
    help: "what is lost between two neighbours in a bin",
    takes: amounts("a number of 0 or more, such as 3, 3mm or 1/8in", (value) => value >= 0),
  },
  inputFormat: {
    argument: "<name>",
    help: `${FORMAT_NAMES.join(", ")} (default: by content)`,
    takes: names(FORMAT_NAMES),
  },
  decimal: DECIMAL,
} as const;

export const COLUMN_OPTIONS = {
  sizeColumn: single("<column>", "the column that holds the sizes"),
  quantityColumn: single("<column>", "the column that holds the quantities"),
  multiplyBy: repeated("<column>", "a column that multiplies the quantities"),
  nameColumn: single("<column>", "the column that holds the items' names"),
  groupBy: repeated("<column>", "items that differ in it never share a bin"),
  ...ROW_OPTIONS,
} as const;

export interface ParseOptions extends OptionsOf<typeof COLUMN_OPTIONS & typeof INSTANCE_FILE_OPTIONS> {
  readonly warn?: Warn;
}
