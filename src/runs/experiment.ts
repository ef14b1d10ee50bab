// An experiment is algorithms, instances and limits. This file checks one, however it was given.
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { isMap, isSeq } from "yaml";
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
import { type Description, type Given, OPTION_OF } from "./description.js";
import { type RunSettings, SETTINGS } from "./options.js";
import { locate } from "./paths.js";
import { checkedProgram } from "./programs.js";
import { isTimed } from "./values.js";

/** A path or a glob pattern, and the folder that it starts from. */
export interface UserPath {
  readonly path: string;
  readonly folder: string;
  readonly place?: Place;
}

/** A program to run. A batch prints the results of many algorithms, each with its name. */
export interface Algorithm extends Command {
  readonly name: string;
  readonly isBatch: boolean;
  readonly depends: readonly UserPath[];
}

/** A command as the user wrote it, which may hold keys of `--vary`. */
interface Template extends Omit<Algorithm, "words"> {
  readonly text: string;
  readonly given: Given;
}

export interface Experiment {
  readonly paths: readonly UserPath[];
  readonly algorithms: readonly Algorithm[];
  /** It is run like an algorithm, under the name `--check`. */
  readonly check?: Algorithm;
  readonly settings: RunSettings;
  /** Statuses, and patterns of names, whose saved runs are not to be used. */
  readonly rerun: readonly string[];
  readonly fresh: boolean;
}

/** The values of each key of `--vary`. */
type Grid = ReadonlyMap<string, readonly string[]>;

/** Finds every mistake that can be seen without running anything. */
export function experimentOf(description: Description): Experiment {
  let batches = 0;
  const templates = description
    .all("algorithms", "batch")
    .flatMap((given) =>
      OPTION_OF.get(given.name) === "batch"
        ? given.items().map((item) => templateIn(item, `batch${++batches}`, true))
        : given.entries("NAME=COMMAND").map((entry) => templateIn(entry, entry.name)),
    );
  if (templates.length === 0) {
    const { file } = description;
    const place = description.last("algorithms")?.place ?? (file === undefined ? undefined : { file });
    throw new InputError(
      "nothing to run; give --algorithm 'NAME=COMMAND', or a file that lists algorithms",
      place,
    );
  }
  const givenCheck = description.last("check");
  const check = givenCheck && templateIn(givenCheck, "--check");
  const settings = { ...settingsOf(description, templates), check: check?.text };
  const grid = gridOf(description, templates);

  const depends = description.all("depends").flatMap(pathsIn);
  const algorithms = new Map<string, Algorithm>();
  for (const template of templates) {
    for (const one of expand(template, grid, PLACEHOLDERS, settings)) {
      if (algorithms.has(one.name)) template.given.fail(`two algorithms are named "${one.name}"; rename one`);
      algorithms.set(one.name, { ...one, depends: [...depends, ...one.depends] });
    }
  }
  return {
    paths: [
      ...description.all("instances").flatMap(pathsIn),
      ...description.all("instancesFrom").flatMap(pathsListedIn),
    ],
    algorithms: [...algorithms.values()],
    check: check && expand(check, new Map(), CHECK_PLACEHOLDERS, settings)[0],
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

function settingsOf(description: Description, templates: readonly Template[]): RunSettings {
  const { check, minimise, ...plain } = SETTINGS;
  const names = [...Object.keys(plain), "seed"] as (keyof RunSettings)[];
  const given: Partial<RunSettings> = Object.fromEntries(names.map((name) => [name, description.get(name)]));
  const refuse = (cause: string): never => {
    throw new InputError(cause, description.last("value", "minimise", "maximise", "anytime")?.place);
  };
  const batches = templates.filter(({ isBatch }) => isBatch).length;
  const value = batches === templates.length ? "batch" : (given.value ?? "time");
  if (value === "batch" && given.value !== undefined)
    refuse("--value does not go with --batch, whose values are its lines of NAME VALUE");
  if (!isTimed(value) && description.minimise === undefined)
    refuse("say whether lower or higher values are better, with --minimise or --maximise");
  if (isTimed(value)) {
    if (batches > 0)
      refuse("a batch prints its values, so the algorithms beside it need --value last or a pattern");
    if (given.anytime) refuse("--anytime needs --value last or a pattern");
    if (description.minimise === false)
      refuse("times are minimised; to maximise what is printed, give --value last or a pattern");
  }
  return { ...given, value, minimise: description.minimise ?? true } as RunSettings;
}

function pathsIn(given: Given): UserPath[] {
  return given.items().map((item) => ({ path: item.text(), folder: item.origin.folder, place: item.place }));
}

/** A line that leads nowhere from the current folder is taken from the folder of the list. */
function pathsListedIn(given: Given): UserPath[] {
  const start = given.origin.folder;
  const file = given.text() === "-" ? "-" : locate(start, given.text());
  return readText(file)
    .split(/\r?\n/)
    .flatMap((path, at) => {
      if (path.trim() === "") return [];
      const folder = existsSync(locate(start, path)) ? start : resolve(dirname(file));
      return { path, folder, place: { file: file === "-" ? "stdin" : given.text(), line: at + 1 } };
    });
}

/** A command is a text, or a map that also says where it runs and what it depends on. */
function templateIn(given: Given, name: string, isBatch = false): Template {
  // YAML reads an unquoted `{instance}` as a map with an empty value, which is better reported as faulty text.
  const hasFields = isMap(given.node) && given.node.items.some(({ value }) => value !== null);
  const { command, folder, depends } = hasFields
    ? given.fields("command", "folder", "depends")
    : { command: given };
  return {
    name,
    isBatch,
    text: command?.text() ?? given.fail(`${given.name} has no command`),
    folder: folder?.asFolder() ?? given.origin.folder,
    depends: depends ? pathsIn(depends) : [],
    given,
  };
}

/** A grid with too many combinations is refused here, before any is made. */
function gridOf(description: Description, templates: readonly Template[]): Grid {
  const grid = new Map<string, string[]>();
  const keysIn = ({ name, text }: Template): string[] => [
    ...new Set(placeholdersIn([name, text], [...grid.keys()])),
  ];
  for (const entries of description.all("vary").map((given) => given.entries("KEY=A,B,C"))) {
    for (const entry of entries) {
      const { name: key, node, place } = entry;
      const parts = (): string[] => entry.text().split(",");
      const values = isSeq(node)
        ? entry.items().map((item) => item.text())
        : parts().map((part) => part.trim());
      if (!place && entries.find(({ name }) => name === key) !== entry)
        entry.fail(`--vary names ${key} twice; list all its values in one`);
      if (values.length === 0) entry.fail(`--vary gives ${key} no values`);
      if (new Set(values).size < values.length) entry.fail(`--vary gives ${key} the same value twice`);
      if (RESERVED.includes(key)) entry.fail(`{${key}} is filled by each run, so it cannot be varied`);
      grid.set(key, values);
      if (!templates.flatMap(keysIn).includes(key))
        entry.fail(`--vary names ${key}, but no command holds {${key}}`);
    }
  }
  const sizeOf = (template: Template): number =>
    keysIn(template).reduce((size, key) => size * (grid.get(key)?.length ?? 1), 1);
  const total = templates.reduce((sum, template) => sum + sizeOf(template), 0);
  checkLimit("heuristics in a pool", total, description.last("vary")?.place);
  return grid;
}

/** One algorithm for each combination of the values that the template uses. The first key changes slowest. */
function expand(
  { text, given, ...template }: Template,
  grid: Grid,
  placeholders: readonly string[],
  { cutoff }: RunSettings,
): Algorithm[] {
  const { name, isBatch, folder } = template;
  try {
    const words = splitWords(text);
    const [inName, inWords] = [[name], words].map((texts) =>
      placeholdersIn(texts, [...RESERVED, ...grid.keys()]),
    );
    const known = [...placeholders, ...grid.keys()];
    const unknown = inWords.find((key) => !known.includes(key));
    if (unknown !== undefined) {
      const there = known.map((key) => `{${key}}`).join(", ");
      throw new Error(
        `unknown placeholder {${unknown}} (there are ${there}); write {{${unknown}}} for the text itself`,
      );
    }
    if (inWords.includes("cutoff") && cutoff === undefined) throw new Error("{cutoff} needs --cutoff");
    const unvaried = inName.find((key) => !grid.has(key));
    if (unvaried !== undefined)
      throw new Error(`a name cannot hold {${unvaried}}, which is no key of --vary`);

    let combinations = [new Map<string, string>()];
    for (const [key, values] of grid) {
      if (!inName.includes(key) && !inWords.includes(key)) continue;
      if (!isBatch && values.length > 1 && !inName.includes(key))
        throw new Error(`each value of {${key}} needs its own name, such as ${name}-{${key}}`);
      combinations = combinations.flatMap((some) => values.map((value) => new Map(some).set(key, value)));
    }

    return combinations.map((values) => {
      // As in a shell, a word that is only an empty value is no word, so a flag can be varied with its absence.
      const filled = words.flatMap((word) => (word === "" ? [word] : fillSome(word, values) || []));
      const fullName = isBatch
        ? [name, ...values.values()].join("-")
        : fill(fillSome(name, values), values).trim();
      if (fullName === "") throw new Error("one of its names is empty");
      return { ...template, name: fullName, words: filled, program: programOf(filled, folder) };
    });
  } catch (error) {
    return given.fail(`${isBatch ? `batch "${text}"` : name}: ${messageOf(error)}`);
  }
}

/** A first word with a placeholder names a different program in each run, so it cannot be looked for now. */
function programOf(words: readonly string[], folder: string): string | undefined {
  if (!words[0]) throw new Error("the command is empty");
  if (placeholdersIn([words[0]]).length > 0) return undefined;
  const program = checkedProgram(words.with(0, fill(words[0], new Map())), folder);
  return words[0].includes("/") ? undefined : program;
}
