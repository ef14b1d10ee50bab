import { type Command, InvalidArgumentError, Option } from "commander";
import { InputError, messageOf } from "../core/errors.js";
import type { Layout } from "../instances/formats/format.js";
import { FORMAT_NAMES } from "../instances/formats/index.js";
import type { Credited } from "../instances/paper.js";
import type { FileContents, ParseOptions } from "../instances/read.js";
import type { Suite } from "../instances/suite.js";
import { counted, wrappedList } from "../report/format.js";
import { skippedRows } from "../report/table-origin.js";
import { amountOf } from "../rows/amounts.js";
import { someOf } from "../rows/names.js";
import { DECIMAL_MARKS } from "../rows/numbers.js";
import { type CommonOptions, oneOf } from "./options.js";
import { warn } from "./print.js";
import { repeated, sheetOptions } from "./sheet-options.js";

const SUITES = ["auto", "paper", "generated"] as const;

/** How long `auto` waits for a download before it settles for the stand-ins. */
const AUTO_SECONDS = 5;

/** So many tables' columns are listed in a summary. */
const MOST_LAYOUTS = 3;

export interface InstanceOptions extends ParseOptions, Pick<CommonOptions, "offline" | "quiet"> {
  /** Left out, it means `auto`. */
  readonly suite?: (typeof SUITES)[number];
}

export function addSuiteOption(command: Command): Command {
  const help = "paper, generated, or auto (the default): paper if it can be had";
  return command.option("--suite <name>", help, oneOf(SUITES));
}

export function decimalOption(): Option {
  return new Option("--decimal <mark>", "point or comma, where 1,200 could be either").argParser(
    oneOf(DECIMAL_MARKS),
  );
}

export function addFileOptions(command: Command): Command {
  command
    .optionsGroup("Options for instance files:")
    .option("--capacity <size>", "how much a bin holds, such as 2400 or 2.4m", parseCapacity)
    .option("--kerf <size>", "what is lost between two neighbours in a bin", parseKerf)
    .option("--input-format <name>", `${FORMAT_NAMES.join(", ")} (default: by content)`, oneOf(FORMAT_NAMES))
    .addOption(decimalOption())
    .optionsGroup("Options for lists (a column is a heading, or a number from 1):")
    .option("--size-column <column>", "the column that holds the sizes")
    .option("--quantity-column <column>", "the column that holds the quantities")
    .option("--multiply-by <column>", "it multiplies the quantities; may be repeated", repeated)
    .option("--name-column <column>", "the column that holds the items' names")
    .option("--group-by <column>", "items that differ in it never share a bin; may be repeated", repeated);
  return sheetOptions(command).optionsGroup("Options:");
}

function parseCapacity(text: string, earlier?: string): string {
  if (!(Number(amountOf(text)?.text) > 0)) {
    throw new InvalidArgumentError("Expected a positive number, such as 2000, 12.5 or 2.4m.");
  }
  if (earlier !== undefined) {
    warn(
      `--capacity ${text} replaces --capacity ${earlier}: only the last counts, as all bins are of one size`,
    );
  }
  return text;
}

function parseKerf(text: string): string {
  if (Number(amountOf(text)?.text) >= 0) return text;
  throw new InvalidArgumentError("Expected a number of 0 or more, such as 3, 3mm or 1/8in.");
}

export function addInstanceOptions(command: Command): Command {
  return addFileOptions(addSuiteOption(command));
}

/** The instances in the paths or, with none, those of `--suite`. `--seed` has no say in either. */
export async function loadInstances(paths: readonly string[], options: InstanceOptions): Promise<Suite> {
  const { suite = "auto" } = options;
  if (paths.length > 0) {
    if (suite !== "auto") throw new InputError(`give paths or --suite ${suite}, not both`);
    const { suiteOf } = await import("../instances/suite.js");
    const { instances, layouts, questions } = await loadFiles(paths, options);
    return { ...suiteOf("custom", instances), layouts, questions };
  }
  const forFiles = { "--capacity": options.capacity, "--kerf": options.kerf, "--group-by": options.groupBy };
  for (const [option, value] of Object.entries(forFiles)) {
    if (value !== undefined) throw new InputError(`${option} is for instance files; give their paths`);
  }
  if (suite === "generated") return loadGenerated();
  try {
    return await loadPaper(options, suite === "auto" ? { seconds: AUTO_SECONDS } : {});
  } catch (error) {
    const cure = "run `data fetch` online, or set ENSEMBLE_BPP_DATA";
    if (suite === "paper")
      throw error instanceof InputError ? error : new Error(`${messageOf(error)}; ${cure}`);
    warn(messageOf(error));
    warn("using generated stand-ins: these are not the paper's instances");
    warn(`for the paper's, ${cure}`);
    return loadGenerated();
  }
}

export async function loadFiles(paths: readonly string[], options: ParseOptions): Promise<FileContents> {
  const { readFiles } = await import("../instances/read.js");
  return readFiles(paths, { ...options, warn });
}

/** The lines of a summary that say how each table was read. */
export function layoutLines(layouts: readonly Layout[]): string[] {
  const lines = layouts.slice(0, MOST_LAYOUTS).flatMap(({ file, columns, rows_skipped = [] }) => {
    const roles = [...new Set(columns.map(({ role }) => role))].map((role) => {
      const names = columns.filter((column) => column.role === role).map(({ name }) => name);
      return `${role} ${someOf(names)}`;
    });
    return wrappedList(`Read ${file}:`, [...roles, ...skippedRows(rows_skipped)], {
      separator: ";",
      indent: 1,
    });
  });
  const more = layouts.length - MOST_LAYOUTS;
  return more > 0 ? [...lines, `and ${counted(more, "more table")}; --json has them all`] : lines;
}

async function loadPaper(
  { offline, quiet }: InstanceOptions,
  patience: { seconds?: number },
): Promise<Suite> {
  const { paperSuite } = await import("../instances/paper.js");
  const downloaded = ({ name, source, licence }: Credited): void => {
    if (!quiet) console.error(`Downloaded ${name}\n  from ${source}, under ${licence}`);
  };
  return paperSuite({ warn, downloaded, ...patience, ...(offline && { offline }) });
}

async function loadGenerated(): Promise<Suite> {
  const { generatedSuite } = await import("../instances/generated.js");
  return generatedSuite();
}
