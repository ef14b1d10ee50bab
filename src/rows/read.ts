// The one way from bytes to rows. A file's form is told from its content, and each form's code is loaded on first use.
import { InputError, messageOf } from "../core/errors.js";
import { isGzip } from "../io/archive-kinds.js";
import { type Input, inputOf, textOf, wholeOf } from "../io/input.js";
import { decodeText, refuseUnreadForm, utf16Of, withoutComments } from "../io/text.js";
import { readDelimited } from "./delimited.js";
import type { FilePart } from "./sheet.js";

/** A text's form shows within this many bytes. */
const OPENING = 1 << 16;

const JSON_START = /^\s*(?:\{\s*["}]|\[\s*(?:[[{"\]]|-?\d[\d.eE+-]*\s*,))/;
const ARFF_START = /^(?:[ \t]*(?:%[^\n]*)?\n)*[ \t]*@(?:relation|attribute)\s/i;
/** A comma inside single quotes, on a line that has no double quote before them. */
const SINGLE_QUOTES = /^Key_Dataset,|^(?:[^"\n;\t]*,)?'[^',"\n]+,[^'"\n]*[^',"\n]'(?:,|$)/m;
/** A line of cells above a rule. */
const MARKDOWN_TABLE = /\|[^|\n]*\n[ \t]*(?:[|+][ :]*[-=]|:?-+:? *[|+])[ |:+=-]*$/m;

/** The tables in delimited text, Markdown, JSON, JSON Lines, ARFF, Parquet or an .xlsx workbook, any of them gzipped. */
export async function readParts(packed: Input): Promise<FilePart[]> {
  const input = await withoutGzip(packed);
  const { file } = input;
  const start = input.read(0, OPENING);
  if (isParquet(start) || (isZip(start) && isWorkbook(wholeOf(input)))) {
    const read = isZip(start)
      ? (await import("./workbook.js")).readWorkbook
      : (await import("./parquet.js")).readParquet;
    try {
      return await read(wholeOf(input), file);
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(`the file is damaged (${messageOf(error)}); save it again, or as CSV`, { file });
    }
  }
  refuseUnreadForm(start, file);

  // The opening may end in the middle of a letter, and the signs of a form are all in ASCII.
  const opening = (utf16Of(start) ? decodeText(start, file) : start.toString())
    .replace(/^\ufeff/, "")
    .replace(/\r\n?/g, "\n");
  const whole = (): string => decodeText(wholeOf(input), file);
  if (JSON_START.test(opening) || /^\s*\{\s*"/.test(withoutComments(opening)))
    return (await import("./json.js")).readJson(whole(), file);
  if (MARKDOWN_TABLE.test(withPlainBorders(/\.(md|markdown)(\.gz)?$/i.test(file) ? whole() : opening)))
    return (await import("./markdown.js")).readMarkdown(withPlainBorders(whole()), file);
  const markup =
    /^\s*<(?:!doctype )?\??(html|xml|table)\b/i.exec(opening)?.[1].toUpperCase().replace("TABLE", "HTML") ??
    (opening.includes("\\begin{tabular") && "LaTeX");
  if (markup) throw new InputError(`it is ${markup}, which is not read; save the table as CSV`, { file });
  const read = ARFF_START.test(opening)
    ? (await import("./arff.js")).readArff
    : SINGLE_QUOTES.test(opening)
      ? (await import("./arff.js")).readSingleQuoted
      : readDelimited;
  const pieces = textOf(input);
  return [{ name: "", read: (options) => read(pieces, file, options) }];
}

/** Many programs draw their tables with the box characters of Unicode. */
function withPlainBorders(text: string): string {
  return text
    .replace(/[│┃║┆]/g, "|")
    .replace(/[─━═╌]/g, "-")
    .replace(/[\u2500-\u257f]/g, "+");
}

/** Whether these bytes hold a table, but not as text. */
export function isBinaryTable(bytes: Uint8Array): boolean {
  return isParquet(bytes) || isWorkbook(bytes);
}

/** The content of a gzipped file. Any other file is returned as it is. */
export async function withoutGzip(input: Input): Promise<Input> {
  if (!isGzip(input.read(0, 2))) return input;
  const { gunzipped } = await import("../io/archive.js");
  return inputOf(await gunzipped(wholeOf(input), input.file), input.file);
}

/** Whether these bytes are an .xlsx workbook, and not some other zip archive. */
function isWorkbook(bytes: Uint8Array): boolean {
  if (!isZip(bytes)) return false;
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  // An entry's name stands 46 bytes into its record in the directory, which is after those of any workbook inside.
  const name = buffer.lastIndexOf("xl/workbook.xml");
  return (
    name > buffer.lastIndexOf("PK\x03\x04") &&
    buffer.toString("latin1", name - 46, name - 42) === "PK\x01\x02"
  );
}

const startsWith = (magic: string) => (bytes: Uint8Array) =>
  String.fromCharCode(...bytes.subarray(0, magic.length)) === magic;
const [isZip, isParquet] = [startsWith("PK\x03\x04"), startsWith("PAR1\x15")];
