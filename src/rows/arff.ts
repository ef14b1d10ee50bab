// ARFF as Weka reads it: https://waikato.github.io/weka-wiki/formats_and_processing/arff_stable/.
import { InputError } from "../core/errors.js";
import { checkLimit } from "../core/limits.js";
import { findHeader, sheetBelow } from "./header.js";
import { type Row, type Sheet, type SheetOptions, trimmedRow } from "./sheet.js";

const QUOTED = String.raw`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"`;
const ATTRIBUTE = new RegExp(String.raw`^@attribute\s+(${QUOTED}|[^\s{]+)\s*(.*)`, "i");
/** A comment, a brace, or a value. A `%` inside a word starts no comment, so that names such as `a%20b` stay whole. */
const TOKEN = new RegExp(String.raw`%.*|[{}]|${QUOTED}|[^\s,{}]+`, "g");
/** A value and its comma. Weka would part a name at its spaces, but other writers leave such names bare. */
const BETWEEN_COMMAS = new RegExp(String.raw`\s*(?:(${QUOTED})\s*|(?![\s'"])([^,]*))(,|%.*|$)`, "y");
const ESCAPES: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

interface Attribute {
  readonly name: string;
  readonly type: string;
}

/** Reads an ARFF file as a sheet whose header is the attributes' names. */
export function readArff(pieces: Iterable<string>, file: string, { warn }: SheetOptions = {}): Sheet {
  const attributes: Attribute[] = [];
  let last = 1;
  for (const { line, text } of linesOf(pieces, file)) {
    if (text[0] !== "@") break;
    last = line;
    if (/^@data\b/i.test(text)) break;
    const [, name, type] = ATTRIBUTE.exec(text) ?? [];
    if (name) attributes.push({ name: unquoted(name), type });
  }
  if (attributes.length === 0) throw new InputError("not ARFF: no @attribute lines at its start", { file });

  let hasWarned = false;
  function* rowsLeftBy(): Generator<Row> {
    for (const { line, text } of linesOf(pieces, file)) {
      if (line <= last) continue;
      const { cells, weight } = splitLine(text, attributes);
      if (cells?.length !== attributes.length) {
        const cause = cells
          ? `${cells.length} values for ${attributes.length} attributes`
          : "a quote or a brace is out of place";
        throw new InputError(cause, { file, line });
      }
      if (weight !== 1 && !hasWarned)
        warn?.(`${file}, line ${line}: weights are ignored; every row counts alike`);
      hasWarned ||= weight !== 1;
      yield { line, cells };
    }
  }
  const header = { line: last, cells: attributes.map(({ name }) => name) };
  return sheetBelow({ file, form: "ARFF", decimal: "point", rowsLeftBy }, header);
}

/** Reads CSV that has the single quotes and the escapes of ARFF. */
export function readSingleQuoted(pieces: Iterable<string>, file: string, options: SheetOptions): Sheet {
  function* rowsLeftBy(): Generator<Row> {
    for (const { line, text } of linesOf(pieces, file)) {
      const cells = splitAtCommas(text);
      if (!cells) throw new InputError("a quote is out of place", { file, line });
      yield* trimmedRow(line, cells);
    }
  }
  return findHeader({ file, form: "delimited text", delimiter: ",", rowsLeftBy }, options);
}

/** The lines that are neither blank nor comments. */
function* linesOf(pieces: Iterable<string>, file: string): Generator<{ line: number; text: string }> {
  let line = 0;
  for (const piece of pieces) {
    for (const raw of piece.replace(/\n$/, "").split("\n")) {
      const text = raw.trim();
      line++;
      checkLimit("characters in a cell", text.length, { file, line });
      if (text !== "" && text[0] !== "%") yield { line, text };
    }
  }
}

function splitLine(text: string, attributes: readonly Attribute[]): { cells?: string[]; weight: number } {
  const { length } = attributes;
  let tokens: string[] = text.match(TOKEN) ?? [];
  if (tokens.at(-1)?.startsWith("%")) tokens.pop();
  // Only free text can hold a `%`, so after a last value of any other type it starts a comment.
  if (
    !/^string/i.test(attributes[length - 1].type) &&
    /^[^'"].*%/.test(tokens[length - 1] ?? "") &&
    tokens[0] !== "{"
  ) {
    tokens = [...tokens.slice(0, length - 1), tokens[length - 1].split("%")[0]];
  }
  const hasWeight = tokens.length > 3 && tokens.at(-3) === "{" && tokens.at(-1) === "}";
  const weight = hasWeight ? Number(tokens.splice(-3)[1]) : 1;
  if (tokens[0] === "{") return { cells: fromSparse(tokens, attributes), weight };
  const isClosed = (token: string): boolean =>
    !/^['"{}]/.test(token) || (token.length > 1 && token.endsWith(token[0]));
  return {
    cells: tokens.length === length && tokens.every(isClosed) ? tokens.map(unquoted) : splitAtCommas(text),
    weight,
  };
}

/** A sparse row pairs indices with values. What it leaves out is 0, or the first of a list of labels. */
function fromSparse(tokens: readonly string[], attributes: readonly Attribute[]): string[] | undefined {
  if (tokens.at(-1) !== "}" || tokens.length % 2 === 1) return undefined;
  const cells = attributes.map(({ type }) =>
    type[0] === "{" ? unquoted(type.match(TOKEN)?.[1] ?? "") : "0",
  );
  for (let at = 1; at < tokens.length - 1; at += 2) {
    if (!/^\d+$/.test(tokens[at]) || Number(tokens[at]) >= cells.length) return undefined;
    cells[Number(tokens[at])] = unquoted(tokens[at + 1]);
  }
  return cells;
}

function splitAtCommas(text: string): string[] | undefined {
  const cells: string[] = [];
  BETWEEN_COMMAS.lastIndex = 0;
  for (let match = BETWEEN_COMMAS.exec(text); match; match = BETWEEN_COMMAS.exec(text)) {
    const [, quoted, bare, end] = match;
    cells.push(quoted ? unquoted(quoted) : bare.replace(/\s%.*/, "").trim());
    if (end !== ",") return cells;
  }
  return undefined;
}

function unquoted(token: string): string {
  if (token[0] !== "'" && token[0] !== '"') return token;
  return token
    .slice(1, -1)
    .replace(/\\(?:([0-3][0-7]{2}|[0-7]{1,2})|(.))/g, (_, octal, letter) =>
      octal ? String.fromCharCode(Number.parseInt(octal, 8)) : (ESCAPES[letter] ?? letter),
    );
}
