// Gives the columns that describe an item their roles: from the options, then the cells, then the headings.
import { parseAssignment } from "../../columns/reshape.js";
import type { Answer, Doubt } from "../../core/doubts.js";
import { InputError } from "../../core/errors.js";
import { converted, FOOT, INCH, unitNamed } from "../../rows/amounts.js";
import { listed, MOST_LISTED, patternFor, someOf } from "../../rows/names.js";
import { columnsLike, findColumn } from "../../rows/sheet.js";
import { isSwitch } from "./checks.js";
import { couldCount, isRowNumbers, type List, type ListColumn, statedUnit } from "./columns.js";
import { isDimension, type Kind } from "./headings.js";

/** Sizes that together fill less than this share of one bin are likely something else, such as diameters. */
const TINY = 0.05;

/** How much a kind of heading speaks for the size. One that is not known counts 0, and any other kind −3. */
const SIZE_MERITS: Partial<Record<Kind, number>> = { length: 4, weight: 2, width: 1 };

/** The merit of a column that plainly holds something else. */
const UNFIT = -20;

const TOTAL_QUANTITY = /^total(qty|quantity|no|number|count|pcs|pieces|parts|bars)/;

/** These headings name the items wherever they stand. Failing them, the first column of text does. */
const PLAIN_NAME = /^(name|id|label|part|item|description|bezeichnung|teil|nom|nombre)s?$/;

/** Each step gives a role, and returns a doubt if another column may deserve it. */
export const ROLE_STEPS: readonly ((list: List) => Doubt[])[] = [
  takeNamed,
  takeSize,
  takeQuantity,
  takeTheRest,
];

function takeNamed(list: List): Doubt[] {
  const { sheet, columns, source } = list;
  const named = [
    ["size", "--size-column", source.sizeColumn],
    ["quantity", "--quantity-column", source.quantityColumn],
    ["multiplier", "--multiply-by", source.multiplyBy],
    ["group", "--group-by", source.groupBy],
    ["unit", "--unit-column", source.unitColumn],
    ["name", "--name-column", source.nameColumn],
  ] as const;
  for (const [role, option, names] of named) {
    for (const name of listed(names)) {
      const column = columns[findColumn(sheet, name.trim(), option)];
      // An item may be named after its group or its size.
      if (column.role && column.role !== role && role !== "name") {
        throw new InputError(`${option}: ${column.label} already gives the ${column.role}`, {
          file: sheet.file,
        });
      }
      column.role ??= role;
      if (role === "name") list.name = column;
    }
  }
  for (const index of columnsLike(sheet, source.ignoreColumn, "--ignore-column"))
    columns[index].role ??= "ignored";
  return [];
}

function takeSize(list: List): Doubt[] {
  const { sheet, columns } = list;
  const { file, hasHeader, header } = sheet;
  const merit = (column: ListColumn): number => sizeMerit(list, column);
  const candidates = list.free
    .filter(
      (column) => (column.isNumeric || (isDimension(column) && column.isExact)) && merit(column) > UNFIT,
    )
    .sort((a, b) => merit(b) - merit(a) || b.median - a.median);
  const named = list.of("size");
  const size = named ?? candidates.at(0);
  if (!size) {
    const names = columns.map(({ name }) => name);
    const cause = `not an instance in any known format, and no size among ${someOf(names, MOST_LISTED)}`;
    throw new InputError(`${cause}; give --size-column or --input-format`, { file });
  }
  size.role = "size";
  // A length may be split over a column of feet and, next to it, one of inches.
  const next = columns[size.index + 1];
  if (size.unit === FOOT && next?.unit === INCH && !next.role && next.median < 12) next.role = "inches";
  if (named) return [];

  const others = candidates.filter(({ role, numbers }) => !role && numbers.join() !== size.numbers.join());
  const hasTwin = size.kind && others.some(({ heading }) => heading === size.heading);
  if (hasTwin && new Set(header.cells).size < columns.length - 1) {
    throw new InputError("two lists stand side by side; put one below the other", {
      file,
      line: header.line,
    });
  }
  // A width is asked about as a group, and a lesser column of whole numbers as the quantity.
  const rival = others.find((column) =>
    isDimension(size)
      ? merit(column) >= merit(size) - 2 || (merit(column) > 0 && size.kind !== "length")
      : merit(column) >= merit(size) && 2 * column.median > size.median,
  );
  if (!rival && (isDimension(size) || others.length === 0 || isInUsualOrder(list))) return [];
  const choices: Answer[] = [size, ...others]
    .slice(0, MOST_LISTED)
    .map(({ label, name }) => ({ text: `the sizes are in ${label}`, options: { sizeColumn: name } }));
  if (sheet.form === "delimited text" && !hasHeader && columns.every(({ isNumeric }) => isNumeric)) {
    choices.push({ text: "every number is a size", options: { inputFormat: "list" } });
  }
  const text = `${size.label} could be the size, but so could ${(rival ?? others[0]).label}`;
  const refuses = !!rival && !isDimension(size);
  return [{ about: (rival ?? size).name, text, line: header.line, choices, refuses }];
}

/** Rows of a name, a size and a quantity need no header. */
function isInUsualOrder({ sheet, columns, size }: List): boolean {
  return !sheet.hasHeader && columns.length <= 3 && !columns[0].isNumeric && size.index === 1;
}

/** How well a column would do as the size, by its heading and by how its numbers compare with the capacity. */
function sizeMerit({ source: { capacity }, profile }: List, column: ListColumn): number {
  const { kind, isExact, gist, numbers, values } = column;
  const unit = statedUnit(column);
  if (isRowNumbers(column)) return kind ? UNFIT : UNFIT + 1;
  if (kind && !isDimension(column) && kind !== "remark" && kind !== "capacity" && !unit) return UNFIT;
  // A "bar length" that varies beside a given capacity is more likely that of the items.
  const isBarLength = kind === "capacity" && isExact && column.varies && capacity;
  const byKind = isBarLength ? 2 : kind ? (SIZE_MERITS[kind] ?? -3) : 0;
  const byHeading = byKind + (gist === "size" ? 0.5 : 0) + (isExact && isDimension(column) ? 1.5 : 0);
  // Feet come before their inches. A width comes before a height, unless it mostly repeats, as a board's does.
  const isFirst = unit === FOOT || (gist === "width" && 2 * values.length > profile.rows.length);
  const merit = byHeading + (unit ? 1 : 0) + (isFirst ? 0.1 : 0);
  if (!column.hasNumber && column.filled.length > 0) return byHeading - 10;
  if (!capacity || numbers.length === 0 || column.units.length > 1) return merit;
  if (unit && capacity.unit && unit.dimension !== capacity.unit.dimension) return byHeading - 10;
  const room = Number(unit ? converted(capacity, unit) : capacity.text);
  const isTiny =
    numbers.reduce((sum, number) => sum + number) < TINY * room && column.median < (TINY * room) / 4;
  const misfit = column.median > room ? 10 : isTiny ? 6 : Number(!kind && Math.max(...numbers) > room);
  return merit - misfit - (column.varies || numbers.length < 2 ? 0 : 1);
}

function takeQuantity(list: List): Doubt[] {
  if (list.of("quantity")) return [];
  const { sheet, size, free } = list;
  const isTotal = ({ gist }: ListColumn): boolean => TOTAL_QUANTITY.test(gist);
  const isHeaded = (column: ListColumn): boolean =>
    (column.kind === "quantity" || isTotal(column) || !!column.mentionsQuantity) &&
    (column.filled.length === 0 || column.filled.some((cell) => /^([x×]? ?\d|=)/.test(cell)));
  const merit = (column: ListColumn): number =>
    isHeaded(column)
      ? 2 + 2 * Number(isTotal(column)) + Number(column.isExact && column.kind === "quantity")
      : Number(column.kind === "number" || /^(parts|items|total)$/.test(column.gist));
  const plain = free.find((column) => column.kind === "quantity" && column.isExact && isHeaded(column));
  const isRival = (column: ListColumn): boolean =>
    plain
      ? isHeaded(column) && column.numbers.join() !== plain.numbers.join()
      : merit(column) > 0 || !column.kind;
  const candidates = free
    .filter((column) => column === plain || (couldCount(column) && isRival(column)))
    .sort((a, b) => merit(b) - merit(a) || Number(b.varies) - Number(a.varies) || a.median - b.median);
  const [first, second] = candidates;
  if (!first || (!second && (first === plain || isInUsualOrder(list)))) {
    if (first) first.role = "quantity";
    return [];
  }
  const choices: Answer[] = candidates.slice(0, MOST_LISTED).map(({ label, name }) => ({
    text: `the quantities are in ${label}`,
    options: { quantityColumn: name },
  }));
  const none = {
    text: "each row is one item",
    options: { ignoreColumn: candidates.map(({ name }) => patternFor(name)) },
  };
  // If we know the heading of the size, we would most likely know that of a quantity too.
  const isLikely = merit(first) > 0 || (!isDimension(size) && (first.median < size.median || !size.isWhole));
  if (!plain) choices.splice(isLikely ? choices.length : 0, 0, none);
  const text = `${first.label} could be the quantity${second ? `, but so could ${second.label}` : ""}`;
  return [{ about: first.name, text, line: sheet.header.line, choices }];
}

function takeTheRest(list: List): Doubt[] {
  const { sheet, columns, size, source } = list;
  for (const role of ["kerf", "capacity"] as const) {
    const column = list.free.find(({ kind, isNumeric }) => kind === role && isNumeric);
    if (column && source[role] === undefined) column.role = role;
  }

  // Single letters such as m and s may be anything, unless their heading says that they are units.
  const saysUnits = ({ kind, index, filled }: ListColumn): boolean =>
    kind === "unit" || (!kind && index === size.index + 1 && filled.some(({ length }) => length > 1));
  const unit = list.free.find(
    (column) => saysUnits(column) && column.filled.length > 0 && column.filled.every(unitNamed),
  );
  if (unit && !size.unit && !list.of("unit")) unit.role = "unit";

  const { free } = list;
  const texts = free.filter(
    ({ filled, values, isNumeric }) => filled.length > 0 && !isNumeric && !isSwitch(values),
  );
  list.name ??=
    free.find(({ gist }) => gist === "name") ??
    free.find(({ gist }) => PLAIN_NAME.test(gist)) ??
    free.find(({ gist }) => gist === "key") ??
    // A mark such as "A" under "No." is a poor name, but better than a material.
    texts.find(({ kind }) => kind !== "number" && (kind !== "stock" || texts[0].kind !== "number")) ??
    texts[0];
  if (list.name) list.name.role ??= "name";
  for (const condition of listed(source.where))
    columns[parseAssignment(sheet, condition).column].role ??= "filter";
  return [];
}
