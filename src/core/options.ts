// Plain JavaScript gets no help from our types, so every public function checks its options here.
// A fault draws a warning and not an error, because programs may rely on a release that let it pass.
import { inspect } from "node:util";
import type { Warn } from "./progress.js";

const isText = (value: unknown): value is string => typeof value === "string";
const isList = (value: unknown): boolean => Array.isArray(value) || ArrayBuffer.isView(value);
const isNumber = (value: unknown): boolean => typeof value === "number" && !Number.isNaN(value);

function toArray(value: unknown): unknown[] | undefined {
  if (isText(value)) return [value];
  return Symbol.iterator in Object(value) ? [...(value as Iterable<unknown>)] : undefined;
}

interface Type {
  readonly words: string;
  test(value: unknown): boolean;
  /** What a value of another type stands for, such as 5 for "5". */
  convert?(value: unknown): unknown;
}

const TYPES = {
  boolean: {
    words: "true or false",
    test: (value) => typeof value === "boolean",
    convert: (value) => Boolean(value) && !(isText(value) && /^(false|no|0)$/i.test(value)),
  },
  number: {
    words: "a number",
    test: isNumber,
    convert: (value) => (value === "" || typeof value === "object" ? undefined : Number(value)),
  },
  string: { words: "a string", test: isText, convert: (value) => isNumber(value) && String(value) },
  strings: {
    words: "an array of strings",
    test: (value) => Array.isArray(value) && value.every(isText),
    convert: (value) => toArray(value)?.map(String),
  },
  array: { words: "an array", test: isList, convert: toArray },
  object: { words: "an object", test: (value) => typeof value === "object" && !isList(value) },
  function: { words: "a function", test: (value) => typeof value === "function" },
} satisfies Record<string, Type>;

export type TypeName = keyof typeof TYPES;

type TypeNames = TypeName | readonly TypeName[];

/** Which way is better, in any spelling. `checkOptions` turns the other three into `minimise`. */
export interface Direction {
  /** Whether lower values are better. */
  readonly minimise?: boolean;
  readonly minimize?: boolean;
  /** Whether higher values are better. */
  readonly maximise?: boolean;
  readonly maximize?: boolean;
}

const SPELLINGS = ["minimise", "minimize", "maximise", "maximize"] as const;

/** Other libraries' ways to give a direction. To pass over one in silence could choose the worst algorithms. */
const FOREIGN_DIRECTION = /^(direction|sense|objective|m(in|ax)|(a|de)scending|\w+isbetter)$/;

/** The options that a function takes: each one's declaration or, if no command has it, its type or types. */
export type OptionTypes = Readonly<
  Record<string, TypeNames | { takes: { types: readonly TypeName[] }; alsoTakes?: readonly TypeName[] }>
>;

/** The caller's own `warn` option, or else Node's warnings. */
export function warnerOf(options: unknown): Warn {
  const { warn } = Object(options);
  return typeof warn === "function" ? warn : (message) => process.emitWarning(message, "EnsembleBppWarning");
}

/**
 * Returns the options that a function takes, each with its right type. `null` counts as left out.
 * Other keys are ignored, since one object may serve several functions. They draw a warning if the caller seems
 * to expect another answer: a key in `advice`, which says what to do instead, or a misspelling such as `time_limit`.
 */
export function checkOptions<Options extends object>(
  given: Options | undefined,
  types: OptionTypes,
  advice: Readonly<Record<string, string>> = {},
): Options {
  const warn = warnerOf(given);
  const options: Record<string, unknown> = Object(typed("options", given, "object", warn));

  const taken: Record<string, unknown> = {};
  for (const [key, entry] of Object.entries(types)) {
    const type =
      typeof entry === "object" && "takes" in entry
        ? [...entry.takes.types, ...(entry.alsoTakes ?? [])]
        : entry;
    const value = key === "minimise" ? directionOf(options, warn) : typed(key, options[key], type, warn);
    if (value !== undefined) taken[key] = value;
  }

  const adviceFor = (key: string): string | undefined => {
    if (Object.hasOwn(advice, key)) return advice[key];
    const meant = Object.keys(types).find((name) =>
      [letters(key), `${letters(key)}s`].includes(letters(name)),
    );
    if (meant && !(meant in taken)) return `write ${meant}`;
    const lacksDirection = "minimise" in types && !("minimise" in taken);
    if (lacksDirection && FOREIGN_DIRECTION.test(letters(key))) return "give minimise or maximise, as true";
    return undefined;
  };
  for (const [key, value] of Object.entries(options)) {
    const instead = value === undefined || value === null || key in types ? undefined : adviceFor(key);
    if (instead) warn(`the option ${key} is ignored here; ${instead}`);
  }
  return taken as Options;
}

function directionOf(options: Record<string, unknown>, warn: Warn): boolean | undefined {
  const given = SPELLINGS.filter((key) => options[key] !== undefined && options[key] !== null);
  const minimise = given.map((key) => typed(key, options[key], "boolean", warn) === key.startsWith("min"));
  if (new Set(minimise).size > 1)
    warn(`the options ${given.join(" and ")} disagree; ${given[0]} is followed`);
  return minimise[0];
}

/** The value if it has one of the types. Otherwise, with a warning, what it converts to or nothing. */
function typed(name: string, value: unknown, names: TypeNames, warn: Warn): unknown {
  if (value === undefined || value === null) return undefined;
  const types = [names].flat().map((each): Type => TYPES[each]);
  const fits = (each: unknown): boolean => types.some(({ test }) => test(each));
  if (fits(value)) return value;

  const converted = types.map(({ convert }) => convert?.(value)).find(fits);
  const expected = types.map(({ words }) => words).join(" or ");
  const outcome = converted === undefined ? "ignored" : `taken as ${shown(converted)}`;
  warn(`${name} should be ${expected}, not ${shown(value)}; it is ${outcome}`);
  return converted;
}

function shown(value: unknown): string {
  return inspect(value, { depth: 0, maxArrayLength: 3, breakLength: Number.POSITIVE_INFINITY });
}

function letters(key: string): string {
  return key.toLowerCase().replace(/[^a-z]/g, "");
}
