// An option is declared once. Its flag, help, type, check, default and manifest entry follow from that.
import { availableParallelism } from "node:os";
import { InputError } from "./errors.js";
import type { TypeName } from "./options.js";

/** The values that an option may have. */
export interface Domain<Value> {
  readonly types: readonly TypeName[];
  /** Finishes the sentence "Expected …". */
  readonly expected: string;
  /** Reads what was typed on a command line. */
  fromText(text: string): unknown;
  /** The value in its usual form, or undefined if it is not allowed. */
  accept(value: unknown): Value | undefined;
}

export function numbers(expected: string, isAllowed: (value: number) => boolean): Domain<number> {
  return {
    types: ["number"],
    expected,
    fromText: (text) => /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(+text) && +text,
    accept: (value) => (typeof value === "number" && isAllowed(value) ? value : undefined),
  };
}

export function wholeNumbers(least: number, most = Infinity): Domain<number> {
  const range = most === Infinity ? `of ${least} or more` : `from ${least} to ${most}`;
  return numbers(`a whole number ${range}`, (n) => Number.isSafeInteger(n) && n >= least && n <= most);
}

export function names<Name extends string>(allowed: readonly Name[]): Domain<Name> {
  const accept = (value: unknown): Name | undefined => allowed.find((name) => name === value);
  return { types: ["string"], expected: `one of ${allowed.join(", ")}`, fromText: String, accept };
}

export const TEXT: Domain<string> = { types: ["string"], expected: "text", fromText: String, accept: String };

export const PATHS: Domain<string> = { ...TEXT, expected: "a path" };

/** One text or several. Unlike `lists`, each may hold commas. */
export const TEXTS: Domain<string | readonly string[]> = {
  ...TEXT,
  types: ["string", "strings"],
  accept: (value) => [value].flat().map(String),
};

export const ON_OR_OFF: Domain<boolean> = {
  types: ["boolean"],
  expected: "true or false",
  fromText: (text) => (/^(true|yes|false|no)$/i.test(text) ? /^[ty]/i.test(text) : undefined),
  accept: (value) => (typeof value === "boolean" ? value : undefined),
};

/** One value or several, which a command line joins by commas. Repeats are dropped. */
export function lists<Value>({ types, expected, fromText, accept }: Domain<Value>): Domain<readonly Value[]> {
  return {
    types: [...types, "array"],
    expected,
    fromText: (text) => text.split(",").map((part) => fromText(part.trim())),
    accept(value) {
      const items = [...new Set([value].flat().map(accept))];
      return items.length > 0 && items.every((item) => item !== undefined) ? items : undefined;
    },
  };
}

export interface Declaration<Value = unknown> {
  /** What follows the flag in the help, such as `<k>`. A switch has none. */
  readonly argument?: string;
  readonly help: string;
  readonly takes: Domain<Value>;
  /** Types that only a program can give, such as a function. The code that uses them checks them. */
  readonly alsoTakes?: readonly TypeName[];
  readonly default?: Value;
  /** Its flag, if that is not its name with hyphens. */
  readonly flag?: string;
  /** Whether each use of the flag adds to a list. */
  readonly isRepeated?: boolean;
  /** Other spellings, which the help does not show. */
  readonly aliases?: readonly string[];
  /** The options that a command line may not give with this one. */
  readonly conflicts?: readonly string[];
  /** Its key in a manifest, if that is not its name in snake case. */
  readonly manifestKey?: string;
}

export const SEED = {
  argument: "<n>",
  help: "seed of every random draw",
  takes: wholeNumbers(0),
  default: 1,
};

export const THREADS = {
  argument: "<n>",
  help: "threads to use",
  takes: wholeNumbers(1),
  default: availableParallelism(),
};

export type Declarations = Readonly<Record<string, Declaration>>;

export type OptionsOf<Declared extends Declarations> = {
  readonly [Name in keyof Declared]?: Declared[Name]["takes"] extends Domain<infer Value> ? Value : never;
};

type Defaulted<Declared extends Declarations> = {
  [Name in keyof Declared]: Declared[Name] extends { default: unknown } ? Name : never;
}[keyof Declared];

/** Fills in the defaults, and refuses a value that is not allowed. */
export function resolveOptions<Options extends object, Declared extends Declarations>(
  options: Options,
  declared: Declared,
): Options & Required<Pick<Options, keyof Options & Defaulted<Declared>>> {
  const resolved = Object({ ...options });
  for (const [name, { takes, alsoTakes, default: usual }] of Object.entries(declared)) {
    const value = resolved[name] ?? usual;
    if (value === undefined || (alsoTakes && !takes.types.some((type) => type === typeof value))) continue;
    resolved[name] = takes.accept(value);
    if (resolved[name] === undefined) throw new InputError(`${name} is ${value}; expected ${takes.expected}`);
  }
  return resolved;
}

/** Spells `okExit` as `ok-exit`, or with another mark. */
export function spelt(name: string, mark = "-"): string {
  return name.replace(/[A-Z]/g, `${mark}$&`).toLowerCase();
}

/** The declared options as a manifest records them, in the order of their declaration. */
export function manifestEntries(options: object, declared: Declarations): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(declared).map(([name, { manifestKey }]) => [
      manifestKey ?? spelt(name, "_"),
      Reflect.get(options, name),
    ]),
  );
}
