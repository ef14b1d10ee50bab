import { Unsettled } from "../../core/doubts.js";
import { InputError } from "../../core/errors.js";
import { type Amount, amountOf, parseAmount, unitNamed } from "../../rows/amounts.js";
import { quoted, unescapeName } from "../../rows/names.js";
import { numberReader } from "../../rows/numbers.js";
import { type Row, type Sheet, UNSAVED_FORMULA } from "../../rows/sheet.js";
import { isWhole, type ParsedItem } from "../scale.js";
import { COUNTED, type List, type ListColumn } from "./columns.js";

/** Reads the cells of a list's rows by the roles of their columns. */
export function rowReader(list: List, sheet: Sheet) {
  const { size, name, columns, source } = list;
  const [inches, unit] = [list.of("inches"), list.of("unit")];
  const counts = [...list.allOf("quantity"), ...list.allOf("multiplier")];
  const settings = {
    capacity:
      list.of("capacity") ?? list.allOf("group").find((each) => each.kind === "capacity" && each.isNumeric),
    kerf: list.of("kerf"),
  };
  const numeric = columns.filter(({ role = "" }) =>
    /size|inches|quantity|multiplier|kerf|capacity/.test(role),
  );
  function* digits(): Generator<Row> {
    for (const { line, cells } of sheet.rows) {
      yield { line, cells: numeric.map(({ index }) => cells[index].replace(/^~\s*|\s*[^\d.,]+$/g, "")) };
    }
  }
  const toNumber = numberReader({ ...sheet, rows: { [Symbol.iterator]: digits } }, source.decimal);

  function fail({ line, cells }: Row, { index, name }: ListColumn, wanted = "number"): never {
    const fault = cells[index].startsWith("=") ? UNSAVED_FORMULA : `is not a ${wanted}`;
    const found = cells[index] ? `${quoted(cells[index])} ${fault}` : "the cell is empty";
    throw new InputError(`column ${quoted(name)}: ${found}`, { file: sheet.file, line });
  }

  function amountIn(row: Row, column: ListColumn): Amount {
    return parseAmount(row.cells[column.index], (digits) => toNumber(digits, row.line)) ?? fail(row, column);
  }

  function copiesIn(row: Row): string {
    let copies = "1";
    for (const column of counts) {
      const cell = row.cells[column.index];
      if (cell === "") continue;
      const count = toNumber(cell.replace(COUNTED, ""), row.line) ?? fail(row, column);
      // A count that is not whole is passed on as it is, to be refused with the other faults of an item.
      if (!isWhole(count)) return count;
      copies = copies === "1" ? count : String(Number(copies) * Number(count));
    }
    return copies;
  }

  function itemIn(row: Row): ParsedItem {
    const { line, cells } = row;
    let amount = amountIn(row, size);
    if (inches) {
      const rest = cells[inches.index] ? amountIn(row, inches).text : "0";
      amount = amountOf(`${amount.text} ft ${rest} in`) ?? fail(row, inches);
    }
    const isInOwnUnit = !amount.unit && unit && cells[unit.index];
    return {
      text: amount.text,
      notation: amount.notation,
      unit: isInOwnUnit ? (unitNamed(cells[unit.index]) ?? fail(row, unit, "unit")) : amount.unit,
      quantity: copiesIn(row),
      id: name && unescapeName(cells[name.index]),
      line,
    };
  }

  /** The capacity or the kerf of a group, given what its earlier rows say. No row may give another. */
  function settingIn(row: Row, role: "capacity" | "kerf", earlier?: Amount): Amount | undefined {
    const column = settings[role];
    if (source[role] || !column || !row.cells[column.index]) return earlier;
    const { text, unit = column.unit } = amountIn(row, column);
    if (!earlier) return { text, unit, line: row.line };
    if (Number(text) === Number(earlier.text) && unit === earlier.unit) return earlier;
    const doubt = {
      about: column.name,
      text: `${column.label} has several values, but bins that are packed together are all alike`,
      choices: [{ text: `pack each ${column.label} apart`, options: { groupBy: [column.name] } }],
    };
    throw new Unsettled({ ...doubt, line: row.line, refuses: false }, sheet.file);
  }

  return { itemIn, settingIn };
}
