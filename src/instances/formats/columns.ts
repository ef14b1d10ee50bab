// The columns of a list: what their headings and cells show, and the role that each is given.
import type { Column, Profile } from "../../columns/profile.js";
import { isAmount } from "../../rows/amounts.js";
import type { Sheet } from "../../rows/sheet.js";
import type { ListRole, Source } from "./format.js";
import { isDimension, type Meaning, meaningOf } from "./headings.js";

export type ListColumn = Column & Meaning & { readonly isNumeric: boolean; role?: ListRole };

/** A list while its columns get their roles. */
export class List {
  readonly sheet: Sheet;
  readonly columns: readonly ListColumn[];
  /** The column that names the items. If an option chose it, it may have another role. */
  name?: ListColumn;

  constructor(
    readonly profile: Profile,
    readonly source: Source,
  ) {
    this.sheet = profile.sheet;
    const meanings = profile.columns.map(({ heading }) => meaningOf(heading));
    this.columns = profile.columns.map((column, index) => {
      const { filled, numberShare } = column;
      // Cells such as 2x are quantities under any heading, while x2 and 2U may be labels.
      const saysCounts =
        filled.some((cell) => /^\d+ ?([x×]|pcs|off)\.?$/i.test(cell)) && filled.every(isCount);
      const meaning = saysCounts && !meanings[index].kind ? meaningOf("quantity") : meanings[index];
      // Beside another size, 12:30 is more likely a time of day than a duration.
      const isClock =
        meaning.kind !== "length" && meanings.some(isDimension) && filled.some((cell) => cell.includes(":"));
      const isNumeric =
        (numberShare >= 0.5 && !isClock) || (meaning.kind === "quantity" && filled.some(isCount));
      return Object.assign(column, meaning, { isNumeric });
    });
  }

  of(role: ListRole): ListColumn | undefined {
    return this.columns.find((column) => column.role === role);
  }

  allOf(role: ListRole): ListColumn[] {
    return this.columns.filter((column) => column.role === role);
  }

  /** The columns that have no role yet. */
  get free(): ListColumn[] {
    return this.columns.filter(({ role }) => !role);
  }

  get size(): ListColumn {
    return this.of("size") as ListColumn;
  }

  /** JSON leaves out a key that has its usual value, while an empty cell may have been forgotten. */
  get isJson(): boolean {
    return this.sheet.form.startsWith("JSON");
  }
}

/** The mark on a quantity such as 4 pcs, 4x or x4. */
export const COUNTED =
  /^[x×] ?(?=\d)|(?<=\d) ?([x×]|pcs?|pieces?|ea|each|nos?|off|st|stk|stück|un|u|шт)\.?$/i;

const isCount = (cell: string): boolean => /^\d+$/.test(cell.replace(COUNTED, ""));

/** Whether a cell could be a size. A date such as 1/2/2020 is no fraction. */
export const isSize = (cell: string): boolean => /\d|[¼-¾⅐-⅞]/.test(cell) && isAmount(cell);

/** Rows are numbered upwards: in the first column, under a heading such as "No.", or from 0. */
export function isRowNumbers({ numbers, index, kind }: ListColumn): boolean {
  if ((kind && kind !== "number" && kind !== "name") || numbers.length === 0) return false;
  const steps = numbers.slice(1).map((number, at) => number - numbers[at]);
  const isLikely =
    index === 0
      ? steps.length > 1 || numbers[0] <= 1
      : steps.length > 1 && (kind === "number" || numbers[0] === 0);
  return isLikely && steps.every((step) => step === 1);
}

export function couldCount(column: ListColumn): boolean {
  const { isNumeric, isWhole, unit, numbers } = column;
  return isNumeric && isWhole && !unit && numbers.some((number) => number > 1) && !isRowNumbers(column);
}

export const statedUnit = ({ unit, units }: ListColumn) => unit ?? units.at(0);

/** Whether the sizes could be the lengths of things that are cut from stock, unlike durations, weights and files. */
export function couldBeCut(list: List): boolean {
  const { kind, gist } = list.size;
  if (gist === "size" && list.of("name")?.filled.every((name) => /\.[a-z]\w*$|\//.test(name))) return false;
  const dimension = (statedUnit(list.size) ?? list.source.capacity?.unit)?.dimension;
  return dimension ? dimension === "length" : kind !== "weight" && !/duration|time|seconds|bytes/.test(gist);
}
