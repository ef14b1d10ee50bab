import { writeSync } from "node:fs";
import { succeeds, whenReady, withoutPasswords } from "../core/errors.js";
import { type Question, questionLines } from "../core/questions.js";
import { jsonPieces } from "../io/json.js";
import type { CommonOptions } from "./options.js";

/** What a command has to say when it is done. */
export interface Printout {
  /** Lines for people, to fit 80 columns. */
  readonly summary: readonly string[];
  /** The same for scripts. A long list may be any iterable, so that it need not be held whole. */
  readonly json: object;
  /** What its input left open. */
  readonly questions?: readonly Question[];
  /** The paths it wrote. */
  readonly files?: readonly string[];
}

export function finish(options: CommonOptions, { summary, json, questions, files = [] }: Printout): void {
  if (options.json) {
    print(jsonPieces({ ...json, questions, files }));
    return;
  }
  const wrote = files.length > 0 ? ["", "Wrote", ...files.map((file) => `  ${file}`)] : [];
  print([...openQuestions(questions), ...summary, ...wrote].map((line) => `${printable(line)}\n`));
}

/** The lines that stand above an answer that rests on a guess. */
export function openQuestions(questions: readonly Question[] = []): string[] {
  if (questions.length === 0) return [];
  const advice = "This answer takes each first choice. To confirm or change it, add a choice's options.";
  return [...questions.flatMap(questionBlock), advice, ""];
}

export function questionBlock(question: Question): string[] {
  const [text, ...choices] = questionLines(question);
  return [`Question: ${text}`, ...choices];
}

/** Pieces are gathered to about the size of a pipe's buffer before they are written. */
const CHARACTERS_PER_WRITE = 65_536;

/**
 * Writes to standard output, and waits for a slow reader so that the text does not pile up in memory.
 * A reader such as `head` may leave early. That is no fault.
 */
export function print(pieces: Iterable<string>): void {
  let text = "";
  for (const piece of pieces) {
    text += piece;
    if (text.length < CHARACTERS_PER_WRITE) continue;
    if (!write(text)) return;
    text = "";
  }
  write(text);
}

/** Writes to standard output or error, and returns whether the reader is still there. */
export function write(text: string | Uint8Array, descriptor: 1 | 2 = 1): boolean {
  // A Windows console shows UTF-8 only through Node's stream.
  if (process.platform === "win32" && descriptor === 1 && process.stdout.isTTY) {
    process.stdout.write(text);
    return true;
  }
  const bytes = Buffer.from(text);
  return succeeds(() => {
    for (let at = 0; at < bytes.length; ) at += whenReady(() => writeSync(descriptor, bytes, at));
  }, ["EPIPE"]);
}

/** Warns on lines of its own, even while a progress bar is showing. */
export function warn(message: string, details: readonly string[] = []): void {
  const steer = (code: string): boolean => process.stderr.isTTY && process.stderr.write(code);
  steer("\r\x1b[K"); // Clears the bar's line.
  console.error(`warning: ${printable(withoutPasswords(message))}`);
  for (const line of details) console.error(`  ${printable(line)}`);
  steer("\x1b7"); // The bar ends by going back to the saved place, which must now be below the warning.
}

/** Keeps control characters in users' names from steering the terminal. */
export function printable(line: string): string {
  return line.replace(/\p{Cc}/gu, " ");
}

/** Lines up rows as an indented table. A column whose last cell is a number goes to the right. */
export function columns(rows: readonly (readonly string[])[]): string[] {
  const last = rows[rows.length - 1];
  const widths = last.map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  const pad = (cell: string, column: number): string =>
    /^[+-]?[\d.,]+(e[+-]?\d+)?%?$/.test(last[column])
      ? cell.padStart(widths[column])
      : cell.padEnd(widths[column]);
  return rows.map((row) => `  ${row.map(pad).join("  ")}`.trimEnd());
}
