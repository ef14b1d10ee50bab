import { type JSONVisitor, printParseErrorCode, visit } from "jsonc-parser";
import { InputError } from "../core/errors.js";
import { checkLimit } from "../core/limits.js";
import { checkValueCount, withoutComments } from "../io/text.js";
import { findHeader, sheetBelow } from "./header.js";
import { isNumber } from "./numbers.js";
import {
  type FilePart,
  type RawRows,
  type Row,
  type Sheet,
  type SheetOptions,
  trimmedRow,
  WHOLE,
} from "./sheet.js";

/** A scalar is its text. An array or an object keeps its line, the order of its keys, and any repeated key. */
export type Value = string | Container;

export interface Container {
  readonly line: number;
  /** An array has none. */
  readonly keys?: string[];
  readonly values: Value[];
  /** The line of each value. */
  readonly lines: number[];
}

/** The cells of one row, by heading. */
interface Fields {
  readonly line: number;
  readonly cells: Map<string, string>;
}

/** Far deeper than any table, and shallow enough for the stack. */
const MOST_DEPTH = 100;

const isScalar = (value: Value): value is string => typeof value === "string";
const isObject = (value: Value): value is Required<Container> => !isScalar(value) && value.keys !== undefined;
const isArray = (value: Value): value is Container => !isScalar(value) && value.keys === undefined;
const isRecordList = (value: Value): boolean =>
  isArray(value) && value.values.length > 0 && value.values.every(isObject);

/** Reads JSON or JSON Lines that holds a table: as records, as columns or as rows. Inner keys are joined by dots. */
export function readJson(text: string, file: string): FilePart[] {
  const { root, form } = parseJson(text, file);
  return tablesIn(root).map(([name, table]) => ({
    name,
    read: (options) => sheetOfJson(table, file, form, options),
  }));
}

export function sheetOfJson(
  root: Container,
  file: string,
  form: RawRows["form"],
  options?: SheetOptions,
): Sheet {
  const rawOf = (rows: readonly Row[]): RawRows => ({ file, form, decimal: "point", rowsLeftBy: () => rows });
  if (isArray(root) && root.values.every(isArray)) {
    const rows = root.values.flatMap(({ line, values }, index) =>
      trimmedRow(form === "JSON" ? index + 1 : line, values.map(textOf)),
    );
    return findHeader(rawOf(rows), options);
  }

  const records = recordsIn(root, [], file);
  const headings = new Set<string>();
  for (const { cells } of records) for (const heading of cells.keys()) headings.add(heading);
  if (headings.size === 0) throw new InputError("the JSON holds no rows", { file });
  checkLimit("values in a file", headings.size * records.length, { file });
  const header = { line: records[0].line, cells: [...headings] };
  const rows = records.map(({ line, cells }) => ({
    line,
    cells: header.cells.map((key) => cells.get(key) ?? ""),
  }));
  return sheetBelow(rawOf(rows), header, 0);
}

/** A document may keep its records under one key, beside notes on how they were made. */
function tablesIn(root: Container): [name: string, table: Container][] {
  if (!isObject(root)) return [["", root]];
  const [columns, index, data] = ["columns", "index", "data"].map(
    (key) => root.values[root.keys.indexOf(key)] ?? "",
  );
  if (isArray(columns) && isArray(data) && data.values.every(isArray)) {
    const values = data.values.map((row) => ({ ...row, keys: columns.values.map(textOf) }));
    return [["", { ...data, values, keys: isArray(index) ? index.values.map(textOf) : undefined }]];
  }
  const holdsRecords = (value: Value): value is Container =>
    isRecordList(value) || (isObject(value) && value.values.length > 1 && value.values.every(isObject));
  const tables = root.values.flatMap((value, at): [string, Container][] =>
    holdsRecords(value) ? [[root.keys[at], value]] : [],
  );
  if (tables.length === 0 || isByColumn(root)) return [["", root]];
  return tables.length > 1 && tables.length === root.keys.length ? [...tables, [WHOLE, root]] : tables;
}

/** The rows in a value. `path` holds the keys that led to it, which become the columns "key", "key 2" and so on. */
function recordsIn(value: Container, path: readonly string[], file: string): Fields[] {
  const record = (source: Value, index: number, keys: readonly string[]): Fields => {
    const cells = new Map(keys.map((key, level) => [level === 0 ? "key" : `key ${level + 1}`, key]));
    flatten(source, "", cells, file);
    return { line: isScalar(source) ? value.lines[index] : source.line, cells };
  };
  if (!isObject(value)) return value.values.map((item, index) => record(item, index, path));
  if (path.length === 0 && isByColumn(value))
    return byRow(value).map((item, index) => record(item, index, path));
  const isIndex = value.values.every((item) => isObject(item) || isRecordList(item));
  if (!isIndex && path.length > 0) return [record(value, 0, path)];
  return value.values.flatMap((item, index) => {
    const keys = [...path, value.keys[index]];
    return isIndex ? recordsIn(item as Container, keys, file) : record(item, index, keys);
  });
}

/** Whether each key holds a column: a list, or an object with a key for each row. */
function isByColumn({ values }: Container): boolean {
  if (values.length === 0 || values.some(isScalar)) return false;
  const columns = values as Container[];
  const [{ keys, values: first }] = columns;
  const isAlike = (column: Container): boolean =>
    column.values.length === first.length && column.keys?.join("\0") === keys?.join("\0");
  if (!columns.every(isAlike) || columns.every((column) => !column.values.every(isScalar))) return false;
  if (!keys || (keys.includes("0") && keys.every(isNumber))) return true;
  // A column holds one kind of value, where a record mixes names with numbers.
  const numbers = columns.map(
    ({ values }) => values.filter((value) => isScalar(value) && isNumber(value)).length,
  );
  const hasNames = columns.some(
    ({ values }, at) => numbers[at] === 0 && values.every((value) => /\p{L}/u.test(`${value}`)),
  );
  return (
    hasNames && numbers.some((count) => count > 0) && (keys.every(isNumber) || numbers.includes(first.length))
  );
}

function byRow({ keys = [], values }: Container): Container[] {
  const columns = values as Container[];
  const names = columns[0].keys?.every(isNumber) ? undefined : columns[0].keys;
  return columns[0].values.map((_, row) => ({
    line: columns[0].lines[row],
    lines: columns.map(({ lines }) => lines[row]),
    keys: names ? ["key", ...keys] : keys,
    values: [...(names ? [names[row]] : []), ...columns.map((column) => textOf(column.values[row]))],
  }));
}

function flatten(value: Value, heading: string, cells: Map<string, string>, file: string): void {
  if (!isObject(value)) return void cells.set(heading || "value", textOf(value));
  if (new Set(value.keys).size < value.keys.length) {
    const repeated = value.keys.find((key, index) => value.keys.indexOf(key) < index);
    throw new InputError(`the key "${repeated}" comes twice`, { file, line: value.line });
  }
  for (const [index, key] of value.keys.entries()) {
    // A record's own "key" must not replace the one that it is filed under.
    const inner = heading ? `${heading}.${key}` : cells.has(key) ? `.${key}` : key;
    flatten(value.values[index], inner, cells, file);
  }
}

/** A value as one cell. A list that only repeats one value, as of the exit codes of several runs, is that value. */
function textOf(value: Value): string {
  if (isScalar(value)) return value;
  const items = value.values.map(textOf);
  if (isObject(value)) return `{${items.map((item, index) => `${value.keys[index]}: ${item}`).join(", ")}}`;
  return new Set(items).size > 1 ? `[${items.join(", ")}]` : (items[0] ?? "");
}

/** The document in a file. Those of JSON Lines make a list. */
export function parseJson(given: string, file: string): { root: Container; form: "JSON" | "JSON Lines" } {
  const text = withoutComments(given);
  checkValueCount(text, file);
  // Python writes NaN and Infinity, which JSON lacks.
  const strict = /NaN|Infinity/.test(text)
    ? text.replace(/"(?:[^"\\\n]|\\.)*"?|(NaN|-?Infinity)/g, (all, word) => (word ? `"${word}"` : all))
    : text;
  const isLines = /^\s*[[{][^\n]*[\]}][ \t]*\n\s*[[{]/.test(strict);
  const top: Container = { line: 1, values: [], lines: [] };
  const open = [top];
  for (const [before, source] of (isLines ? strict.split("\n") : [strict]).entries()) {
    const add = (value: Value, line: number): void => {
      open[open.length - 1].values.push(value);
      open[open.length - 1].lines.push(before + line + 1);
    };
    const begin = (line: number, keys?: string[]): void => {
      const container = { line: before + line + 1, keys, values: [], lines: [] };
      add(container, line);
      if (open.push(container) > MOST_DEPTH) throw new InputError("the JSON is nested too deeply", { file });
    };
    const visitor: JSONVisitor = {
      onObjectBegin: (_offset, _length, line) => begin(line, []),
      onArrayBegin: (_offset, _length, line) => begin(line),
      onObjectEnd: () => void open.pop(),
      onArrayEnd: () => void open.pop(),
      onObjectProperty: (key) => void open[open.length - 1].keys?.push(key),
      onLiteralValue: (value, offset, length, line) =>
        add(
          typeof value === "number" ? source.slice(offset, offset + length) : String(value ?? "").trim(),
          line,
        ),
      onError: (error, _offset, _length, line) => {
        const cause = printParseErrorCode(error).replace(/\B[A-Z]/g, " $&");
        throw new InputError(`not valid JSON: ${cause.toLowerCase()}`, { file, line: before + line + 1 });
      },
    };
    visit(source, visitor, { allowTrailingComma: true, allowEmptyContent: true });
  }
  if (top.values.some(isScalar)) throw new InputError("a line holds neither an object nor a list", { file });
  return top.values.length === 1
    ? { root: top.values[0] as Container, form: "JSON" }
    : { root: top, form: "JSON Lines" };
}
