// A question while a reader is still at work on it. Its choices hold the library's options, so that they can be tried.
import { spelt } from "./declared-options.js";
import { InputError } from "./errors.js";
import { shellLine } from "./shell.js";

/** Options by their names in the library. */
export type Settings = Readonly<Record<string, string | number | boolean | readonly string[] | undefined>>;

export interface Answer {
  readonly text: string;
  readonly options: Settings;
}

export interface Doubt {
  readonly about: string;
  readonly text: string;
  readonly line?: number;
  /** The likeliest comes first. Each must silence the doubt. */
  readonly choices: readonly Answer[];
  /** Whether even the likeliest is too unsure to go on with. */
  readonly refuses?: boolean;
  /** Whether each choice leads to other columns, so that no later question can be asked beside this one. */
  readonly standsAlone?: boolean;
}

/** Thrown where a reader cannot go on until a doubt is settled. */
export class Unsettled extends InputError {
  readonly doubt: Doubt;

  constructor(doubt: Doubt, file: string) {
    const advice = doubt.choices.map(({ options }) => shellLine(wordsFor(options)));
    super(`${doubt.text}; give ${advice.join(" or ")}`, { file, line: doubt.line });
    this.doubt = { refuses: true, ...doubt };
  }
}

/** An option's name on the command line. */
export function flagOf(option: string): string {
  return `--${spelt(option)}`;
}

/** The words that give these options on the command line. */
export function wordsFor(options: Settings): string[] {
  return Object.entries(options).flatMap(([name, value]) => {
    if (name === "minimise") return value ? "--minimise" : "--maximise";
    if (typeof value === "boolean") return value ? flagOf(name) : [];
    return [value ?? []].flat().flatMap((each) => [flagOf(name), oneLine(String(each))]);
  });
}

/** Each option that is set, with its value, as it would be typed in a shell. */
export function typedForms(options: Settings): string[] {
  return Object.entries(options).flatMap(([name, value]) => shellLine(wordsFor({ [name]: value })) || []);
}

/** Text as it can be typed and shown. Options match names in this form too, so that advice works when pasted. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u00a0\u2028\u2029]/gu, " ");
}
