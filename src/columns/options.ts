// The options that tables and lists share. A column is given by its heading, or by its number from 1.
import { names, ON_OR_OFF, type OptionsOf, TEXT, TEXTS } from "../core/declared-options.js";
import { DECIMAL_MARKS } from "../rows/numbers.js";

/** An option that takes one text, and one that may be given several times. */
export const single = (argument: string, help: string) => ({ argument, help, takes: TEXT });
export const repeated = (argument: string, help: string) => ({
  argument,
  help,
  takes: TEXTS,
  isRepeated: true,
});

export const DECIMAL = {
  argument: "<mark>",
  help: "point or comma, where 1,200 could be either",
  takes: names(DECIMAL_MARKS),
};

export const ROW_OPTIONS = {
  sheet: single("<name>", "the sheet of a workbook, or the table of a document"),
  where: repeated("<column=value>", "keep only such rows"),
  splitColumn: repeated("<name=parts>", "a column that joins things, as in name=algorithm/instance"),
  unitColumn: single("<name>", "the column of each row's own unit"),
  ignoreColumn: repeated("<pattern>", "columns that have no bearing; * is any text, \\* a star"),
  exclude: repeated("<pattern>", "names, or rows such as 'line 7', to leave out"),
  keep: repeated("<pattern>", "names or rows that only look like summaries"),
  strict: { help: "fail if the file leaves a question open", takes: ON_OR_OFF },
} as const;

export type RowChoices = OptionsOf<typeof ROW_OPTIONS>;
