import { Unsettled } from "../../core/doubts.js";
import { InputError } from "../../core/errors.js";
import { type Amount, amountOf, parseAmount, unitNamed } from "../../rows/amounts.js";
import { quoted, unescapeName } from "../../rows/names.js";
import { numberReader } from "../../rows/numbers.js";
import { findColumn, type Row, type Sheet } from "../../rows/sheet.js";
import { isWhole, type ParsedItem } from "../scale.js";
import { COUNTED, type ListColumn as Column, type List } from "./columns.js";
import type { ListRole } from "./format.js";

/** Reads the cells of a row by their list. */
export class RowReader {
  readonly #toNumber: (digits: string, line: number) => string | undefined;
  readonly #columns: Partial<Record<ListRole, Column>>;
  readonly #name: number;
  /** The columns whose product is the number of copies. */
  readonly #counts: readonly Column[];

  constructor(
    readonly sheet: Sheet,
    list: List,
  ) {
    const { decimal, nameColumn } = list.source;
    this.#columns = Object.fromEntries(list.columns.map((column) => [column.role, column]));
    this.#columns.capacity ??= list
      .allOf("group")
      .find(({ kind, isNumeric }) => kind === "capacity" && isNumeric);
    const named =
      nameColumn === undefined ? undefined : findColumn(sheet, nameColumn.trim(), "--name-column");
    this.#name = named ?? list.of("name")?.index ?? -1;
    this.#counts = [...list.allOf("quantity"), ...list.allOf("multiplier")];
    const numeric = list.columns.filter(({ role = "" }) =>
      /size|inches|quantity|multiplier|kerf|capacity/.test(role),
    );
    function* digits(): Generator<Row> {
      for (const { line, cells } of sheet.rows) {
        yield { line, cells: numeric.map(({ index }) => cells[index].replace(/^~\s*|\s*[^\d.,]+$/g, "")) };
      }
    }
    this.#toNumber = numberReader({ ...sheet, rows: { [Symbol.iterator]: digits } }, decimal);
  }

  item(row: Row): ParsedItem {
    const { line, cells } = row;
    const { size, inches, unit } = this.#columns;
    let amount = this.#amount(row, size as Column);
    if (inches) {
      const rest = cells[inches.index] ? this.#amount(row, inches).text : "0";
      amount = amountOf(`${amount.text} ft ${rest} in`) ?? this.#fail(row, inches);
    }
    return {
      text: amount.text,
      notation: amount.notation,
      unit:
        amount.unit ??
        (unit && cells[unit.index]
          ? (unitNamed(cells[unit.index]) ?? this.#fail(row, unit, "unit"))
          : undefined),
      quantity: this.#copies(row),
      id: this.#name < 0 ? undefined : unescapeName(cells[this.#name]),
      line,
    };
  }

  /** The first row of a group to give its capacity or kerf. No later one may give another. */
  agreeing(role: "capacity" | "kerf", row: Row, first?: Row): Row | undefined {
    const column = this.#columns[role];
    if (!column || !row.cells[column.index]) return first;
    if (!first || first.cells[column.index] === row.cells[column.index]) return first ?? row;
    const text = `${column.label} has several values, but bins that are packed together are all alike`;
    const choices = [{ text: "pack each value apart", options: { groupBy: [column.name] } }];
    throw new Unsettled(
      { about: column.name, text, line: row.line, choices, refuses: false },
      this.sheet.file,
    );
  }

  setting(role: "capacity" | "kerf", row?: Row): Amount | undefined {
    const column = this.#columns[role];
    if (!column || !row) return undefined;
    const { text, unit = column.unit } = this.#amount(row, column);
    return { text, unit, line: row.line };
  }

  #copies(row: Row): string {
    let copies = "1";
    for (const column of this.#counts) {
      const cell = row.cells[column.index];
      if (cell === "") continue;
      const count = this.#toNumber(cell.replace(COUNTED, ""), row.line) ?? this.#fail(row, column);
      // A count that is not whole is passed on as it is, to be refused with the other faults of an item.
      if (!isWhole(count)) return count;
      copies = copies === "1" ? count : String(Number(copies) * Number(count));
    }
    return copies;
  }

  #amount(row: Row, column: Column): Amount {
    return (
      parseAmount(row.cells[column.index], (digits) => this.#toNumber(digits, row.line)) ??
      this.#fail(row, column)
    );
  }

  #fail({ line, cells }: Row, { index, name }: Column, wanted = "number"): never {
    const fault = cells[index].startsWith("=")
      ? "is a formula with no saved value; open the workbook and save it again"
      : `is not a ${wanted}`;
    const found = cells[index] ? `${quoted(cells[index])} ${fault}` : "the cell is empty";
    throw new InputError(`column ${quoted(name)}: ${found}`, { file: this.sheet.file, line });
  }
}
