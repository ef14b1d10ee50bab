import { Profile } from "../columns/profile.js";
import { InputError } from "../core/errors.js";
import { openInput } from "../io/input.js";
import { someOf } from "../rows/names.js";
import { type DecimalMark, isNumber, numberReader } from "../rows/numbers.js";
import { chooseSheet } from "../rows/parts.js";
import { readParts } from "../rows/read.js";
import type { Row, Sheet } from "../rows/sheet.js";
import type { Table } from "./matrix.js";
import { HUGE } from "./read-options.js";
import { nameIn } from "./readers/grid.js";
import { roleOf } from "./roles/vocabulary.js";

/**
 * Reads known optima or bounds from rows of instance and value, and returns them in the table's order. The
 * header is optional, and instances that the table lacks are passed over.
 */
export async function readOracle(file: string, table: Table, decimal?: DecimalMark): Promise<number[]> {
  const sheet = chooseSheet(await readParts(openInput(file)), file, {});
  const rows = pairsIn(sheet);
  const numbers = rows.map(({ line, cells }) => ({ line, cells: cells.slice(1) }));
  const readNumber = numberReader({ ...sheet, rows: numbers }, decimal);

  const wanted = new Set(table.instances);
  const known = new Map<string, number>();
  for (const { line, cells } of rows) {
    const name = nameIn(cells[0]);
    if (!wanted.has(name)) continue;
    const value = Number(readNumber(cells[1], line));
    const refuse = (cause: string): InputError => new InputError(cause, { file, line });
    if (!(Math.abs(value) < HUGE)) throw refuse(`"${cells[1]}" is not a finite number`);
    if ((known.get(name) ?? value) !== value) throw refuse(`a second value for "${name}"`);
    if (value > 1 && table.madeWith && table.words.measure === "fitness") {
      throw refuse(`${value} is no fitness, which is at most 1; give the fitness, not the number of bins`);
    }
    known.set(name, value);
  }

  const absent = table.instances.filter((name) => !known.has(name));
  if (absent.length > 0) throw new InputError(`no value for ${someOf(absent)}`, { file });
  return table.instances.map((name) => known.get(name) ?? 0);
}

/** Each row's instance and value. */
function pairsIn(sheet: Sheet): Row[] {
  const { file, header, rows } = sheet;
  const instance = Math.max(0, header.cells.map(roleOf).indexOf("instance"));
  const numeric = new Profile(sheet, { isNumber }).columns
    .filter(({ hasNumber, index }) => hasNumber && index !== instance)
    .map(({ index }) => index);
  const isNamed = (column: number): boolean =>
    /^(value|oracle|optimum|best_fitness)$/i.test(header.cells[column]);
  const value = numeric.length === 1 ? numeric[0] : numeric.find(isNamed);
  if (value === undefined) {
    throw new InputError('expected the columns "instance" and "value"', { file, line: header.line });
  }
  return Array.from(rows, ({ line, cells }) => ({ line, cells: [cells[instance], cells[value]] }));
}
