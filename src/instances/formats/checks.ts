// Checks of the columns that have no role. Each says whether one could change the packing, and knows of no other check.
import type { Answer, Doubt } from "../../core/doubts.js";
import { patternFor, quoted, someOf } from "../../rows/names.js";
import { couldBeCut, couldCount, isRowNumbers, type List, type ListColumn } from "./columns.js";
import { isDimension } from "./headings.js";

/** Under an unknown heading, numbers that are mostly above this are dimensions, and not numbers of sets. */
const LARGEST_LIKELY_MULTIPLIER = 9;

/** In a list this short, materials may all differ just as labels do. */
const FEW_ROWS = 4;

const ON = /^(true|yes|y|1|on|x|✓|✔|ja|j|wahr|oui|vrai|s[ií]|sim|verdadero|да)$/i;
const OFF = /^(false|no|n|0|off|-|nein|nee|falsch|non|faux|não|falso|нет|)$/i;

/** A cross-section such as 2x4, 40 × 40 × 3 or W8X31, or a rolled profile such as IPE 200. */
const SECTION = /[\d./]+["']?(?: ?[x×*] ?[\d./]+["']?)+|\b(?:IPE|IPN|HE[ABM]|UP[NE]) ?\d+/i;

/** A cross-section is looked for in this much of so many cells, since the pattern would be slow on all. */
const MOST = { characters: 100, values: 200 };

export const COLUMN_CHECKS: readonly ((list: List) => Doubt[])[] = [
  multiplierDoubts,
  switchDoubts,
  stockDoubts,
];

export function isSwitch(values: readonly string[]): boolean {
  return (
    values.some((value) => OFF.test(value)) && values.every((value) => ON.test(value) || OFF.test(value))
  );
}

/** The columns that no option has settled. */
function openColumns({ columns, source }: List): ListColumn[] {
  const isOpen = ({ role }: ListColumn): boolean =>
    !role || (role === "name" && source.nameColumn === undefined);
  return columns.filter((column) => isOpen(column) && column.kind !== "remark");
}

/** A doubt about one column, for which "it has no bearing" is always a choice. */
function doubtAbout(
  list: List,
  column: ListColumn,
  text: string,
  answers: readonly Answer[],
  isLikely: boolean,
): Doubt[] {
  const { name, label, filled, role } = column;
  const none = {
    text: `${label} has no bearing`,
    options: role === "name" ? { nameColumn: name } : { ignoreColumn: [patternFor(name)] },
  };
  const choices = isLikely ? [...answers, none] : [none, ...answers];
  return [
    { about: name, text: `${label} (${someOf(filled, 3)}) ${text}`, line: list.sheet.header.line, choices },
  ];
}

/** A column may say how many times each row's quantity is wanted. */
function multiplierDoubts(list: List): Doubt[] {
  const { profile, sheet, columns, source } = list;
  const quantity = list.of("quantity");
  if (!quantity || quantity.gist.startsWith("total")) return [];
  const isCounted = (column: ListColumn): boolean =>
    columns.some(
      (other) =>
        other !== column &&
        other !== quantity &&
        other.role !== "multiplier" &&
        profile.rows.every(
          ({ cells }) =>
            Number(cells[column.index]) * Number(cells[other.index]) === Number(cells[quantity.index]),
        ),
    );
  const isSuspect = ({ kind, index, median, numbers }: ListColumn): boolean =>
    source.quantityColumn === undefined &&
    sheet.hasHeader &&
    !list.isJson &&
    !kind &&
    Math.abs(index - quantity.index) === 1 &&
    median <= LARGEST_LIKELY_MULTIPLIER &&
    !numbers.includes(0);
  const column = list.free.find(
    (each) => couldCount(each) && (each.countsSets || isSuspect(each)) && !isCounted(each),
  );
  if (!column) return [];
  const answer = { text: `${column.label} multiplies it`, options: { multiplyBy: [column.name] } };
  return doubtAbout(list, column, "could multiply the quantity", [answer], !!column.countsSets);
}

/** A column may say which rows are to be cut. A status such as "failed" does not excuse a test from being run. */
function switchDoubts(list: List): Doubt[] {
  const isHeaded = ({ kind }: ListColumn): boolean => kind === "switch" || kind === "exclusion";
  const column = openColumns(list).find((each) => {
    const values = each.values.filter((value) => value || !list.isJson);
    if (
      values.length < 2 ||
      each.kind === "name" ||
      each.kind === "stock" ||
      each.kind === "category" ||
      isRowNumbers(each)
    )
      return false;
    return isSwitch(values)
      ? isHeaded(each) || couldBeCut(list)
      : isHeaded(each) && !each.isNumeric && couldBeCut(list);
  });
  if (!column) return [];
  const { name, kind, values } = column;
  const isWanted = (value: string): number => Number((kind === "exclusion" ? OFF : ON).test(value));
  const answers = values
    .slice(0, 6)
    .sort((a, b) => isWanted(b) - isWanted(a))
    .map((value) => ({
      text: `pack only the rows whose ${column.label} is ${quoted(value)}`,
      options: { where: [`${name}=${value}`] },
    }));
  return doubtAbout(list, column, "could switch rows off", answers, isHeaded(column) && isSwitch(values));
}

/** A column may tell apart what items are cut from. Only the likeliest is asked about, since others may follow from it. */
function stockDoubts(list: List): Doubt[] {
  const { free, size, source } = list;
  const odds = new Map(openColumns(list).map((column) => [column, stockOdds(list, column)]));
  const [column, best] = [...odds].sort((a, b) => b[1] - a[1]).at(0) ?? [];
  if (!column || !best) return [];
  // Things that have a width may be packed by any of their measures.
  const measures = column.kind === "width" && source.sizeColumn === undefined ? free.filter(isDimension) : [];
  const answers = [
    { text: `pack each ${column.label} apart`, options: { groupBy: [column.name] } },
    ...measures
      .filter((each) => each === column || each.kind === "weight")
      .map(({ label, name }) => ({
        text: `the sizes are in ${label}`,
        options: {
          sizeColumn: name,
          ignoreColumn: [size, column]
            .filter((each) => each.name !== name)
            .map((each) => patternFor(each.name)),
        },
      })),
  ];
  return doubtAbout(list, column, "could mark items that must not share a bin", answers, best > 1);
}

/** 2 if a column likely tells stock apart, 1 if it may, and 0 if nothing suggests so. */
function stockOdds(list: List, column: ListColumn): number {
  const { profile, columns, size, source } = list;
  const { kind, gist, isExact, isNumeric, filled } = column;
  const groups = list.allOf("group");
  const isDates = filled.every((value) => /^(\d{4}-\d\d-\d\d|\d\d?([./])\d\d?\2\d{4})/.test(value));
  // Merged cells are saved as one value and then blanks, so a blank is no sign of a second material.
  if (filled.length < 2 || isDates || isRowNumbers(column)) return 0;
  if (groups.length > 0 && profile.follows(column, groups)) return 0;
  if (kind === "capacity") return isExact ? 2 : 0;

  // A bare "size" is as often that of luggage, which any material may share a bag with.
  const isCut = couldBeCut(list) && (size.gist !== "size" || !!list.of("quantity") || !!size.unit);
  const likelyIf = (holds: boolean): number => (isCut && holds ? 2 : 1);
  if (namesSections(column)) return likelyIf(kind !== "name" || gist === "description");
  if (kind === "stock" || kind === "category") return likelyIf(kind === "stock");
  if (gist === "size" || (kind === "length" && !isNumeric)) return likelyIf(size.kind === "length");
  if (!couldBeCut(list)) return 0;
  if (kind === "width") {
    const hasThickness = columns.some((other) => other.kind === "stock" && other.isNumeric);
    return likelyIf(isExact && hasThickness && source.sizeColumn === undefined);
  }

  // Whoever has named the groups has answered a mere suspicion.
  if (kind || groups.length > 0 || isSwitch(column.values)) return 0;
  // Labels go with one size each, and a category takes in several.
  const isFew = !isNumeric && column.role !== "name" && profile.rows.length <= FEW_ROWS;
  return Number(isFew || (!profile.follows(size, [column]) && !isMostlyDistinct(list, column)));
}

/** Numbers that seldom repeat are measures or prices, and no kinds of stock. */
function isMostlyDistinct({ profile }: List, { isNumeric, filled }: ListColumn): boolean {
  return isNumeric && 2 * filled.length > profile.rows.length + 1;
}

/** Whether the values name several kinds of stock. In descriptions that all have figures, one cross-section is enough. */
function namesSections({ kind, gist, filled }: ListColumn): boolean {
  const values = filled.slice(0, MOST.values);
  const sections = values.map((value) =>
    SECTION.exec(value.slice(0, MOST.characters))?.[0].toLowerCase().replaceAll(" ", ""),
  );
  const found = sections.filter(Boolean);
  if ((kind !== "name" || gist === "description") && values.every((value) => /\d/.test(value)))
    return new Set(sections).size > 1;
  return found.length * 2 > values.length && new Set(found).size > 1;
}
