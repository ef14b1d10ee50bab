// Gives the columns that describe an item their roles: from the options, then the cells, then the headings.
import type { Doubt } from "../../core/doubts.js";
import { InputError } from "../../core/errors.js";
import { converted, FOOT, INCH, unitNamed } from "../../rows/amounts.js";
import { listed, MOST_LISTED, patternFor, someOf } from "../../rows/names.js";
import { columnsLike, findColumn } from "../../rows/sheet.js";
import { isSwitch } from "./checks.js";
import { isRowNumbers, type List, type ListColumn, unitOf } from "./columns.js";
import { isDimension } from "./headings.js";

/** Sizes that together fill less than this share of one bin are likely something else, such as diameters. */
const TINY = 0.05;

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

function takeNamed({ sheet, columns, source }: List): Doubt[] {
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
    }
  }
  for (const index of columnsLike(sheet, source.ignoreColumn, "--ignore-column"))
    columns[index].role ??= "ignored";
  return [];
}

function takeSize(list: List): Doubt[] {
  const { sheet, columns } = list;
  const place = { file: sheet.file, line: sheet.header.line };
  const merits = new Map(
    list.free
      .filter((column) => column.isNumeric || (isDimension(column) && column.isExact))
      .map((column) => [column, sizeMerit(list, column)]),
  );
  const merit = (column: ListColumn): number => merits.get(column) ?? 0;
  const candidates = [...merits.keys()].sort((a, b) => merit(b) - merit(a) || b.median - a.median);
  const isNamed = list.of("size") !== undefined;
  const size = list.of("size") ?? candidates.find((column) => merit(column) > -20);
  if (!size) {
    const cause = `not an instance in any known format, and no size among ${someOf(
      columns.map(({ name }) => name),
      MOST_LISTED,
    )}`;
    throw new InputError(`${cause}; give --size-column or --input-format`, { file: sheet.file });
  }
  size.role = "size";
  // A length may be split over a column of feet and, next to it, one of inches.
  const next = columns[size.index + 1];
  if (size.unit === FOOT && next?.unit === INCH && !next.role && next.median < 12) next.role = "inches";
  if (isNamed) return [];

  const others = candidates.filter(
    (column) => !column.role && merit(column) > -20 && column.numbers.join() !== size.numbers.join(),
  );
  if (
    size.kind &&
    others.some(({ heading }) => heading === size.heading) &&
    new Set(sheet.header.cells).size < columns.length - 1
  ) {
    throw new InputError("two lists stand side by side; put one below the other", place);
  }
  // A width is asked about as a group, and a lesser column of whole numbers as the quantity.
  const rivals = others.filter((column) =>
    isDimension(size)
      ? merit(column) >= merit(size) - 2 || (merit(column) > 0 && size.kind !== "length")
      : merit(column) >= merit(size) && 2 * column.median > size.median,
  );
  const isAllNumbers =
    sheet.form === "delimited text" &&
    !sheet.hasHeader &&
    columns.length > 1 &&
    columns.every(({ isNumeric }) => isNumeric);
  const isOnly =
    others.length === 0 ||
    (!sheet.hasHeader && !columns[0].isNumeric && columns.length <= 3 && size.index === 1);
  if (rivals.length === 0 && (isDimension(size) || isOnly)) return [];
  const choices = [size, ...others]
    .slice(0, MOST_LISTED)
    .map(({ label, name }) => ({ text: `the sizes are in ${label}`, options: { sizeColumn: name } }));
  const asList = isAllNumbers ? [{ text: "every number is a size", options: { inputFormat: "list" } }] : [];
  const text = `${size.label} could be the size, but so could ${(rivals[0] ?? others[0]).label}`;
  return [
    {
      about: (rivals[0] ?? size).name,
      text,
      line: place.line,
      choices: [...choices, ...asList],
      refuses: !isDimension(size) && rivals.length > 0,
    },
  ];
}

/** How well a column would do as the size, by its heading and by how its numbers compare with the capacity. */
function sizeMerit({ source: { capacity } }: List, column: ListColumn): number {
  const { kind, isExact, gist, numbers } = column;
  if (isRowNumbers(column) || (kind && !isDimension(column) && kind !== "remark" && !unitOf(column)))
    return kind ? -20 : -19;
  const unit = unitOf(column);
  const byHeading =
    (kind === "length"
      ? gist === "size"
        ? 4.5
        : 4
      : kind === "weight"
        ? 2
        : kind === "width"
          ? 1
          : kind
            ? -3
            : 0) + (isExact && isDimension(column) ? 1.5 : 0);
  const byUnit = (unit ? 1 : 0) + (unit === FOOT || gist === "width" ? 0.1 : 0);
  if (!column.hasNumber && column.filled.length > 0) return byHeading - 10;
  if (!capacity || numbers.length === 0 || column.units.length > 1) return byHeading + byUnit;
  if (unit && capacity.unit && unit.dimension !== capacity.unit.dimension) return byHeading - 10;
  const room = Number(unit ? converted(capacity, unit) : capacity.text);
  const isTiny =
    numbers.reduce((sum, number) => sum + number) < TINY * room && column.median < (TINY * room) / 4;
  return (
    byHeading +
    byUnit -
    (column.median > room ? 10 : isTiny ? 6 : 0) -
    (column.varies || numbers.length < 2 ? 0 : 1)
  );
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
  const candidates = free
    .filter((column) => column === plain || (couldCount(column) && (merit(column) > 0 || !column.kind)))
    .filter(
      (column) =>
        !plain || column === plain || (isHeaded(column) && column.numbers.join() !== plain.numbers.join()),
    )
    .sort((a, b) => merit(b) - merit(a) || Number(b.varies) - Number(a.varies) || a.median - b.median);
  const [first, second] = candidates;
  // Rows of a name, a size and a quantity need no header.
  const isByPosition =
    !sheet.hasHeader && list.columns.length === 3 && !list.columns[0].isNumeric && size.index === 1;
  if (!first || (!second && (first === plain || isByPosition))) {
    if (first) first.role = "quantity";
    return [];
  }
  const choices = candidates.slice(0, MOST_LISTED).map(({ label, name }) => ({
    text: `the quantities are in ${label}`,
    options: { quantityColumn: name },
  }));
  const none = plain
    ? []
    : [
        {
          text: "each row is one item",
          options: { ignoreColumn: candidates.map(({ name }) => patternFor(name)) },
        },
      ];
  // If we know the heading of the size, we would most likely know that of a quantity too.
  const isLikely = merit(first) > 0 || (!isDimension(size) && first.median < size.median);
  const text = `${first.label} could be the quantity${second ? `, but so could ${second.label}` : ""}`;
  return [
    {
      about: first.name,
      text,
      line: sheet.header.line,
      choices: isLikely ? [...choices, ...none] : [...none, ...choices],
    },
  ];
}

function couldCount(column: ListColumn): boolean {
  return (
    column.isNumeric &&
    column.isWhole &&
    !column.unit &&
    column.numbers.some((number) => number > 1) &&
    !isRowNumbers(column)
  );
}

function takeTheRest(list: List): Doubt[] {
  const { size, source } = list;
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
  const name =
    free.find(({ gist }) => gist === "name") ??
    free.find(({ gist }) => PLAIN_NAME.test(gist)) ??
    free.find(({ gist }) => gist === "key") ??
    texts.find(({ kind }) => kind !== "number") ??
    texts[0];
  if (name && !list.of("name")) name.role = "name";
  return [];
}
