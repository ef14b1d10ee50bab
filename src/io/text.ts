import { isAscii, isUtf8 } from "node:buffer";
import { InputError } from "../core/errors.js";
import { checkLimit, LIMITS } from "../core/limits.js";

const CR = 13;
const LF = 10;
const CTRL_Z = "\x1a";

/** The text of a file in UTF-8, UTF-16 or Windows-1252, with LF line ends and no marks at either end. */
export function decodeText(bytes: Uint8Array, file: string): string {
  const utf16 = utf16Of(bytes);
  const narrow = utf16
    ? Buffer.from(new TextDecoder(utf16).decode(bytes))
    : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const text = decode(narrow.includes(CR) ? withLineFeeds(narrow) : narrow, file);
  if (text.includes("\0")) {
    refuseUnreadForm(bytes, file);
    throw new InputError("not a text file", { file });
  }
  const end = text.indexOf(CTRL_Z);
  return end >= 0 && text.slice(end).replaceAll(CTRL_Z, "").trim() === "" ? text.slice(0, end) : text;
}

/** Forms in which people keep tables and that we do not read, by their first bytes. */
const UNREAD_FORMS: readonly [opening: string, name: string, cure?: string][] = [
  ["\xd0\xcf\x11\xe0", "an .xls workbook, or one with a password", "save it as a plain .xlsx or as CSV"],
  ["ARROW1\0", "an Arrow or Feather file"],
  ["\x89HDF", "an HDF5 file"],
  ["SQLite format 3\0", "an SQLite database"],
  ["MATLAB 5.0", "a MATLAB file"],
  ["X\n\0\0", "an R data file"],
  ["RDX2\n", "an R data file"],
  ["RDX3\n", "an R data file"],
  ...["\x02", "\x03", "\x04", "\x05"].map((version): [string, string] => [
    `\x80${version}`,
    "a Python pickle",
  ]),
  ["%PDF-", "a PDF document"],
  ["\xfd7zXZ", "compressed with xz", "unpack it, or compress it with gzip"],
  ["\x28\xb5\x2f\xfd", "compressed with zstd", "unpack it, or compress it with gzip"],
  ["BZh91AY", "compressed with bzip2", "unpack it, or compress it with gzip"],
  [
    "PK\x03\x04",
    "a zip archive, such as an .ods, .npz or .docx file",
    "unpack it, or save it as .xlsx, CSV or .npy",
  ],
];

/** Names the form of a file that starts with these bytes, if it is one that we know and do not read. */
export function refuseUnreadForm(bytes: Uint8Array, file: string): void {
  const start = String.fromCharCode(...bytes.subarray(0, 16));
  const [, name, cure = "save it as CSV"] = UNREAD_FORMS.find(([opening]) => start.startsWith(opening)) ?? [];
  if (name) throw new InputError(`it is ${name}, which is not read; ${cure}`, { file });
}

/** Which UTF-16 a file starts in, if either: by its byte-order mark, or by the zero half of ASCII letters. */
export function utf16Of([a, b, c, d]: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "utf-16be";
  return undefined;
}

/** On files of short lines, as the published instances are, this takes half the time of a string's `replace`. */
function withLineFeeds(bytes: Buffer): Buffer {
  const result = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] !== CR) result[length++] = bytes[at];
    else if (bytes[at + 1] !== LF) result[length++] = LF;
  }
  return result.subarray(0, length);
}

function decode(bytes: Buffer, file: string): string {
  if (isAscii(bytes) || bytes.includes(0)) return bytes.toString("latin1");
  const text = isUtf8(bytes)
    ? bytes.toString()
    : bytes.toString("latin1").replace(/[\x80-\xff]+/g, (run) => decodeRun(Buffer.from(run, "latin1"), file));
  return text.replace(/^\ufeff/, "").normalize();
}

/** Decodes bytes above ASCII a run at a time, since a file edited in two programs may hold both encodings. */
function decodeRun(run: Buffer, file: string): string {
  if (isUtf8(run)) return run.toString();
  // Without `stream`, some releases of Node take this encoding for Latin-1 and lose € and the dashes.
  const text = new TextDecoder("windows-1252").decode(run, { stream: true });
  // Western words seldom have four accented letters in a row; other scripts' code pages have little else.
  if (run.length < 4 && !/\p{Cc}/u.test(text)) return text;
  throw new InputError("the encoding is not UTF-8, UTF-16 or Windows-1252; save the file as UTF-8", { file });
}

/** A rough count, but quick enough to refuse a huge file before a word of it is stored. */
export function checkValueCount(text: string, file: string): void {
  const most = LIMITS["values in a file"];
  if (text.length <= most) return;
  const value = /[[{]|[^\s,;:[{][^\s,;[{]*/g;
  let count = 0;
  while (count <= most && value.test(text)) count++;
  checkLimit("values in a file", count, { file });
}

/** Empties the lines that are comments or code fences, as stand around JSON in a log or a pasted message. */
export function withoutComments(text: string): string {
  return text.replace(/(?<=^|\n)[ \t]*(?:#|\/\/|```)[^\n]*/g, "");
}
