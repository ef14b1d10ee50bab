// An experiment is algorithms, instances and limits. This file checks one, however it was given.
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError, messageOf, type Place } from "../core/errors.js";
import { checkLimit } from "../core/limits.js";
import type { Warn } from "../core/progress.js";
import { readText } from "../io/input.js";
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
import type { Description, Given } from "./description.js";
import { type RunSettings, SETTINGS } from "./options.js";
import { locate } from "./paths.js";
import { checkProgram } from "./programs.js";
import { isTimed } from "./values.js";

/** A path or a glob pattern, and the folder that it starts from. */
export interface UserPath {
  readonly path: string;
  readonly folder: string;
  readonly place?: Place;
}

/** A command as the user wrote it. A batch has no name, as it prints those of its algorithms. */
interface CommandText {
  readonly name?: string;
  readonly command: string;
  readonly folder: string;
  readonly depends: readonly UserPath[];
  readonly given: Given;
}

export interface Algorithm extends Command {
  readonly name: string;
  readonly isBatch: boolean;
  readonly depends: readonly UserPath[];
}

export interface Experiment {
  readonly paths: readonly UserPath[];
  readonly algorithms: readonly Algorithm[];
  readonly check?: Command & { readonly depends: readonly UserPath[] };
  readonly settings: RunSettings;
  /** Statuses, and patterns of names, whose saved runs are not to be used. */
  readonly rerun: readonly string[];
  readonly fresh: boolean;
}

/** The values of each key of `--vary`. */
type Variations = ReadonlyMap<string, readonly string[]>;

/** Finds every mistake that can be seen without running anything. */
export function experimentOf(description: Description): Experiment {
  const entries = description
    .all("algorithms", "batch")
    .flatMap((given) =>
      given.name === "batch"
        ? given.items().map((item) => commandIn(item))
        : given.entries("NAME=COMMAND").map((entry) => commandIn(entry, entry.name)),
    );
  if (entries.length === 0) {
    throw new InputError("nothing to run; give --algorithm 'NAME=COMMAND', or a file that lists algorithms");
  }
  const check = description
    .all("check")
    .map((given) => commandIn(given))
    .at(-1);
  const settings = { ...settingsOf(description, entries), check: check?.command };
  const grid: Variations = new Map(description.all("vary").flatMap(variationsIn));
  const vary = description.last("vary");
  const keysIn = ({ name = "", command }: CommandText): string[] =>
    placeholdersIn([name, command], [...grid.keys()]);
  for (const key of grid.keys()) {
    if (RESERVED.includes(key)) vary?.fail(`{${key}} is filled by each run, so it cannot be varied`);
    if (!entries.flatMap(keysIn).includes(key))
      vary?.fail(`--vary names ${key}, but no command holds {${key}}`);
  }
  const sizes = entries.map((entry) =>
    [...new Set(keysIn(entry))].reduce((size, key) => size * (grid.get(key)?.length ?? 1), 1),
  );
  checkLimit(
    "heuristics in a pool",
    sizes.reduce((a, b) => a + b),
    vary?.place,
  );

  const depends = description.all("depends").flatMap(pathsIn);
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
  return {
    paths: description
      .all("instances", "instancesFrom")
      .flatMap((given) => (given.name === "instances" ? pathsIn(given) : pathsListedIn(given))),
    algorithms: [...algorithms.values()],
    check: check && blaming(check, "--check", () => checkOf(check, settings)),
    settings,
    rerun: description.all("rerun").flatMap((given) => given.items().map((item) => item.text())),
    fresh: description.get("fresh") ?? false,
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

function settingsOf(description: Description, entries: readonly CommandText[]): RunSettings {
  const names = [...Object.keys(SETTINGS), "seed"].filter(
    (name) => name !== "check",
  ) as (keyof RunSettings)[];
  const given: Partial<RunSettings> = Object.fromEntries(names.map((name) => [name, description.get(name)]));
  const refuse = (cause: string): never => {
    throw new InputError(cause, description.last("value", "minimise", "anytime")?.place);
  };
  const batches = entries.filter(({ name }) => name === undefined).length;
  const value = batches === entries.length ? "batch" : (given.value ?? "time");
  if (value === "batch" && given.value !== undefined)
    refuse("--value does not go with --batch, whose values are its lines of NAME VALUE");
  if (!isTimed(value) && given.minimise === undefined)
    refuse("say whether lower or higher values are better, with --minimise or --maximise");
  if (isTimed(value)) {
    if (batches > 0)
      refuse("a batch prints its values, so the algorithms beside it need --value last or a pattern");
    if (given.anytime) refuse("--anytime needs --value last or a pattern");
    if (given.minimise === false)
      refuse("times are minimised; to maximise what is printed, give --value last or a pattern");
  }
  return { ...given, value, minimise: given.minimise ?? true } as RunSettings;
}

function pathsIn(given: Given): UserPath[] {
  return given.items().map((item) => ({ path: item.text(), folder: item.folder, place: item.place }));
}

/** A line that leads nowhere from the current folder is taken from the folder of the list. */
function pathsListedIn(given: Given): UserPath[] {
  const file = given.text() === "-" ? "-" : locate(given.folder, given.text());
  return readText(file)
    .split(/\r?\n/)
    .flatMap((path, at) => {
      if (path.trim() === "") return [];
      const folder = existsSync(locate(given.folder, path)) ? given.folder : resolve(dirname(file));
      return { path, folder, place: { file: file === "-" ? "stdin" : given.text(), line: at + 1 } };
    });
}

/** A command is a text, or a map that also says where it runs and what it depends on. */
function commandIn(given: Given, name?: string): CommandText {
  // YAML reads an unquoted `{instance}` as a map with an empty value, which is better reported as faulty text.
  const isMap = given.isMap && given.entries().some((field) => field.value !== null);
  const { command, folder, depends } = isMap
    ? given.fields("command", "folder", "depends")
    : { command: given };
  return {
    name,
    command: command?.text() ?? given.fail(`${given.name} has no command`),
    folder: folder?.asFolder() ?? given.folder,
    depends: depends ? pathsIn(depends) : [],
    given,
  };
}

function variationsIn(given: Given): [key: string, values: string[]][] {
  return given.entries("KEY=A,B,C").map((entry, at, entries) => {
    const { name } = entry;
    const values = Array.isArray(entry.value)
      ? entry.items().map((item) => item.text())
      : entry
          .text()
          .split(",")
          .map((part) => part.trim());
    if (!given.place && entries.findIndex((other) => other.name === name) < at)
      entry.fail(`--vary names ${name} twice; list all its values in one`);
    if (values.length === 0) entry.fail(`--vary gives ${name} no values`);
    if (new Set(values).size < values.length) entry.fail(`--vary gives ${name} the same value twice`);
    return [name, values];
  });
}

/** Puts the command's name and line before any fault that is found in it. */
function blaming<Result>({ given }: CommandText, label: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    return given.fail(`${label}: ${messageOf(error)}`);
  }
}

function checkOf({ command, folder, depends }: CommandText, settings: RunSettings): Experiment["check"] {
  const words = splitWords(command);
  checkPlaceholders(placeholdersIn(words), CHECK_PLACEHOLDERS, settings);
  checkStartable({ words, folder });
  return { words, folder, depends };
}

function checkPlaceholders(used: readonly string[], known: readonly string[], { cutoff }: RunSettings): void {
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
function expand(
  entry: CommandText,
  grid: Variations,
  settings: RunSettings,
  name: string,
): Omit<Algorithm, "depends">[] {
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
