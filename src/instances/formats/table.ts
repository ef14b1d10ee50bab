// A list with a row for each item, in any form that src/rows reads.
import { firstDoubts } from "../../columns/ask.js";
import { Profile } from "../../columns/profile.js";
import { reshaped, withSections } from "../../columns/reshape.js";
import { type Doubt, Unsettled } from "../../core/doubts.js";
import { InputError } from "../../core/errors.js";
import { checkLimit, LIMITS } from "../../core/limits.js";
import { inputOf } from "../../io/input.js";
import {
  type Amount,
  isAmount,
  looksNumeric,
  parseAmount,
  type Unit,
  unitNamed,
} from "../../rows/amounts.js";
import { HEADER_AGAIN, sampleOf } from "../../rows/header.js";
import { indexOfName, listed, Patterns, quoted } from "../../rows/names.js";
import { numberReader } from "../../rows/numbers.js";
import { chooseSheet } from "../../rows/parts.js";
import { readParts } from "../../rows/read.js";
import { type Row, type Sheet, SkipCounter } from "../../rows/sheet.js";
import { type ParsedInstance, type ParsedItem, unitsOf } from "../scale.js";
import { COLUMN_CHECKS } from "./checks.js";
import { isSize, List, type ListColumn } from "./columns.js";
import { missingCapacity, type Source } from "./format.js";
import { isDimension, meaningOf } from "./headings.js";
import {
  A_SETTING,
  incompleteRowDoubts,
  itemRows,
  namesSetting,
  SUM,
  withMergedCellsFilled,
} from "./item-rows.js";
import { ROLE_STEPS } from "./roles.js";
import { rowReader } from "./row-reader.js";

/** What a file says about all its items, outside their rows. */
export interface ListSettings {
  capacity?: Amount;
  kerf?: Amount;
  readonly unit?: Unit;
}

/** The items of one group, its first row, and the capacity and the kerf that its rows give. */
interface RowGroup extends ListSettings {
  readonly first: Row;
  readonly items: ParsedItem[];
}

/** A page of a report has at least this many rows. */
const SHORTEST_PAGE = 10;

const sheets = new WeakMap<Source, Promise<Sheet>>();

/** Whether a heading names a size, above a number. Other tables are tried once no other format fits. */
export async function recognises(source: Source): Promise<boolean> {
  // Most benchmark files hold only numbers, and looking for their header would double the time to read them.
  if (/^[\d\s.]+$/.test(source.text)) return false;
  const sheet = await sheetOf(source).catch(() => undefined);
  if (!sheet?.hasHeader) return false;
  const isPlain = namesSize(sheet.header.cells, source);
  const length = sheet.header.cells.findIndex((heading) => meaningOf(heading).kind === "length");
  // A title such as "Lengths of week 12" can pass for a header, but not above several cells with delimiters.
  if (!isPlain && (length < 0 || !source.capacity || /^[ \n]/.test(sheet.delimiter ?? ""))) return false;
  try {
    for (const { cells } of sheet.rows) {
      if (!isPlain) return cells.filter(Boolean).length > 1 && isAmount(cells[length]);
      if (cells.some(isAmount)) return true;
    }
  } catch {
    return isPlain; // The fault is reported when the rows are read.
  }
  // With no numbers below it, a heading further down is only prose that mentions a size.
  return isPlain && sheet.preamble.length === 0;
}

export async function read(source: Source): Promise<ParsedInstance[]> {
  const sheet = await sheetOf(source);
  if (sampleOf(sheet.rows, 1).length === 0 && !namesSize(sheet.header.cells, source))
    throw new InputError("not an instance in any known format", { file: source.file });
  return readRows(sheet, source, {});
}

/** An instance for each group of the sheet's rows. `outer` holds what a document says outside the list. */
export function readRows(whole: Sheet, source: Source, outer: ListSettings): ParsedInstance[] {
  const { file, warn } = source;
  const isUsual = ({ cells }: Row): boolean =>
    !cells.some((cell, at) => SUM.test(cell) || namesSetting(cell, at, cells));
  const sectioned = withSections(whole, () => true);
  const profile = new Profile(reshaped(sectioned, source), { isNumber: isSize, isUsual });
  const list = new List(profile, source);
  source.show(() => profile.seen(({ index }) => list.columns[index].role ?? "not used"));
  const stopAt = ([doubt]: readonly Doubt[]): void => {
    if (doubt) throw new Unsettled({ refuses: false, ...doubt }, file);
  };
  stopAt(firstDoubts([...ROLE_STEPS, secondTableDoubts, ...COLUMN_CHECKS], list));
  const grouping = list.allOf("group");
  const sheet = (list.isJson ? [] : grouping).reduce(
    (each, { index }) => withMergedCellsFilled(each, index, warn),
    itemRows(list),
  );
  stopAt(incompleteRowDoubts(list, sheet.rows));

  const { itemIn, settingIn } = rowReader(list, sheet);
  const skipped = new SkipCounter();
  const settingRows = [...sheet.preamble];
  const lookForSetting = ({ line, cells }: Row, from = 0): void => {
    const at = cells.findIndex((cell, column) => column >= from && namesSetting(cell, column, cells));
    if (at >= 0) settingRows.push({ line, cells: cells.slice(at, at + 2) });
  };
  const skip = (row: Pick<Row, "line">, reason: string): void => {
    if (reason === A_SETTING) lookForSetting(row as Row);
    skipped.skip(row, reason);
  };
  lookForSetting(sheet.header);
  const groups = new Map<string, RowGroup>();
  for (const row of sheet.walk(skip)) {
    // A setting may stand beside the items.
    if (!list.isJson) lookForSetting(row, list.size.index + 1);
    const key = grouping.map(({ index }) => row.cells[index]).join("\0");
    const group = groups.get(key) ?? { first: row, items: [] };
    groups.set(key, group);
    const count = group.items.push(itemIn(row));
    if (count > LIMITS["items in an instance"])
      checkLimit("items in an instance", count, { file, line: row.line });
    group.capacity = settingIn(row, "capacity", group.capacity);
    group.kerf = settingIn(row, "kerf", group.kerf);
  }
  if (groups.size === 0) throw new InputError("there are no items", { file });
  const firstRows = Array.from(groups.values(), ({ first }) => first);
  for (const column of grouping) warnOfOddGroups(firstRows, column, source);

  const settings = { ...outer, ...settingsIn(settingRows, sheet, source) };
  // One capacity serves all the groups, so they must all count in one unit.
  const units = [...new Set([...groups.values()].flatMap(({ items }) => unitsOf(items)))];
  const instances = Array.from(groups.values(), ({ first, items, capacity, kerf }) => ({
    group:
      grouping.length > 0
        ? Object.fromEntries(grouping.map(({ name, index }) => [name, first.cells[index]]))
        : undefined,
    capacity: source.capacity ?? capacity ?? settings.capacity ?? missingCapacity(source),
    kerf: kerf ?? settings.kerf,
    unit: (list.of("inches") ?? list.size).unit ?? settings.unit,
    units,
    items,
  }));

  const unused = list.free.filter(({ filled }) => filled.length > 0);
  if (unused.length > 0) warn(`${file}: ignoring ${unused.map(({ label }) => label).join(", ")}`);
  for (const { reason, rows, line } of skipped.counts.filter(({ reason }) => /sum|size|note/.test(reason))) {
    warn(`${file}, line ${line}: skipped ${rows > 1 ? `${rows} rows` : "the row"}: ${reason}`);
  }
  source.explain({
    file,
    columns: list.columns.map(({ name, role = "unused" }) => ({ name, role })),
    rows_read: instances.reduce((sum, { items }) => sum + items.length, 0),
    rows_skipped: skipped.counts,
  });
  return instances;
}

function sheetOf(source: Source): Promise<Sheet> {
  const { file, sheet, warn } = source;
  const isHeader = (cells: readonly string[]): boolean =>
    namesSize(cells, source) && !cells.some(looksNumeric);
  const found =
    sheets.get(source) ??
    readParts(inputOf(asDelimited(source), file)).then((parts) =>
      chooseSheet(parts, file, { sheet, warn, isHeader }),
    );
  sheets.set(source, found);
  return found;
}

/** Lines such as `1200x2` are two cells. So is `1200,2` if the options say so, while a last comma parts nothing. */
function asDelimited({ bytes, text, quantityColumn }: Source): Uint8Array {
  const lines = text.slice(0, 1000).trim().split(/\n+/).slice(0, 20);
  const isPairs =
    lines.filter((line) => /^\s*\d[^,;\tx×*@]*[x×*@] ?\d[^,;\tx×*@]*$/i.test(line)).length >
    0.75 * lines.length;
  if (isPairs) return Buffer.from(text.replace(/(?<=^\s*\d[^\nx×*@]{0,30}) ?[x×*@] ?/gim, "\t"));
  // Tools that list files write 1.1M for mebibytes, which would pass for metres.
  if (/^[\d.,]+[KG]\s/m.test(text.slice(0, 10_000)))
    return Buffer.from(text.replace(/^([\d.,]+[KMGT])[ \t]+/gm, "$1iB\t"));
  if (quantityColumn === "2" && /^\d+,\d+$/m.test(text)) return Buffer.from(text.replaceAll(",", "\t"));
  const endInCommas = /^\s*[^,;\t\n]+,\n\s*[\d.]+,$/m.test(text.slice(0, 1000));
  return endInCommas ? Buffer.from(text.replace(/,$/gm, "")) : bytes;
}

function namesSize(headings: readonly string[], { sizeColumn }: Source): boolean {
  if (sizeColumn !== undefined && indexOfName(headings, sizeColumn.trim()) >= 0) return true;
  return headings.map(meaningOf).some((meaning) => meaning.isExact && isDimension(meaning));
}

/** A report repeats its header on each page. After only a few rows and a gap, it may start another table. */
function secondTableDoubts({ sheet, size, source }: List): Doubt[] {
  const skipped = new SkipCounter();
  const rows = sampleOf(sheet.walk(skipped.skip), SHORTEST_PAGE);
  const again = skipped.counts.find(({ reason }) => reason === HEADER_AGAIN)?.line ?? 0;
  const above = rows.filter(({ line }) => line < again);
  const names = above.map(({ line }) => `line ${line}`);
  const settled = new Patterns([...listed(source.keep), ...listed(source.exclude)]);
  if (above.length === 0 || above[above.length - 1].line === again - 1 || settled.test(names[0])) return [];
  const choices = [
    { text: "both tables hold items", options: { keep: names } },
    { text: "only the second does", options: { exclude: names } },
  ];
  const isStock = above.some(({ cells }) => Number(cells[size.index]) >= Number(source.capacity?.text));
  return [
    {
      about: size.name,
      text: "a second table starts here",
      line: again,
      choices: isStock ? choices.reverse() : choices,
    },
  ];
}

/** Reads rows such as `Kerf,3` or `Stock length: 6000 mm`. */
function settingsIn(rows: readonly Row[], sheet: Sheet, source: Source): ListSettings {
  const settings: ListSettings = {};
  for (const { line, cells } of rows) {
    const parts = cells.flatMap((cell) => cell.split(/\s*(?:=|(?<!\d):)\s*/)).filter(Boolean);
    for (const [at, key] of parts.entries()) {
      const { kind, unit, countsSets } = meaningOf(key);
      if (countsSets && Number(parts[at + 1]) > 1)
        source.warn(`${source.file}, line ${line}: the quantities are not multiplied by ${quoted(key)}`);
      if ((kind !== "kerf" && kind !== "capacity") || source[kind]) continue;
      const value = parts[at + 1] ?? "";
      const toNumber = numberReader({ ...sheet, rows: [{ line, cells: value.split(" ") }] }, source.decimal);
      const amount = parseAmount(value, (digits) => toNumber(digits, line));
      if (amount)
        settings[kind] = { ...amount, unit: amount.unit ?? unit ?? unitNamed(parts[at + 2] ?? ""), line };
      else
        source.warn(`${source.file}, line ${line}: ${quoted(key)} is not used; give --${kind} if it applies`);
    }
  }
  return settings;
}

/** Groups that are blank, or differ only in their spelling, are most likely slips. `rows` has a row of each group. */
function warnOfOddGroups(rows: readonly Row[], { index, name }: ListColumn, { file, warn }: Source): void {
  const blank = rows.find(({ cells }) => cells[index] === "");
  if (blank)
    warn(`${file}, line ${blank.line}: rows with no ${quoted(name)} are packed apart from the others`);
  const spellings = new Map<string, string>();
  const values = new Set(rows.map(({ cells }) => cells[index]));
  for (const value of values) {
    const letters = value
      .normalize("NFKC")
      .toLowerCase()
      .replace(/\s|\.0*$/g, "");
    const twin = spellings.get(letters);
    if (twin !== undefined) {
      warn(`${file}: ${quoted(twin)} and ${quoted(value)} are packed apart, as they are spelt differently`);
      return;
    }
    spellings.set(letters, value);
  }
}
