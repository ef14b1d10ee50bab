// An experiment is algorithms, instances and limits. This file checks one, however it was given.
import { InputError, messageOf } from "../core/errors.js";
import { checkLimit } from "../core/limits.js";
import type { Warn } from "../core/progress.js";
import {
  CHECK_PLACEHOLDERS,
  type Command,
  fill,
  fillSome,
  PLACEHOLDERS,
  placeholdersIn,
  RESERVED,
  splitWords,
  unexpandedIn,
  valuesOfPath,
} from "./command.js";
import { DECLARATIONS, type Description, type Entry, type Settings, type UserPath } from "./options.js";
import { checkProgram } from "./programs.js";
import { isTime } from "./values.js";

export interface Algorithm extends Command {
  readonly name: string;
  readonly isBatch: boolean;
  readonly depends: readonly UserPath[];
}

export interface Experiment {
  readonly paths: readonly UserPath[];
  readonly algorithms: readonly Algorithm[];
  readonly check?: Command & { readonly depends: readonly UserPath[] };
  readonly settings: Settings;
  /** Statuses, and patterns of names, whose saved runs are not to be used. */
  readonly rerun: readonly string[];
  readonly fresh: boolean;
}

type Grid = ReadonlyMap<string, readonly string[]>;

/**
 * Finds every mistake that can be seen without running anything. An option that does not apply is an error, unless
 * `ignored` is there to hear of it.
 */
export function experimentOf(description: Description, ignored?: Warn): Experiment {
  const entries = description.all("algorithms", "batch").flat();
  if (entries.length === 0) {
    throw new InputError("nothing to run; give --algorithm 'NAME=COMMAND', or a file that lists algorithms");
  }
  const settings = settingsOf(description, entries, ignored);
  const grid: Grid = new Map(description.all("vary").flat());
  const keysIn = ({ name = "", command }: Entry): string[] =>
    placeholdersIn([name, command], [...grid.keys()]);
  for (const key of grid.keys()) {
    const refuse = (cause: string): never => {
      throw new InputError(cause, description.placeOf("vary"));
    };
    if (RESERVED.includes(key)) refuse(`{${key}} is filled by each run, so it cannot be varied`);
    if (!entries.flatMap(keysIn).includes(key)) refuse(`--vary names ${key}, but no command holds {${key}}`);
  }
  const sizes = entries.map((entry) =>
    [...new Set(keysIn(entry))].reduce((size, key) => size * (grid.get(key)?.length ?? 1), 1),
  );
  checkLimit(
    "heuristics in a pool",
    sizes.reduce((a, b) => a + b),
    description.placeOf("vary"),
  );

  const depends = description.all("depends").flat();
  const algorithms = new Map<string, Algorithm>();
  let batches = 0;
  for (const entry of entries) {
    const label = entry.name ?? `batch "${entry.command}"`;
    const name = entry.name ?? `batch${++batches}`;
    for (const one of blaming(entry, label, () => expand(entry, grid, settings, name))) {
      if (algorithms.has(one.name)) entry.given.fail(`two algorithms are named "${one.name}"; rename one`);
      algorithms.set(one.name, { ...one, depends: [...depends, ...entry.depends] });
    }
  }
  const check = description.last("check");
  return {
    paths: description.all("instances", "instancesFrom").flat(),
    algorithms: [...algorithms.values()],
    check: check && blaming(check, "--check", () => checkOf(check, settings)),
    settings,
    rerun: description.all("rerun").flat(),
    fresh: description.last("fresh") ?? false,
  };
}

/** Points out commands that can be run, but are most likely not what was meant. */
export function warnOfOddCommands({ algorithms }: Experiment, warn: Warn): void {
  const blind = algorithms.filter(
    ({ words }) => !placeholdersIn(words).some((key) => valuesOfPath("").has(key)),
  );
  if (blind.length > 0) {
    warn(`${firstAndMore(blind)}: the command has no {instance}, so it does the same on every instance`);
  }
  for (const word of new Set(algorithms.flatMap(({ words }) => unexpandedIn(words)))) {
    warn(`"${word}" is passed on as it is, as commands run without a shell; write it out in full`);
  }
}

export function firstAndMore(items: readonly { name: string }[]): string {
  return items.length > 1 ? `${items[0].name} and ${items.length - 1} more` : items[0].name;
}

function settingsOf(description: Description, entries: readonly Entry[], ignored?: Warn): Settings {
  const given: Partial<Settings> = Object.fromEntries(
    DECLARATIONS.flatMap(([key, { isSetting, default: usual }]) =>
      isSetting ? [[key, description.last(key) ?? usual]] : [],
    ),
  );
  const refuse = (cause: string): never => {
    throw new InputError(cause, description.placeOf("value", "minimise", "maximise"));
  };
  const doesNotApply = (key: "value" | "anytime", cause: string): void => {
    if (!ignored) throw new InputError(cause, description.placeOf(key));
    ignored(`${cause}; it is ignored`);
  };
  const batches = entries.filter(({ name }) => name === undefined).length;
  const value = batches === entries.length ? "batch" : (given.value ?? "time");
  if (value === "batch" && given.value !== undefined)
    doesNotApply("value", "--value does not go with --batch, whose values are its lines of NAME VALUE");
  if (isTime(value) && batches > 0)
    refuse("a batch prints its values, so the algorithms beside it need --value last or a pattern");
  if (given.anytime && isTime(value)) doesNotApply("anytime", "--anytime needs --value last or a pattern");

  const minimise =
    description.last("minimise", "maximise") ??
    (isTime(value) || refuse("say whether lower or higher values are better, with --minimise or --maximise"));
  if (isTime(value) && !minimise)
    refuse("times are minimised; to maximise what is printed, give --value last or a pattern");
  const anytime = given.anytime && !isTime(value);
  return { ...given, value, minimise, anytime, check: description.last("check")?.command } as Settings;
}

/** Puts the command's name and line before any fault that is found in it. */
function blaming<Result>({ given }: Entry, label: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    return given.fail(`${label}: ${messageOf(error)}`);
  }
}

function checkOf({ command, folder, depends }: Entry, settings: Settings): Experiment["check"] {
  const words = splitWords(command);
  checkPlaceholders(placeholdersIn(words), CHECK_PLACEHOLDERS, settings);
  checkStartable({ words, folder });
  return { words, folder, depends };
}

function checkPlaceholders(used: readonly string[], known: readonly string[], { cutoff }: Settings): void {
  const unknown = used.find((key) => !known.includes(key));
  if (unknown !== undefined) {
    const there = known.map((key) => `{${key}}`).join(", ");
    throw new InputError(
      `unknown placeholder {${unknown}} (there are ${there}); write {{${unknown}}} for the text itself`,
    );
  }
  if (used.includes("cutoff") && cutoff === undefined) throw new InputError("{cutoff} needs --cutoff");
}

function checkStartable({ words, folder }: Command): void {
  if (!words[0]) throw new InputError("the command is empty");
  if (placeholdersIn([words[0]]).length === 0) checkProgram(words.with(0, fill(words[0], new Map())), folder);
}

/** One algorithm for each combination of the values that the entry uses. The first key changes slowest. */
function expand(entry: Entry, grid: Grid, settings: Settings, name: string): Omit<Algorithm, "depends">[] {
  const { folder } = entry;
  const [isBatch, words] = [entry.name === undefined, splitWords(entry.command)];
  const [inName, inWords] = [[name], words].map((texts) =>
    placeholdersIn(texts, [...RESERVED, ...grid.keys()]),
  );
  checkPlaceholders(inWords, [...PLACEHOLDERS, ...grid.keys()], settings);
  const unvaried = inName.find((key) => !grid.has(key));
  if (unvaried !== undefined)
    throw new InputError(`a name cannot hold {${unvaried}}, which is no key of --vary`);

  let combinations = [new Map<string, string>()];
  for (const [key, values] of grid) {
    if (!inName.includes(key) && !inWords.includes(key)) continue;
    if (!isBatch && values.length > 1 && !inName.includes(key)) {
      throw new InputError(`each value of {${key}} needs its own name, such as ${name}-{${key}}`);
    }
    combinations = combinations.flatMap((some) => values.map((value) => new Map(some).set(key, value)));
  }

  return combinations.map((values) => {
    // As in a shell, a word that is only an empty value is no word, so a flag can be varied with its absence.
    const filled = words.flatMap((word) => (word === "" ? [word] : fillSome(word, values) || []));
    checkStartable({ words: filled, folder });
    const fullName = isBatch
      ? [name, ...values.values()].join("-")
      : fill(fillSome(name, values), values).trim();
    if (fullName === "") throw new InputError("one of its names is empty");
    return { name: fullName, isBatch, words: filled, folder };
  });
}
