import type { Command } from "commander";

/** Gathers the values of an option that may be repeated. */
export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** The options that tables and lists share. */
export function sheetOptions(command: Command): Command {
  return command
    .option("--sheet <name>", "the sheet of a workbook, or the table of a document")
    .option("--where <column=value>", "keep only such rows", repeated)
    .option(
      "--split-column <name=parts>",
      "a column that joins things, as in name=algorithm/instance",
      repeated,
    )
    .option("--unit-column <name>", "the column of each row's own unit")
    .option("--ignore-column <pattern>", "columns that have no bearing; * is any text, \\* a star", repeated)
    .option("--exclude <pattern>", "names, or rows such as 'line 7', to leave out", repeated)
    .option("--keep <pattern>", "those that only look like summaries or features", repeated)
    .option("--strict", "fail if the file leaves a question open");
}
