// Which rows of a list are items. Every other row is reported, and one that could be either is asked about.
import { type Answer, type Doubt, Unsettled } from "../../core/doubts.js";
import { isAmount, roughAmount, unitNamed } from "../../rows/amounts.js";
import { Patterns, patternFor, quoted } from "../../rows/names.js";
import { GAP } from "../../rows/numbers.js";
import { type Row, type Sheet, withRows } from "../../rows/sheet.js";
import { COUNTED, isSize, type List, type ListColumn } from "./columns.js";

export const SUM =
  /^((grand |sub-? ?)?total(s|e|es| length)?|sum|summe|gesamt|somme|suma|totaal|razem|итого|合计)\s*:?$/i;

/** A setting below or beside the items. Other words for these, such as "blade", could be an item's name. */
const SETTING = /^((saw )?kerf( width)?|stock length|capacity)( ?\(\w+\))?:?$/i;

const ZERO = /^0+([.,]0*)?$/;

export const A_SETTING = "a setting";

/** In letters, with room for feet, inches and a fraction. */
const LONGEST_SIZE = 30;

/** Fewer sizes than this may well add up to the next by chance. */
const FEWEST_IN_A_SUM = 3;

/** Whether a cell names a setting, and the next one gives it. */
export function namesSetting(cell: string, at: number, cells: readonly string[]): boolean {
  return at + 1 < cells.length && SETTING.test(cell) && isAmount(cells[at + 1]);
}

/** The sheet with only the rows that are items. Walking it throws at the first doubt. */
export function itemRows(list: List): Sheet {
  const { sheet, source } = list;
  const [size, quantity, name] = [list.size, list.of("quantity"), list.of("name")].map(
    (each) => each?.index ?? -1,
  );
  const [excluded, kept] = [new Patterns(source.exclude), new Patterns(source.keep)];
  const numberIn = (cell = ""): number =>
    Number(cell || Number.NaN) || Number(roughAmount(cell.replace(COUNTED, ""))?.text);
  const room = source.capacity?.unit ? Infinity : Number(source.capacity?.text ?? Infinity);
  const isItemLike = ({ cells }: Row): boolean =>
    isSize(cells[size]) && !cells.some(namesSetting) && !cells.some((cell) => SUM.test(cell));
  let [last, count, unnamed] = [0, 0, 0];
  for (const row of sheet.rows) {
    count++;
    if (isItemLike(row)) last = count;
    if (row.cells[name] === "") unnamed++;
  }

  /** Why a row is no item, if it is none. `isSum` says whether it adds up those above. */
  function reasonToSkip(row: Row, at: number, isSum: boolean, sumsCopies: boolean): string | undefined {
    const { cells, line } = row;
    const names = [`line ${line}`, cells[name] || `line ${line}`];
    if (excluded.all.length > 0 && names.some(excluded.test, excluded)) return "--exclude";
    if (ZERO.test(cells[quantity] ?? "")) return "a quantity of 0";
    const start = cells.findIndex(Boolean);
    const label = [cells[name], cells[start]].find((cell) => SUM.test(cell ?? ""));
    if (!isSize(cells[size])) {
      if (label || namesSetting(cells[start], start, cells)) return label ? "a sum" : A_SETTING;
      const isNote = at > last && last > 0 && !/^[~\d]/.test(cells[size]);
      if (isNote || (last > 0 && GAP.test(cells[size]) && !cells[size].startsWith("#")))
        return isNote ? "a note below the list" : "no size";
      return undefined;
    }
    if (kept.all.length > 0 && names.some(kept.test, kept)) return undefined;
    if (
      namesSetting(cells[start], start, cells) &&
      (at > last || at === 1 || !/^capacity/i.test(cells[start]))
    )
      return A_SETTING;
    const isTooLarge = numberIn(cells[size]) > room;
    if (label && (isSum || isTooLarge || at > last || !/^sum$/i.test(label))) return "a sum";
    if (at === last && isSum && at > 2 && (name >= 0 || isTooLarge)) {
      const standsOut =
        isTooLarge ||
        sumsCopies ||
        (cells[name] === "" && unnamed === 1 && (at > FEWEST_IN_A_SUM || cells[quantity] === ""));
      if (standsOut || at > FEWEST_IN_A_SUM) {
        const choices = rowChoices([`line ${line}`], "it is an item", !standsOut);
        const text = "the last row equals the sum of those above";
        throw new Unsettled({ about: names[1], text, line, choices, refuses: false }, sheet.file);
      }
    }
    return undefined;
  }

  return withRows(sheet, function* (rows, skip) {
    const sums = { sizes: 0, copies: 0, total: 0 };
    let at = 0;
    const equals = (sum: number, value: number): boolean => Math.abs(sum - value) < sum * Number.EPSILON * at;
    for (let row of rows) {
      if (kept.test(`line ${row.line}`))
        row = { ...row, cells: row.cells.with(size, bareSize(row.cells[size])) };
      const [length, copies] = [numberIn(row.cells[size]), numberIn(row.cells[quantity]) || 1];
      at++;
      const isSum = equals(sums.sizes, length) || equals(sums.total, length);
      const reason = reasonToSkip(row, at, isSum, quantity >= 0 && equals(sums.copies, copies));
      if (reason) {
        skip(row, reason);
        continue;
      }
      sums.sizes += length;
      sums.copies += copies;
      sums.total += length * copies;
      yield row;
    }
  });
}

/** The size before a remark, as in `600 mm (2 ft)`. In `600 x 45` or `600 + 45`, the rest is no remark. */
function bareSize(cell: string): string {
  if (isSize(cell)) return cell;
  const starts = [...cell.slice(0, LONGEST_SIZE).matchAll(/ ?[([]| (\p{L}{2,})/gu)];
  const sizes = starts.filter(([, word = ""]) => !unitNamed(word)).map(({ index }) => cell.slice(0, index));
  return sizes.findLast(isSize) ?? cell;
}

/** To keep the rows or to leave them out, with the likelier first. */
function rowChoices(rows: string[], keeping: string, isItem: boolean): Answer[] {
  const choices = [
    { text: rows.length > 1 ? "leave out these rows" : "leave the row out", options: { exclude: rows } },
    { text: keeping, options: { keep: rows } },
  ];
  return isItem ? choices.reverse() : choices;
}

/** Rows that lack a plain size or a quantity. All those that have the same fault are asked about together. */
export function incompleteRowDoubts(list: List, rows: Iterable<Row>): Doubt[] {
  const [size, quantity, name] = [list.size, list.of("quantity"), list.of("name")];
  const kept = new Patterns(list.source.keep);
  const [remarked, sizeless, uncounted]: Row[][] = [[], [], []];
  for (const row of rows) {
    const cell = row.cells[size.index];
    const hasSize = (isSize(cell) || cell.startsWith("=")) && !(ZERO.test(cell) && !list.of("inches"));
    if (!hasSize) (isSize(bareSize(cell)) && !ZERO.test(cell) ? remarked : sizeless).push(row);
    else if (quantity?.filled.length && row.cells[quantity.index] === "" && !kept.test(`line ${row.line}`))
      uncounted.push(row);
  }

  function doubt(found: Row[], column: ListColumn, fault: string, keeping?: string): Doubt[] {
    // JSON may have many items on a line.
    const names = found.map(({ line, cells }) =>
      list.isJson && name && !keeping ? patternFor(cells[name.index]) : `line ${line}`,
    );
    const [{ line, cells }] = found;
    const cell = cells[column.index] ? quoted(cells[column.index]) : "the cell";
    const more = found.length > 1 ? `, and ${found.length - 1} more rows are alike` : "";
    const choices = keeping ? rowChoices(names, keeping, true) : rowChoices(names, "", false).slice(0, 1);
    return [
      {
        about: column.name,
        text: `${column.label}: ${cell} ${fault}${more}`,
        line,
        choices,
        refuses: !keeping,
      },
    ];
  }
  if (remarked.length > 0) return doubt(remarked, size, "has a remark", "the size is what stands before it");
  // With no size at all there is nothing to choose, and reading the first row says what is wrong.
  if (sizeless.length > 0) return size.hasNumber ? doubt(sizeless, size, "is not a size") : [];
  const isForgotten = quantity && uncounted.length > 0 && !list.isJson;
  return isForgotten ? doubt(uncounted, quantity, "is empty", "each such row is one item") : [];
}

/** Merged cells are saved as a value and then blanks. A group's column that never repeats the value above is read so. */
export function withMergedCellsFilled(sheet: Sheet, index: number, warn: (message: string) => void): Sheet {
  let blanks = 0;
  let stated = "";
  for (const { cells } of sheet.rows) {
    if (cells[index] === stated) return sheet;
    if (cells[index]) stated = cells[index];
    else blanks++;
  }
  // One blank is as likely a value that was forgotten.
  if (blanks < 2) return sheet;
  warn(
    `${sheet.file}: a blank in ${quoted(sheet.header.cells[index])} is taken to repeat the value above it`,
  );
  return withRows(sheet, function* (rows) {
    let above = "";
    for (const { line, cells } of rows) {
      above = cells[index] || above;
      yield { line, cells: cells.with(index, above) };
    }
  });
}
