// What the formats that are only numbers have in common: a tokenizer, and a sample to recognise them by.
import { InputError } from "../../core/errors.js";
import { checkLimit } from "../../core/limits.js";
import type { Amount } from "../../rows/amounts.js";
import { quoted } from "../../rows/names.js";
import { isNumber, type NumberReader, numberReader } from "../../rows/numbers.js";
import type { Row } from "../../rows/sheet.js";
import { isWhole } from "../scale.js";
import type { Source } from "./format.js";

/** Below a longer title, the numbers are more likely an example in some prose. */
const MOST_TITLE_LINES = 10;

/** A format is told from this much of a file, so that a large one is not slow to recognise. */
const [SAMPLE_LINES, SAMPLE_LENGTH] = [40, 100_000];

/** A spreadsheet's #N/A or #DIV/0! stands for a lost size, and "#1" may number a row, so neither is a comment. */
const COMMENT = /(^|\s)#(?!N\/A|[A-Z/0]+[!?]|\d+[\s,;]+[\d.]).*/;

/** The lines of a file of numbers, from the first that holds nothing else. What is above that is a title. */
export function* numberLines(text: string): Generator<Row> {
  let isTitle = true;
  for (const line of wordLines(text)) {
    isTitle &&= !line.cells.every(isNumber);
    if (!isTitle) yield line;
  }
}

/** The words on the first lines below any title, if the file starts with numbers or is mostly numbers. */
export function opening(source: Source): string[][] {
  const lines = openingLines(source);
  const isNumbers = (cells: string[]): boolean => cells.every(isNumber);
  const isNumberLike = (cells: string[]): boolean => cells.every((cell) => /^[-+.,]?\d/.test(cell));
  const first = lines.findIndex(isNumbers);
  const body = first < 0 || first > MOST_TITLE_LINES ? [] : lines.slice(first);
  const startsWithTwo = first === 0 && lines.slice(0, 2).every(isNumbers);
  return startsWithTwo || body.filter(isNumberLike).length * 2 > body.length ? body : [];
}

/** The words on the first lines, title and all. */
export function openingLines({ text }: Source): string[][] {
  const lines: string[][] = [];
  for (const { cells } of wordLines(text.slice(0, SAMPLE_LENGTH)))
    if (lines.push(cells) === SAMPLE_LINES) break;
  return lines;
}

/** Every line that holds more than a `#` comment. */
export function* wordLines(text: string): Generator<Row> {
  for (let start = 0, line = 1; start < text.length; line++) {
    const end = text.indexOf("\n", start) + 1 || text.length;
    const cells = wordsInLine(text.slice(start, end).trim());
    if (cells.length > 0) yield { line, cells };
    start = end;
  }
}

/** A comma parts words only where it cannot be part of a number. */
function wordsInLine(line: string): string[] {
  if (/^[\d.]+$/.test(line)) return [line];
  if (/^[\d. \t]+$/.test(line)) return line.split(/\s+/);
  const words = line.replace(COMMENT, "").split(/,?(?:[ \t;"]|$)/);
  return words.flatMap((word) => (isNumber(word) ? word : word.split(/[,\s]/))).filter(Boolean);
}

/** Takes the words of a file of numbers one after another. */
export class Words {
  readonly #words: string[] = [];
  readonly #lines: number[] = [];
  readonly #file: string;
  readonly #toNumber: NumberReader;
  #taken = 0;

  constructor({ text, file, decimal }: Source, lines: Iterable<Row> = numberLines(text)) {
    for (const { line, cells } of lines) {
      for (const word of cells) {
        this.#words.push(word);
        this.#lines.push(line);
      }
    }
    const rows = { [Symbol.iterator]: () => numberLines(text) };
    this.#file = file;
    this.#toNumber = numberReader({ file, rows, delimiter: text.includes(";") ? ";" : undefined }, decimal);
  }

  get left(): number {
    return this.#words.length - this.#taken;
  }

  get next(): string | undefined {
    return this.#words[this.#taken];
  }

  /** The line of the next word, or of the last if none is left. */
  get line(): number {
    return this.#lines[Math.min(this.#taken, this.#lines.length - 1)];
  }

  rest(): string[] {
    return this.#words.slice(this.#taken);
  }

  /** How many words are left on the line of the next one. */
  leftOnLine(): number {
    let end = this.#taken;
    while (end < this.#lines.length && this.#lines[end] === this.line) end++;
    return end - this.#taken;
  }

  /**
   * Some files give the capacity before the count. A file that was cut short can look the same, so --capacity must
   * confirm it.
   */
  putCountFirst(count: number, capacity?: Amount): void {
    const [first, second] = this.#words;
    if (Number(second) !== count || Number(first) === count) return;
    if (Number(first) !== Number(capacity?.text)) {
      throw this.fault(
        `${first} declared, ${count} found; if the capacity comes first, add: --capacity ${first}`,
      );
    }
    this.#words.splice(0, 2, second, first);
  }

  word(what: string): string {
    if (this.left === 0) throw this.fault(`the file ends where ${what} should be`);
    return this.#words[this.#taken++];
  }

  number(what: string): { text: string; line: number } {
    const { line } = this;
    const word = this.word(what);
    const text = this.#toNumber(word, line);
    if (text === undefined) throw this.fault(`expected ${what}, found ${quoted(word)}`, line);
    return { text, line };
  }

  /** All the words that are left. */
  sizes(): Amount[] {
    return Array.from({ length: this.left }, () => this.number("a size"));
  }

  /** Reads how many of something the file declares. `check` then holds it to the number found. */
  count(things: string): { value: number; check(found: number, more?: string): void } {
    const { text, line } = this.number(`the number of ${things}`);
    if (!isWhole(text)) throw this.fault(`the number of ${things} must be a whole number, not ${text}`, line);
    const value = Number(text);
    checkLimit("items in an instance", value, { file: this.#file, line });
    const check = (found: number, more = ""): void => {
      if (found !== value) throw this.fault(`${value} ${things} declared, ${found} found${more}`, line);
    };
    return { value, check };
  }

  fault(cause: string, line = this.line): InputError {
    return new InputError(cause, { file: this.#file, line });
  }
}
