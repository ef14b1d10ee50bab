// Every option that describes an experiment, declared once. Its flag, its key in YAML, its name in the library and
// its entry in run.json all follow from its key here: `okExit` is `--ok-exit`, `ok-exit` and `ok_exit`.
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { messageOf, type Place } from "../core/errors.js";
import { checkOptions, type OptionTypes } from "../core/options.js";
import { readText } from "../io/input.js";
import { Given } from "./given.js";
import { locate, statsOf } from "./paths.js";

export const PORTFOLIO_FILE = "portfolio.yaml";
export const PORTFOLIO_VERSION = 1;

/** Node's timers reach a little further than this, to 24 days. */
const LONGEST_CUTOFF = 2_000_000;

const isWhole = (least: number, most: number) => (n: number) =>
  Number.isInteger(n) && n >= least && n <= most;

export const NUMBERS = {
  cutoff: { test: (n) => n > 0 && n <= LONGEST_CUTOFF, expected: `seconds above 0, up to ${LONGEST_CUTOFF}` },
  memory: { test: (n) => n >= 1, expected: "a number of megabytes, 1 or more" },
  repeats: { test: isWhole(1, 1_000_000), expected: "a whole number from 1 to 1000000" },
  seed: { test: isWhole(0, Number.MAX_SAFE_INTEGER), expected: "a whole number of 0 or more" },
  okExit: { test: isWhole(0, 255), expected: "exit codes from 0 to 255, such as 10,20" },
} satisfies Record<string, { test(n: number): boolean; expected: string }>;

/** A path or a glob pattern, and the folder that it starts from. */
export interface UserPath {
  readonly path: string;
  readonly folder: string;
  readonly place?: Place;
}

/** A command as the user wrote it. A batch has no name, as it prints those of its algorithms. */
export interface Entry {
  readonly name?: string;
  readonly command: string;
  readonly folder: string;
  readonly depends: readonly UserPath[];
  readonly given: Given;
}

/** One solver's turn on a core. */
export interface Slice {
  readonly algorithm: string;
  readonly seconds: number;
}

type CommandInput = string | { command: string; folder?: string; depends?: string | readonly string[] };

/** What the library takes for each type of option. */
interface Inputs {
  boolean: boolean;
  number: number;
  string: string;
  numbers: number | readonly number[];
  strings: string | readonly string[];
  commands: Readonly<Record<string, CommandInput>>;
  grid: Readonly<Record<string, readonly (string | number)[]>>;
  schedule: readonly (readonly Slice[])[];
}

export interface Declaration {
  readonly type: keyof Inputs;
  /** Checks the value. */
  read(given: Given): unknown;
  /** Without it there is no flag. */
  readonly help?: string;
  /** What the help calls the flag's value. */
  readonly argument?: string;
  /** Its other names. */
  readonly aliases?: readonly string[];
  /** The name of its flag, where each use of the flag gives one of many. */
  readonly flag?: string;
  /** Only this command takes it. A file may hold it all the same, as one file serves both. */
  readonly only?: "run" | "solve";
  /** Whether it is one of the `Settings`, which hold for every run. */
  readonly isSetting?: true;
  readonly default?: unknown;
}

export const OPTIONS = {
  instances: { type: "strings", read: pathsIn, aliases: ["paths"], only: "run" },
  algorithms: {
    type: "commands",
    read: (given) => given.entries("NAME=COMMAND").map((entry) => entryIn(entry, entry.name)),
    flag: "algorithm",
    argument: "name=command",
    help: "a program, started without a shell, with {instance}, {dir}, {stem}, {seed}, {cutoff} and {scratch} filled in",
  },
  vary: {
    type: "grid",
    read: gridIn,
    argument: "key=a,b,c",
    help: "one algorithm for each value of {key} in a name and command",
  },
  batch: {
    type: "strings",
    read: (given) => given.items().map((item) => entryIn(item)),
    aliases: ["batches"],
    argument: "command",
    help: "one process that prints a line NAME VALUE for each of many algorithms",
    only: "run",
  },
  instancesFrom: {
    type: "string",
    read: listedPathsIn,
    argument: "file",
    help: "a file with an instance's path on each line; - is standard input",
    only: "run",
  },
  value: {
    type: "string",
    read: valueSourceIn,
    argument: "source",
    help: "the result: time (default), cpu, last (number printed), or a pattern with a group",
    isSetting: true,
  },
  minimise: {
    type: "boolean",
    read: (given) => given.boolean(),
    aliases: ["minimize"],
    help: "lower values are better",
    isSetting: true,
  },
  maximise: {
    type: "boolean",
    read: (given) => !given.boolean(),
    aliases: ["maximize"],
    help: "higher values are better",
  },
  cutoff: {
    type: "number",
    read: (given) => given.number(NUMBERS.cutoff),
    argument: "seconds",
    help: "the wall-clock time that a program may take",
    isSetting: true,
  },
  memory: {
    type: "number",
    read: (given) => given.number(NUMBERS.memory),
    argument: "mb",
    help: "the memory that a program's processes may hold",
    isSetting: true,
  },
  repeats: {
    type: "number",
    read: (given) => given.number(NUMBERS.repeats),
    argument: "n",
    help: "runs of each, with seeds counted from --seed",
    only: "run",
    isSetting: true,
    default: 1,
  },
  okExit: {
    type: "numbers",
    read: (given) => [
      ...new Set(given.items().flatMap((item) => item.parts().map((code) => code.number(NUMBERS.okExit)))),
    ],
    argument: "codes",
    help: "exit codes that mean success",
    isSetting: true,
    default: [0],
  },
  answer: {
    type: "string",
    read: (given) => patternIn(given, "--answer takes a JavaScript pattern"),
    argument: "pattern",
    help: "what a program must print to have succeeded; answers that differ are reported",
    isSetting: true,
  },
  check: {
    type: "string",
    read: (given) => entryIn(given),
    argument: "command",
    help: "judges each success, given {instance}, {output}, {exit_code} and {scratch}; any exit but 0 makes it wrong",
    isSetting: true,
  },
  anytime: {
    type: "boolean",
    read: (given) => given.boolean(),
    help: "a program that is stopped at the cutoff counts with its last value",
    isSetting: true,
    default: false,
  },
  seed: { type: "number", read: (given) => given.number(NUMBERS.seed), isSetting: true, default: 1 },
  depends: {
    type: "strings",
    read: pathsIn,
    argument: "path",
    help: "a file or folder that the runs depend on; they are made again if it changes",
    only: "run",
  },
  rerun: {
    type: "strings",
    read: (given) => given.items().map((item) => item.text()),
    argument: "what",
    help: "make again the runs that have this status, or whose algorithm matches this pattern",
    only: "run",
  },
  fresh: {
    type: "boolean",
    read: (given) => given.boolean(),
    help: "forget the earlier runs in --out",
    only: "run",
  },
  schedule: { type: "schedule", read: scheduleIn, only: "solve" },
} as const satisfies Record<string, Declaration>;

type Options = typeof OPTIONS;
export type OptionKey = keyof Options;
type ValueOf<Key extends OptionKey> = ReturnType<Options[Key]["read"]>;
type KeysWith<Fields> = { [Key in OptionKey]: Options[Key] extends Fields ? Key : never }[OptionKey];

/** The options that the library takes, less those that only the other command takes. */
export type OptionsWithout<Command> = {
  readonly [Key in Exclude<
    OptionKey,
    KeysWith<{ only: Command }> | "instances"
  >]?: Inputs[Options[Key]["type"]];
};

/** What holds for every run. `value` is `batch` if there are only batches, and `check` is the text of the command. */
export type Settings = {
  readonly [Key in Exclude<KeysWith<{ isSetting: true }>, "check">]?: ValueOf<Key>;
} & { readonly [Key in KeysWith<{ default: unknown }> | "value" | "minimise"]: ValueOf<Key> } & {
  readonly check?: string;
};

export const DECLARATIONS = Object.entries(OPTIONS) as [OptionKey, Declaration][];

/** Spells `okExit` as `ok-exit`, or with another mark. */
export const spelt = (key: string, mark = "-"): string =>
  key.replace(/[A-Z]/g, (letter) => mark + letter.toLowerCase());

/** The settings by the names that run.json has for them. The seed has its own place there. */
export function recordedSettings(settings: Settings): Record<string, unknown> {
  return Object.fromEntries(
    DECLARATIONS.filter(([key, { isSetting }]) => isSetting && key !== "seed").map(([key, declared]) => [
      spelt(key, "_"),
      settings[key as keyof Settings] ?? declared.default ?? null,
    ]),
  );
}

/** The types that `checkOptions` lets through for each of ours. `read` then looks closer. */
const CHECKED_AS = {
  numbers: ["number", "array"],
  strings: ["string", "strings"],
  commands: ["object", "array"],
  grid: "object",
  schedule: "array",
} as const;

/** Checks the options of a library function, and parts those that describe the experiment from the others. */
export function fromLibrary<Options extends object, Key extends keyof Options & string>(
  options: Options,
  command: "run" | "solve",
  otherTypes: OptionTypes<Pick<Options, Key>> & Record<Key, unknown>,
): { given: Given; rest: Pick<Options, Key> } {
  const [types, advice]: Record<string, string>[] = [{}, {}];
  for (const [key, { type, only = command }] of DECLARATIONS) {
    if (only !== command) advice[key] = `it is for ${only}`;
    else if (key !== "maximise") types[key] = Object(CHECKED_AS)[type] ?? type;
  }
  const all: Record<string, unknown> = checkOptions<object>(
    options,
    { ...types, ...otherTypes },
    advice,
  ) as Record<string, unknown>;
  const described = Object.entries(all).filter(([key]) => key in types);
  return { given: new Given(Object.fromEntries(described), process.cwd()), rest: all as Pick<Options, Key> };
}

/** What the user has said, in order. Later sources add to the lists of earlier ones, and override the rest. */
export class Description {
  private readonly stated: { key: OptionKey; value: unknown; given: Given }[] = [];

  /** Each source is a map of options. */
  constructor(...sources: Given[]) {
    for (const source of sources) this.add(source);
  }

  all<Key extends OptionKey>(...keys: Key[]): ValueOf<Key>[] {
    return this.stated.flatMap(({ key, value }) =>
      keys.includes(key as Key) ? [value as ValueOf<Key>] : [],
    );
  }

  last<Key extends OptionKey>(...keys: Key[]): ValueOf<Key> | undefined {
    return this.all(...keys).at(-1);
  }

  /** Where an option was last given, if that was in a file. */
  placeOf(...keys: OptionKey[]): Place | undefined {
    return this.stated.findLast(({ key }) => keys.includes(key))?.given.place;
  }

  private add(source: Given): void {
    const entries = source.entries();
    const [version, folder] = ["version", "folder"].map((key) => entries.find(({ name }) => name === key));
    if (version && version.text() !== String(PORTFOLIO_VERSION)) {
      version.fail(
        `its version is ${version.text()}, and this release reads ${PORTFOLIO_VERSION}; upgrade ensemble-bpp`,
      );
    }
    const home = folder ? folderIn(folder) : source.folder;
    const directions = new Set<unknown>();
    for (const entry of entries.filter((each) => each !== version && each !== folder)) {
      const [key, { read, flag }] = declarationOf(entry);
      const given = entry.with({ folder: home, name: entry.place ? entry.name : `--${flag ?? spelt(key)}` });
      if (given.value === null || given.value === "") given.fail(`${given.name} is empty`);
      const value = read(given);
      if (key.endsWith("imise") && directions.add(value).size > 1)
        given.fail("give minimise or maximise, not both");
      this.stated.push({ key, value, given });
    }
  }
}

function declarationOf(given: Given): [OptionKey, Declaration] {
  const found = DECLARATIONS.find(([key, { aliases = [], flag }]) =>
    [key, spelt(key), spelt(key, "_"), flag, ...aliases].includes(given.name),
  );
  const keys = (): string => DECLARATIONS.map(([key]) => spelt(key)).join(", ");
  return found ?? given.fail(`unknown key "${given.name}"; the keys are ${keys()}, folder, version`);
}

function folderIn(given: Given): string {
  const folder = locate(given.folder, given.text());
  return statsOf(folder)?.isDirectory() ? folder : given.fail(`there is no folder ${folder}`);
}

function pathsIn(given: Given): UserPath[] {
  return given.items().map((item) => ({ path: item.text(), folder: item.folder, place: item.place }));
}

/** A line that leads nowhere from the current folder is taken from the folder of the list. */
function listedPathsIn(given: Given): UserPath[] {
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
function entryIn(given: Given, name?: string): Entry {
  const isLong = given.isMap && given.entries().some((field) => field.value !== null);
  const { command, folder, depends } = isLong
    ? given.fields("command", "folder", "depends")
    : { command: given };
  return {
    name,
    command: command?.text() ?? given.fail(`${given.name} has no command`),
    folder: folder ? folderIn(folder) : given.folder,
    depends: depends ? pathsIn(depends) : [],
    given,
  };
}

function gridIn(given: Given): [key: string, values: string[]][] {
  const entries = given.entries("KEY=A,B,C");
  return entries.map((entry, at) => {
    const { name } = entry;
    const values = entry.parts().map((part) => part.text());
    if (!given.place && entries.findIndex((other) => other.name === name) < at)
      entry.fail(`--vary names ${name} twice; list all its values in one`);
    if (values.length === 0) entry.fail(`--vary gives ${name} no values`);
    if (new Set(values).size < values.length) entry.fail(`--vary gives ${name} the same value twice`);
    return [name, values];
  });
}

function patternIn(given: Given, expected: string): string {
  try {
    new RegExp(given.text());
  } catch (error) {
    given.fail(`${expected}. ${messageOf(error)}`);
  }
  return given.text();
}

function valueSourceIn(given: Given): string {
  const text = patternIn(given, "--value takes time, cpu, last or a JavaScript pattern");
  // With an empty alternative a pattern matches the empty text, and the match has an entry for each group.
  if (["time", "cpu", "last"].includes(text) || new RegExp(`${text}|`).exec("")?.length !== 1) return text;
  const cure = "put the number in brackets, as in 'cost: (\\S+)', or give time, cpu or last";
  return given.fail(`the pattern "${text}" of --value has no group; ${cure}`);
}

function scheduleIn(given: Given): (Slice & { readonly given: Given })[][] {
  return given.items().map((core) => {
    if (!Array.isArray(core.value))
      core.fail("a schedule is a list of cores, and each core is a list of slices");
    return core.items().map((slice) => {
      const { algorithm, seconds } = slice.fields("algorithm", "seconds");
      if (!algorithm || !seconds) return slice.fail("a slice needs both algorithm and seconds");
      return { algorithm: algorithm.text(), seconds: seconds.number(NUMBERS.cutoff), given: slice };
    });
  });
}
