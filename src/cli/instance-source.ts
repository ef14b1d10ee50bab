import type { Command } from "commander";
import { names, type OptionsOf } from "../core/declared-options.js";
import { InputError, messageOf } from "../core/errors.js";
import type { ListLayout } from "../instances/formats/format.js";
import type { Credited } from "../instances/paper.js";
import type { FileContents } from "../instances/read.js";
import { COLUMN_OPTIONS, INSTANCE_FILE_OPTIONS, type ParseOptions } from "../instances/read-options.js";
import type { Suite } from "../instances/suite.js";
import { counted, wrappedList } from "../report/format.js";
import { skippedRows } from "../report/table-origin.js";
import { someOf } from "../rows/names.js";
import { addDeclared, type CommonOptions } from "./options.js";
import { warn } from "./print.js";

export const SUITE = {
  argument: "<name>",
  help: "paper, generated, or auto (the default): paper if it can be had",
  takes: names(["auto", "paper", "generated"]),
};

/** How long `auto` waits for a download before it settles for the stand-ins. */
const AUTO_SECONDS = 5;

/** So many tables' columns are listed in a summary. */
const MOST_LAYOUTS = 3;

export type InstanceOptions = ParseOptions &
  OptionsOf<{ suite: typeof SUITE }> &
  Pick<CommonOptions, "offline" | "quiet">;

export function addFileOptions(command: Command): Command {
  addDeclared(command.optionsGroup("Options for instance files:"), INSTANCE_FILE_OPTIONS);
  addDeclared(
    command.optionsGroup("Options for lists (a column is a heading, or a number from 1):"),
    COLUMN_OPTIONS,
  );
  let earlier: string | undefined;
  return command.optionsGroup("More options:").on("option:capacity", (text: string) => {
    if (earlier)
      warn(
        `--capacity ${text} replaces --capacity ${earlier}: only the last counts, as all bins are of one size`,
      );
    earlier = text;
  });
}

export function addInstanceOptions(command: Command): Command {
  return addFileOptions(addDeclared(command, { suite: SUITE }));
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
export function layoutLines(layouts: readonly ListLayout[]): string[] {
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
