// An .xlsx workbook (ECMA-376) is a zip of XML files. The libraries that we tried take a duration for a date in 1899 and
// a formula with no saved value for an empty cell, so the few elements that hold the cells are read here.
import { checkLimit } from "../core/limits.js";
import { unpack } from "../io/archive.js";
import { findHeader } from "./header.js";
import { type FilePart, type Row, trimmedRow } from "./sheet.js";

/** The built-in formats of numbers that show dates, times of day and durations, with their ids. */
const BUILT_IN = { d: [14, 15, 16, 17, 22], h: [18, 19, 20, 21], s: [45, 47], "[h]": [46] };

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

const SECONDS_A_DAY = 86_400;

/** What a workbook's sheets refer to. */
interface Book {
  readonly file: string;
  readonly strings: readonly string[];
  /** The format of numbers in each style, less its colours and its literal text. */
  readonly formats: readonly string[];
  /** The day from which dates are counted, in milliseconds. */
  readonly epoch: number;
}

/** The sheets of a workbook. A formula gives the value that was saved with it, or else itself. */
export async function readWorkbook(bytes: Buffer, file: string): Promise<FilePart[]> {
  const members = await unpack(bytes, file, {
    only: /\.xml(\.rels)?$/,
    limit: "bytes unpacked from a workbook",
  });
  const xml = (wanted: string): string =>
    new TextDecoder().decode(members.find(({ path }) => path === wanted)?.bytes);
  const links = [...elements(xml("xl/_rels/workbook.xml.rels"), "Relationship")];
  const linked = (isWanted: (link: Element) => boolean): string => {
    const target = links.find(isWanted)?.attribute("Target") ?? "";
    return xml(target.startsWith("/") ? target.slice(1) : `xl/${target}`);
  };
  const ofType = (type: string): string => linked((link) => link.attribute("Type").endsWith(type));
  const workbook = xml("xl/workbook.xml");
  const book = {
    file,
    strings: Array.from(elements(ofType("/sharedStrings"), "si"), ({ content }) => textIn(content)),
    formats: formatsIn(ofType("/styles")),
    epoch: /date1904=["'](1|true)/.test(workbook) ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30),
  };
  return Array.from(elements(workbook, "sheet"), (sheet) => {
    const content = linked((link) => link.attribute("Id") === sheet.attribute("id"));
    const rows = rowsIn(content, book);
    // Numbers that were typed as text may have either decimal mark, if no true number has to be read with them.
    const decimal = /<(?:\w+:)?v>-?\d*\.\d/.test(content) ? "point" : undefined;
    const raw = { file, form: "workbook", decimal, rowsLeftBy: () => rows } as const;
    return {
      name: sheet.attribute("name"),
      isEmpty: rows.length === 0,
      read: (options) => findHeader(raw, options),
    };
  });
}

function rowsIn(xml: string, book: Book): Row[] {
  const rows: Row[] = [];
  let [line, count] = [0, 0];
  for (const row of elements(xml, "row")) {
    line = Number(row.attribute("r")) || line + 1;
    const cells: string[] = [];
    let column = 0;
    for (const cell of elements(row.content, "c")) {
      const letters = /^[A-Z]{1,3}/.exec(cell.attribute("r"))?.[0] ?? "";
      column =
        [...letters].reduce((number, letter) => 26 * number + letter.charCodeAt(0) - 64, 0) || column + 1;
      const text = cellText(cell, book).trim();
      if (text !== "") cells[column - 1] = text;
    }
    count += cells.length;
    checkLimit("values in a file", count, { file: book.file });
    const filled = Array.from(cells, (cell) => cell ?? "");
    rows.push(...trimmedRow(line, filled));
  }
  return rows;
}

function cellText({ attribute, content }: Element, { strings, formats, epoch }: Book): string {
  const type = attribute("t");
  const [[saved], [formula]] = [elements(content, "v"), elements(content, "f")];
  const value = unescaped(saved?.content ?? "");
  if (type === "inlineStr") return textIn(content);
  if (value === "") return formula && !(saved && type === "str") ? `=${unescaped(formula.content)}` : "";
  if (type === "s") return strings[Number(value)] ?? "";
  if (type === "b") return String(value === "1");
  if ((type !== "" && type !== "n") || Number.isNaN(Number(value))) return value;

  const [days, format = ""] = [Number(value), formats[Number(attribute("s"))]];
  // A time with AM or PM, or with hours and no seconds, is a time of day.
  if (/\[[hms]+\]/i.test(format) || (/s/i.test(format) && !/[dy]|am\/pm/i.test(format))) {
    return `${Number((days * SECONDS_A_DAY).toPrecision(12))} s`;
  }
  const isDate = /[dmyh]/i.test(format);
  return isDate
    ? (new Date(epoch + Math.round(days * SECONDS_A_DAY) * 1000).toJSON() ?? value)
    : String(days);
}

function formatsIn(styles: string): string[] {
  const formats = new Map(
    Object.entries(BUILT_IN).flatMap(([code, ids]) => ids.map((id) => [`${id}`, code])),
  );
  for (const { attribute } of elements(styles, "numFmt"))
    formats.set(attribute("numFmtId"), attribute("formatCode"));
  const [ofCells] = elements(styles, "cellXfs");
  return Array.from(elements(ofCells?.content ?? "", "xf"), ({ attribute }) => {
    const format = formats.get(attribute("numFmtId")) ?? "";
    return format.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|General/gi, "");
  });
}

interface Element {
  attribute(name: string): string;
  readonly content: string;
}

/** The elements of a name, in any namespace. None of those that we read holds another of its own name. */
function* elements(xml: string, name: string): Generator<Element> {
  const opening = new RegExp(String.raw`<((?:\w+:)?${name})(\s[^<>]*|/)?>`, "g");
  for (let tag = opening.exec(xml); tag; tag = opening.exec(xml)) {
    const [whole, written, attributes = ""] = tag;
    const end = whole.endsWith("/>") ? opening.lastIndex : xml.indexOf(`</${written}>`, opening.lastIndex);
    if (end < 0) throw new Error(`<${written}> is never closed`);
    const content = xml.slice(opening.lastIndex, end);
    opening.lastIndex = end;
    const attribute = (key: string): string =>
      unescaped(new RegExp(String.raw`[\s:]${key}\s*=\s*(["'])(.*?)\1`, "s").exec(attributes)?.[2] ?? "");
    yield { attribute, content };
  }
}

/** The text of a string, whatever its fonts, and without the guides to its pronunciation. */
function textIn(xml: string): string {
  const runs = elements(xml.split(/<(?:\w+:)?rPh\b/)[0], "t");
  return Array.from(runs, ({ content }) => unescaped(content))
    .join("")
    .normalize();
}

function unescaped(xml: string): string {
  return xml.replace(/&(\w+);|&#(x[\da-f]{1,5}|\d{1,6});|_(x[\da-f]{4})_/gi, (all, name, code, coded) =>
    name ? (ENTITIES[name] ?? all) : String.fromCodePoint(Number(`0${code ?? coded}`)),
  );
}
