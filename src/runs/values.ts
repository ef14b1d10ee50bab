// Reads values and answers from what a program prints, as it comes and in bounded memory.
import { stripVTControlCharacters } from "node:util";
import { createContext, runInContext } from "node:vm";
import { numbers } from "../core/declared-options.js";
import type { Warn } from "../core/progress.js";

/** The failures that a batch may print in place of a value. */
const PRINTABLE_FAILURES = ["timeout", "memout", "crash", "no_value"] as const;

export const STATUSES = ["ok", ...PRINTABLE_FAILURES, "no_answer", "wrong"] as const;

export type Status = (typeof STATUSES)[number];

/** A number, or the reason why there is none. */
export type RunValue = number | Exclude<Status, "ok">;

/** Where a run's result comes from: a clock, the last number, a batch's lines, or a pattern. */
export type ValueSource = "time" | "cpu" | "last" | "batch" | { readonly pattern: string };

export const isTimed = (source: unknown): boolean => source === "time" || source === "cpu";

/** What to look for in a run's output. */
export interface Wanted {
  readonly source: ValueSource;
  readonly answerPattern?: string;
}

/** What was found: one value, or a batch's names with theirs. */
export interface Printed extends Wanted {
  readonly value?: RunValue;
  readonly values?: readonly (readonly [name: string, value: RunValue])[];
  readonly answer?: string;
}

/** A batch that prints more names than this is printing something else. Further names are ignored. */
export const MOST_NAMES = 100_000;

/** Output is searched in blocks of whole lines. Most programs print less than one block. */
const BLOCK = 1 << 20;

/** The last match is mostly near the end of a block, so this much is searched first. */
const END = 1 << 12;

/** A sound pattern searches a block in milliseconds. One that backtracks may take years. */
const PATTERN_SECONDS = 2;

const NUMBERS = numbers("a number", () => true);

/** A number, but not the 86 of x86. It also matches `nan`, so that a result of `nan` is not read as an earlier number. */
const ANY_NUMBER = /(?<!\w|\d\.)([-+]?(?:\d+\.?\d*|(?<!\.)\.\d+)(?:e[-+]?\d+)?|(?:nan|inf|infinity)\b)/gi;

/** Text without this holds no number. Looking for it is several times quicker, which matters for gigabytes. */
const SIGN_OF_NUMBER = /\d|nan|inf/i;

const BATCH_LINE = /^[ \t]*(\S{1,200})[ \t]+(\S{1,100})[ \t]*$/gm;

/** Reads one stream. */
export class ValueReader {
  private pending: Buffer[] = [];
  private size = 0;
  private readonly found: { value?: string; answer?: string } = {};
  private readonly values = new Map<string, RunValue>();
  /** The user's patterns. One that proves too slow is dropped. */
  private readonly patterns = new Map<"value" | "answer", string>();

  constructor(
    private readonly wanted: Wanted,
    private readonly warn: Warn,
  ) {
    if (typeof wanted.source === "object") this.patterns.set("value", wanted.source.pattern);
    if (wanted.answerPattern !== undefined) this.patterns.set("answer", wanted.answerPattern);
  }

  add(bytes: Uint8Array): void {
    if (isTimed(this.wanted.source) && this.patterns.size === 0) return;
    this.pending.push(Buffer.from(bytes));
    this.size += bytes.length;
    if (this.size < BLOCK) return;
    const block = Buffer.concat(this.pending);
    // A line longer than a block is cut at a space, so that no number is split.
    const breaks = [block.lastIndexOf("\n"), block.lastIndexOf("\r"), block.lastIndexOf(" ")];
    const cut = (breaks.find((place) => place >= BLOCK / 2) ?? block.length - END) + 1;
    this.search(block.subarray(0, cut));
    this.pending = [block.subarray(cut)];
    this.size = block.length - cut;
  }

  /** A program that was killed may have got out only "o 12" of "o 1234", so its unfinished line is left out. */
  end(wasKilled: boolean): Pick<Printed, "value" | "values" | "answer"> {
    const rest = Buffer.concat(this.pending);
    const wholeLines = Math.max(rest.lastIndexOf("\n"), rest.lastIndexOf("\r")) + 1;
    if (rest.length > 0) this.search(wasKilled && wholeLines > 0 ? rest.subarray(0, wholeLines) : rest);
    const { value: word, answer } = this.found;
    // A group such as (\S+) also takes the mark after a number, as in "cost: 5, time: 3".
    const value = word === undefined ? undefined : (numberIn(word.replace(/[,;.)]$/, "")) ?? "no_value");
    return { value, values: this.wanted.source === "batch" ? [...this.values] : undefined, answer };
  }

  private search(block: Buffer): void {
    const { found, wanted } = this;
    const text = block.includes("\x1b") ? stripVTControlCharacters(block.toString()) : block.toString();
    if (wanted.source === "batch") this.addLines(text);
    if (wanted.source === "last" && SIGN_OF_NUMBER.test(text))
      found.value = lastMatch(text, ANY_NUMBER) ?? found.value;
    for (const [key, pattern] of this.patterns) {
      try {
        found[key] = withTimeLimit(() => lastMatch(text, new RegExp(pattern, "gm"))) ?? found[key];
      } catch {
        const cause = `the pattern "${pattern}" of --${key} searched one run's output for over ${PATTERN_SECONDS} s`;
        this.warn(
          `${cause}, so that run has no ${key}; avoid a leading .* and nested repeats such as (\\d+)+`,
        );
        this.patterns.delete(key);
        found[key] = undefined;
      }
    }
  }

  private addLines(text: string): void {
    for (const [, name, word] of text.matchAll(BATCH_LINE)) {
      const value = numberIn(word) ?? failureIn(word);
      if (value === undefined || (this.values.size >= MOST_NAMES && !this.values.has(name))) continue;
      this.values.set(this.values.has(name) ? name : detached(name), value);
    }
  }
}

/** The first group of the last match, or all of that match if the pattern has no group. */
function lastMatch(text: string, pattern: RegExp): string | undefined {
  const end = text.slice(text.lastIndexOf("\n", text.length - END) + 1);
  for (const part of end === text ? [text] : [end, text]) {
    let last: RegExpMatchArray | undefined;
    for (const match of part.matchAll(pattern)) last = match;
    if (last) return detached(last.slice(1).find((group) => group !== undefined) ?? last[0]);
  }
  return undefined;
}

/** A slice of a block would keep the whole block in memory. */
const detached = (text: string): string => Buffer.from(text).toString();

let context: { work?: () => unknown } | undefined;

/** Only `vm` can interrupt a regular expression. */
function withTimeLimit<Result>(work: () => Result): Result {
  context ??= createContext();
  context.work = work;
  return runInContext("work()", context, { timeout: 1000 * PATTERN_SECONDS });
}

const numberIn = (text: string): number | undefined => NUMBERS.accept(NUMBERS.fromText(text.trim()));

function failureIn(word: string): RunValue | undefined {
  if (/^[-+]?(nan|inf|infinity)$/i.test(word)) return "no_value";
  return PRINTABLE_FAILURES.find((status) => status === word);
}
