// The one header detector. It goes by the shape of the first rows, so that it needs no list of headings.
import { InputError } from "../core/errors.js";
import { looksNumeric, unitNamed } from "./amounts.js";
import { splitUnit } from "./names.js";
import type { RawRows, Row, Sheet, SheetOptions, Shortcut, Skip } from "./sheet.js";

/** Enough rows to get past any title and to see what the columns hold. */
const SAMPLE_ROWS = 40;

/** BenchExec writes three rows of header, and pandas one for each level of its columns. */
const MOST_HEADER_ROWS = 4;

/** A first heading such as this stands over the rows' names, so a short header lacks its last cell instead. */
const NAMES_ROWS = /instance|problem|dataset|benchmark|task|file|name|part|item|^id$/i;

export const HEADER_AGAIN = "the header again";

interface HeaderOptions extends Pick<SheetOptions, "isHeader"> {
  /** Whether one cell too many in every row might be a decimal comma, and not a row's name. */
  readonly hasBareCommas?: boolean;
}

/** The first rows. A quote left open is reported when all are read, if the delimiter was the right one. */
export function sampleOf(rows: Iterable<Row>, count = SAMPLE_ROWS): Row[] {
  const sample: Row[] = [];
  try {
    for (const row of rows) if (sample.push(row) === count) break;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return sample;
}

/** Parts the rows into a preamble, a header of any number of rows, and the data. */
export function findHeader(raw: RawRows, options: HeaderOptions = {}): Sheet {
  const sample = sampleOf(raw.rowsLeftBy());
  if (sample.length === 0) {
    for (const _ of raw.rowsLeftBy());
    throw new InputError("the file is empty", { file: raw.file });
  }
  const found = firstRowOfTable(sample, raw, options);
  const again = sample.findIndex((row) => startsWith(sample[found], row));
  const first = again < 0 ? found : Math.min(found, again);
  const preamble = sample.slice(0, first);
  const rows = sample.slice(first);
  const [{ line }, ...data] = rows;
  const { cells } = rows.findLast((row) => isWords(row) && startsWith(row, rows[0])) ?? rows[0];
  if (isData(cells, data[0]) && !options.isHeader?.(cells)) {
    const numbers = Array.from({ length: widthOf(rows) }, (_, column) => String(column + 1));
    return { ...sheetBelow(raw, { line, cells: numbers }, line - 1, preamble), hasHeader: false };
  }
  if (cells.length > rows[0].cells.length) return sheetBelow(raw, { line, cells }, line, preamble);

  const count = headerRowCount(rows);
  const start = firstValueColumn(rows.slice(count));
  // Lined-up text has no way to write a row of gaps, so there a row of only names is always one of headings.
  const hasIndexNames = (count > 1 || raw.delimiter?.startsWith(" ")) && isIndexNames(rows.slice(count));
  if (count === 1 && !hasIndexNames) {
    const padded = withUnnamedColumns(raw, rows);
    const headings = lacksFirstCell(padded, data, options) ? ["", ...cells] : padded;
    if (!(data.length > 1 && isUnitsRow(data[0])))
      return sheetBelow(raw, { line, cells: headings }, line, preamble);
    const withUnits = headings.map((heading, column) => withUnit(heading, data[0].cells[column]));
    return sheetBelow(raw, { line, cells: withUnits }, data[0].line, preamble);
  }
  const width = Math.max(
    widthOf(rows.slice(0, count)),
    withUnnamedColumns(raw, rows.slice(count - 1)).length,
  );
  const levels = rows
    .slice(0, count)
    .map((row) => Array.from({ length: width }, (_, at) => row.cells[at] ?? ""));
  const overNames = (column: number): string | undefined =>
    hasIndexNames ? rows[count].cells[column] : levels.findLast((level) => level[column] !== "")?.[column];
  const headings = levels[count - 1].map((heading, at) => (at >= start ? heading : (overNames(at) ?? "")));
  const last = rows[hasIndexNames ? count : count - 1].line;
  // pandas puts the name of each level over the names of the rows.
  const upperHeader = levels
    .slice(0, -1)
    .map((level) => spread(hasIndexNames ? level.fill("", 0, start) : level, start));
  return { ...sheetBelow(raw, { line: rows[count - 1].line, cells: headings }, last, preamble), upperHeader };
}

/** The sheet with this header, whose data starts after line `last`. */
export function sheetBelow(
  raw: RawRows,
  header: Row,
  last = header.line,
  preamble: readonly Row[] = [],
): Sheet {
  const { file, form, delimiter, decimal } = raw;
  const width = header.cells.length;

  /** A line that starts with # may be a row such as "#1", so it is a comment only if it does not fit the table. */
  function isComment(row: Row): boolean {
    const { cells } = row;
    if (form !== "delimited text" || width === 1 || !/^(#|```)/.test(cells[0])) return false;
    if (delimiter?.startsWith(" ")) return cells.length !== width || isWords(row);
    return cells.length === 1 || (/^#+ /.test(cells[0]) && isWords(row));
  }

  function* walk(skip?: Skip, shortcut?: Shortcut): Generator<Row> {
    for (const row of preamble) skip?.(row, "above the header");
    for (const row of raw.rowsLeftBy(shortcut && ((text, line) => line > last && shortcut(text, line)))) {
      const { line, cells } = row;
      if (line <= last) continue;
      if (isComment(row)) skip?.(row, "a comment");
      else if (last >= header.line && startsWith(header, row)) skip?.(row, HEADER_AGAIN);
      else if (cells.length === width) yield row;
      else if (cells.length < width)
        yield { line, cells: cells.concat(Array(width - cells.length).fill("")) };
      else if (isWords(row) && line > last + 1) skip?.(row, "a note");
      else {
        const cause = `${cells.length} cells, but the header on line ${header.line} has ${width}`;
        const quoting = form === "delimited text" ? `, and quote cells that hold "${delimiter}"` : "";
        throw new InputError(`${cause}; name every column${quoting}`, { file, line });
      }
    }
  }
  const rows = { [Symbol.iterator]: () => walk() };
  return { file, form, delimiter, decimal, header, hasHeader: true, upperHeader: [], preamble, rows, walk };
}

/** Whether a row has the first cells of a header, as when files were joined end to end and one has a column more. */
function startsWith({ cells: headings }: Row, { cells }: Row): boolean {
  if (cells[0] !== headings[0] || cells.length < Math.min(2, headings.length)) return false;
  return cells.every((cell, column) => cell === headings[column]);
}

const isWords = ({ cells }: Row): boolean => !cells.some(looksNumeric);
const widthOf = (rows: readonly Row[]): number => Math.max(...rows.map(({ cells }) => cells.length));

/** The table starts at the first row that is as wide as most rows are, unless its neighbours show otherwise. */
function firstRowOfTable(rows: readonly Row[], { form }: RawRows, { isHeader }: HeaderOptions): number {
  // The header is the first row below the comments. If that is data, the header was written as one of them.
  const unmarked = rows.findIndex(({ cells }) => !/^(#|%|\/\/)/.test(cells[0]));
  const skipped = Math.max(0, rows.slice(0, unmarked < 0 ? undefined : unmarked + 1).findLastIndex(isWords));
  const widths = rows.slice(Math.max(skipped, widestHeader(rows))).map(({ cells }) => cells.length);
  const usual = widths.sort((a, b) => a - b)[widths.length >> 1];
  const index = rows.findIndex(({ cells }, at) => at >= skipped && cells.length >= usual);
  const [above, row, below, next] = [-1, 0, 1, 2].map((offset) => rows[index + offset]);

  // In Markdown a rule stands between them.
  const isNextTo =
    above?.cells.length > 1 && (above.line === row.line - 1 || form === "Markdown") && isWords(above);
  // A heading that spans columns leaves the last of them empty.
  for (let top = Math.max(skipped, index - MOST_HEADER_ROWS + 1); isNextTo && top < index; top++) {
    const spans = rows.slice(top, index).every((each) => each.cells.includes("") && isWords(each));
    if (spans && headerRowCount(rows.slice(top)) > index - top) return top;
  }
  // Settings may stand above the header, each a name and a value.
  const isKnown = (each: Row): boolean => isWords(each) && isHeader?.(each.cells) === true;
  const known = rows.findIndex((each, at) => at > index && each.cells.length >= usual && isKnown(each));
  const areSettings = rows
    .slice(index, known)
    .every(({ cells }) => isWords({ ...row, cells: cells.slice(2) }));
  if (known > 0 && areSettings && !isKnown(row) && headerRowCount(rows.slice(index)) === 1) return known;
  // A header that is too short must be mended or reported, not skipped as a title.
  if (isNextTo && !isWords(row)) return index - 1;
  // A title as wide as the table is known by the gap below it.
  const standsApart = below && isWords(below) && below.line > row.line + 1 && next?.line === below.line + 1;
  return standsApart && form !== "Markdown" ? index + 1 : index;
}

/** The widest row, if it is words above nothing but values. A long preamble may outnumber the rows of a short table. */
function widestHeader(rows: readonly Row[]): number {
  const widths = rows.map(({ cells }) => cells.length);
  const at = widths.indexOf(Math.max(...widths));
  const below = rows.slice(at + 1);
  return at > 0 && rows.slice(at - 1, at + 1).every(isWords) && below.length > 1 && !below.some(isWords)
    ? at
    : 0;
}

/** Whether a first row has values just where the next has. */
function isData(cells: readonly string[], next?: Row): boolean {
  const isNumbered =
    cells.length > 4 && cells.every((cell, at) => (at === 0 ? !looksNumeric(cell) : cell === String(at - 1)));
  if (cells[0] === "" || isNumbered || !cells.some(looksNumeric)) return false;
  return (next?.cells ?? []).every(
    (cell, column) => !looksNumeric(cell) || looksNumeric(cells[column] ?? ""),
  );
}

const unitIn = (cell: string): string => cell.replace(/^[([]?-?|[)\]]$/g, "");

/** Whether a row holds nothing but the units of the headings above it. */
function isUnitsRow({ cells }: Row): boolean {
  const units = cells.filter(unitIn);
  return (
    (units.length > 0 || cells[0] === "") &&
    units.every((cell) => unitNamed(unitIn(cell)) || /^[([]\D+[)\]]$|^pcs$/i.test(cell))
  );
}

function withUnit(heading: string, cell = ""): string {
  return unitIn(cell) && !splitUnit(heading).unit ? `${heading} (${unitIn(cell)})` : heading;
}

/** The first row's cells, with those of the empty ones at the end of its line that have something below them. */
function withUnnamedColumns({ delimiter = ",", rowsLeftBy }: RawRows, rows: readonly Row[]): string[] {
  const [{ line, cells }] = rows;
  const lacking = widthOf(rows) - cells.length;
  let text = "";
  const remember = (each: string, at: number): boolean => {
    if (at === line) text = each;
    return false;
  };
  if (lacking > 0) sampleOf(rowsLeftBy(remember));
  return text.endsWith(delimiter.repeat(lacking)) ? cells.concat(Array(lacking).fill("")) : cells;
}

/** R leaves out the heading of the rows' names. */
function lacksFirstCell(
  headings: readonly string[],
  data: readonly Row[],
  { hasBareCommas }: HeaderOptions,
): boolean {
  const names = data.map(({ cells }) => cells[0]);
  if (hasBareCommas || data.length === 0 || new Set(names).size < names.length) return false;
  if (!data.every(({ cells }) => cells.length === headings.length + 1)) return false;
  return names.every((name) => /^\d+$/.test(name)) || !NAMES_ROWS.test(headings[0]);
}

/** A header has several rows if the top one has headings that span columns, and a lower one ends it. */
function headerRowCount(rows: readonly Row[]): number {
  const top = rows[0].cells;
  const spans = (at: number): boolean => !top[at] || top[at] === top[at - 1] || top[at] === top[at + 1];
  if (top.length >= widthOf(rows) && ![...top.keys()].slice(1).some(spans)) return 1;
  for (let count = Math.min(MOST_HEADER_ROWS, rows.length - 1); count > 1; count--) {
    const lowest = rows[count - 1].cells;
    const data = rows.slice(count);
    const start = firstValueColumn(data);
    const values = [...lowest.keys()].filter(
      (at) => at >= start && data.some(({ cells }) => looksNumeric(cells[at] ?? "")),
    );
    if (values.length === 0 || 2 * values.filter(spans).length < values.length) continue;
    // A word that comes again further down, such as "timeout", is data.
    const isHeading = (at: number): boolean =>
      lowest[at] !== "" && !looksNumeric(lowest[at]) && !data.some(({ cells }) => cells[at] === lowest[at]);
    const repeats = (cells: readonly string[]): boolean =>
      new Set(cells.slice(start)).size < lowest.length - start;
    // Numbers in the lowest of three rows are headings only if each comes again, as those of seeds do.
    const recurs = (at: number): boolean =>
      isHeading(at) || lowest.indexOf(lowest[at]) < lowest.lastIndexOf(lowest[at]);
    const endsHeader =
      (isIndexNames(data) && (count === 2 || values.every(recurs))) ||
      (values.every(isHeading) && new Set(lowest.slice(start)).size > 1);
    if (endsHeader && rows.slice(1, count - 1).every(({ cells }) => repeats(cells))) return count;
  }
  return 1;
}

/** Whether the first row holds only words over the rows' names, as pandas writes the names of its index. */
function isIndexNames(rows: readonly Row[]): boolean {
  if (rows.length < 2 || !isWords(rows[0]) || isWords(rows[1])) return false;
  return rows[0].cells.length <= firstValueColumn(rows) && firstValueColumn(rows) < Infinity;
}

/** The first column after the first that holds a value. */
function firstValueColumn(data: readonly Row[]): number {
  const firsts = data.map(({ cells }) => cells.findIndex((cell, column) => column > 0 && looksNumeric(cell)));
  return Math.min(...firsts.filter((column) => column > 0));
}

/** Repeats each heading over the empty cells after it, as merged cells are saved. */
function spread(level: readonly string[], start: number): string[] {
  const filled = [...level];
  for (let column = 2; column < filled.length; column++) {
    if (column >= start) filled[column] ||= filled[column - 1];
  }
  return filled;
}
