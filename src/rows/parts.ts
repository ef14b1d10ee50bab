// Which of a file's tables to read. Tables with the same header make one, as on a page with a table for each instance.
import { Unsettled } from "../core/doubts.js";
import { InputError } from "../core/errors.js";
import { looksNumeric } from "./amounts.js";
import { sampleOf } from "./header.js";
import { indexOfName, MOST_LISTED, quoted, someOf } from "./names.js";
import { type FilePart, type Sheet, type SheetOptions, WHOLE, withRows } from "./sheet.js";

/** The heading of the column that says which table, or which stretch of one, a row came from. */
export const SECTION = "section";

interface Table {
  readonly part: FilePart;
  readonly sheet: Sheet;
}

/** The part that `--sheet` names, or else all those that hold values, if they can be read as one. */
export function chooseSheet(parts: readonly FilePart[], file: string, options: SheetOptions): Sheet {
  const names = parts.map(({ name }) => name);
  const wanted = options.sheet ?? (parts.length === 1 ? names[0] : WHOLE);
  const named = parts[indexOfName(names, wanted)] ?? parts[Number(wanted) - 1];
  if (named) return named.read(options);
  if (parts.length === 0) throw new InputError("the file is empty", { file });

  const tables = parts.flatMap((part) => tableOf(part, options));
  const headerOf = ({ sheet }: Table): string =>
    JSON.stringify([sheet.upperHeader, sheet.header.cells]).toLowerCase();
  const stacks = [...new Set(tables.map(headerOf))]
    .map((header) => tables.filter((table) => headerOf(table) === header))
    .filter((stack) => stack.length > 1);
  const stackNames = stacks.map((_, at) => (at === 0 ? WHOLE : `${WHOLE}${at + 1}`));
  if (options.sheet !== undefined) {
    if (stackNames.includes(wanted)) return stacked(stacks[stackNames.indexOf(wanted)]);
    throw new InputError(`--sheet: no "${wanted}" among ${someOf(names, MOST_LISTED)}`, { file });
  }
  if (tables.length <= 1)
    return tables[0]?.sheet ?? (parts.find(({ isEmpty }) => !isEmpty) ?? parts[0]).read(options);
  if (stacks[0]?.length === tables.length) return stacked(stacks[0]);

  const sizeOf = (sheet: Sheet): number =>
    sampleOf(sheet.rows).flatMap(({ cells }) => cells.filter(looksNumeric)).length;
  const nameOf = (part: FilePart): string =>
    part.name && parts[names.indexOf(part.name)] === part ? part.name : `${parts.indexOf(part) + 1}`;
  const choiceOf = (some: readonly Table[], what: string, sheet: string) => ({
    text: `${what}, headed ${someOf(some[0].sheet.header.cells, 3)}`,
    options: { sheet },
    size: some.reduce((sum, table) => sum + sizeOf(table.sheet), 0),
  });
  const all = [
    ...stacks.map((stack, at) => choiceOf(stack, `${stack.length} tables as one`, stackNames[at])),
    ...tables.map((table) => choiceOf([table], quoted(table.part.name), nameOf(table.part))),
  ];
  const choices = all.sort((a, b) => b.size - a.size).slice(0, MOST_LISTED);
  const text = `it holds ${tables.length} tables`;
  throw new Unsettled({ about: names[0], text, choices, standsAlone: true }, file);
}

/** The table in a part, unless it holds only words. */
function tableOf(part: FilePart, options: SheetOptions): Table[] {
  if (part.isEmpty) return [];
  const sheet = part.read(options);
  return sampleOf(sheet.rows).some(({ cells }) => cells.some(looksNumeric)) ? [{ part, sheet }] : [];
}

/** The tables one below the other, with a last column for each level of title that tells them apart. */
function stacked(tables: readonly Table[]): Sheet {
  const titles = tables.map(({ part }) => part.titles ?? [part.name]);
  const countUpTo = (level: number): number =>
    new Set(titles.map((each) => each.slice(0, level).join("\n"))).size;
  const depth = Math.max(...titles.map(({ length }) => length));
  const levels = [...Array(depth).keys()].filter((level) => countUpTo(level + 1) > countUpTo(level));
  const sections = titles.map((each, at) =>
    levels.length > 0 ? levels.map((level) => each[level] ?? "") : [`${at + 1}`],
  );
  const [{ sheet: first }] = tables;
  const added = sections[0].map((_, level) => "sub".repeat(level) + SECTION);
  const sheet = withRows(
    { ...first, walk: () => [] },
    function* (_, skip) {
      for (const [at, table] of tables.entries()) {
        for (const { line, cells } of table.sheet.walk(skip))
          yield { line, cells: [...cells, ...sections[at]] };
      }
    },
    [...first.header.cells, ...added],
  );
  return { ...sheet, upperHeader: first.upperHeader.map((level) => [...level, ...added]) };
}
