// What the cells of a sheet show about its columns, in any language. Each fact is worked out on first use, and once.
import { InputError } from "../core/errors.js";
import type { SeenColumn } from "../core/questions.js";
import { roughAmount, roughValue, type Unit, undecorated } from "../rows/amounts.js";
import { quoted } from "../rows/names.js";
import { GAP } from "../rows/numbers.js";
import { columnNames, type Row, type Sheet } from "../rows/sheet.js";

/** Enough to show how a table was planned, and few enough to be counted in about a tenth of a second. */
const SAMPLE_CELLS = 250_000;

/** A sheet with more columns than this has a row for each instance, so that a few rows show all that there is to see. */
const WIDE = { columns: 100, rows: 20 };

/** How many of a column's different cells show what kind they are. */
const ENOUGH_VALUES = 200;

export interface ProfileOptions {
  /** Whether a cell holds a number of the kind that the reader is after. */
  isNumber(cell: string): boolean;
  /** Whether a row says anything of the columns, as a row of totals does not. */
  isUsual?(row: Row): boolean;
  readonly mostCells?: number;
}

/** Rows that agree in some columns. */
interface Groups {
  readonly ofRow: Int32Array;
  readonly count: number;
}

const keyOf = (columns: (readonly Column[])[]): number[] =>
  [...new Set(columns.flat().map(({ index }) => index))].sort();

export class Column {
  readonly heading: string;
  #values?: string[];
  #filled?: readonly string[];
  #numbers?: number[];
  #share?: number;
  #hasNumber?: boolean;

  constructor(
    readonly index: number,
    /** What to call it in an option. */
    readonly name: string,
    private readonly profile: Profile,
  ) {
    this.heading = profile.sheet.hasHeader ? profile.sheet.header.cells[index] : "";
  }

  /** What to call it in a message. */
  get label(): string {
    return this.heading ? quoted(this.heading) : `column ${this.index + 1}`;
  }

  get cells(): string[] {
    return this.profile.rows.map(({ cells }) => cells[this.index]);
  }

  /** Its different cells, in the order in which they first come. */
  get values(): string[] {
    this.#values ??= [...new Set(this.cells)];
    return this.#values;
  }

  /** The first of them that are not gaps. */
  get filled(): readonly string[] {
    this.#filled ??= this.values.slice(0, ENOUGH_VALUES).filter((cell) => !GAP.test(cell));
    return this.#filled;
  }

  get varies(): boolean {
    return this.filled.length > 1;
  }

  get repeats(): boolean {
    return this.values.length < this.profile.rows.length;
  }

  get hasNumber(): boolean {
    this.#hasNumber ??= this.profile.rows.some(({ cells }) => this.profile.isNumber(cells[this.index]));
    return this.#hasNumber;
  }

  /** The share of its different cells that are numbers. */
  get numberShare(): number {
    this.#share ??= this.filled.filter(this.profile.isNumber).length / Math.max(1, this.filled.length);
    return this.#share;
  }

  get isText(): boolean {
    return this.numberShare < 0.5;
  }

  /** Its first numbers, row by row and without their units. */
  get numbers(): number[] {
    this.#numbers ??= this.cells
      .filter(Boolean)
      .slice(0, ENOUGH_VALUES)
      .map(roughValue)
      .filter(Number.isFinite);
    return this.#numbers;
  }

  get median(): number {
    return this.numbers.toSorted((a, b) => a - b)[this.numbers.length >> 1] ?? 0;
  }

  /** The units that its cells are written with. */
  get units(): Unit[] {
    const numbers = this.filled.filter((cell) => /[^\d.,-]/.test(cell) && this.profile.isNumber(cell));
    return [...new Set(numbers.flatMap((cell) => roughAmount(undecorated(cell))?.unit ?? []))];
  }

  /** Whether it counts 0, 1, 2 and so on, or from 1. */
  get countsRows(): boolean {
    const { numbers } = this;
    const isRun = numbers.every((number, at) => number === numbers[0] + at);
    return numbers.length > 2 && numbers[0] <= 1 && this.isWhole && isRun;
  }

  get isWhole(): boolean {
    return this.numbers.length > 0 && this.numbers.every(Number.isInteger) && this.units.length === 0;
  }
}

/** The first rows of a sheet, which are mostly all of them, and counts of how their cells combine. */
export class Profile {
  readonly rows: Row[] = [];
  readonly columns: readonly Column[];
  /** Whether the sheet has more rows than were looked at. */
  readonly isSample: boolean = false;
  readonly #groups = new Map<string, Groups>();

  constructor(
    readonly sheet: Sheet,
    private readonly options: ProfileOptions,
  ) {
    const { length: width } = sheet.header.cells;
    const { isUsual = () => true, mostCells = width > WIDE.columns ? WIDE.rows * width : SAMPLE_CELLS } =
      options;
    const others: Row[] = [];
    let empty = [...sheet.header.cells.keys()];
    for (const row of sheet.rows) {
      const stillEmpty = empty.filter((column) => GAP.test(row.cells[column]));
      this.isSample ||= this.rows.length * width >= mostCells;
      // Past the sample, a row is of interest only if it shows what an empty column holds.
      if (!this.isSample || stillEmpty.length < empty.length) {
        // If the row itself were kept, V8 would expect every later row to live long, and collect them slowly.
        (isUsual(row) ? this.rows : others).push({ line: row.line, cells: [...row.cells] });
      }
      empty = stillEmpty;
      if (this.isSample && empty.length === 0) break;
    }
    if (this.rows.length === 0) this.rows = others;
    if (this.rows.length === 0)
      throw new InputError("no rows below the header", { file: sheet.file, line: sheet.header.line });
    this.columns = columnNames(sheet).map((name, index) => new Column(index, name, this));
  }

  /** A workbook's formula with no saved value counts too, so that its column is read and the fault is reported. */
  readonly isNumber = (cell: string): boolean =>
    this.options.isNumber(cell) || (this.sheet.form === "workbook" && cell.startsWith("="));

  /** How many different combinations these columns hold. */
  count(...columns: (readonly Column[])[]): number {
    return this.#groupsOf(keyOf(columns)).count;
  }

  /** Numbers the combinations in these columns, building on those of fewer. Numbers hash much faster than text. */
  #groupsOf(indices: readonly number[]): Groups {
    const known = this.#groups.get(indices.join());
    if (known) return known;
    const [last, rest] =
      indices.length > 1 ? [indices.slice(-1), indices.slice(0, -1)].map(this.#groupsOf, this) : [];
    const numbers = new Map<string | number, number>();
    const ofRow = new Int32Array(this.rows.length).map((_, row) => {
      const key = last ? rest.ofRow[row] * last.count + last.ofRow[row] : this.rows[row].cells[indices[0]];
      return numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
    });
    const groups = { ofRow, count: numbers.size };
    this.#groups.set(indices.join(), groups);
    return groups;
  }

  /** The share of these combinations that have the commonest number of rows. It is near 1 where they were planned. */
  evenness(...columns: (readonly Column[])[]): number {
    const { ofRow, count } = this.#groupsOf(keyOf(columns));
    const [sizes, ofSize] = [new Int32Array(count), new Map<number, number>()];
    for (const group of ofRow) sizes[group]++;
    for (const size of sizes) ofSize.set(size, (ofSize.get(size) ?? 0) + 1);
    return Math.max(...ofSize.values()) / count;
  }

  isUnique(...columns: (readonly Column[])[]): boolean {
    return this.count(...columns) === this.rows.length;
  }

  /** Whether rows that agree in the keys also agree in the column. */
  follows(column: Column, keys: readonly Column[]): boolean {
    return this.count(keys, [column]) === this.count(keys);
  }

  /** Whether two keys part the rows into the same groups, as a file's name and its hash do. No key parts them all. */
  partAlike(first: readonly Column[], second: readonly Column[]): boolean {
    const keys = [first, second, [...first, ...second]];
    return new Set(keys.map((key) => (key.length > 0 ? this.count(key) : this.rows.length))).size === 1;
  }

  /** The share of all pairs of one combination from each side that occur. */
  density(first: readonly Column[], second: readonly Column[]): number {
    return this.count(first, second) / (this.count(first) * this.count(second));
  }

  /** The columns for a refusal to show. */
  seen(roleOf: (column: Column) => string): SeenColumn[] {
    return this.columns.map((column) => {
      const { name, values, filled, numberShare } = column;
      const kind = filled.length === 0 ? "empty" : (["text", "numbers"][numberShare] ?? "mixed");
      return {
        heading: name,
        role: roleOf(column),
        kind,
        distinct: values.length,
        sample: filled.slice(0, 3),
      };
    });
  }
}
