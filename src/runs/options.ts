// The options that describe an experiment. The flag, the YAML key, the library's option and the entry in run.json
// all follow from one declaration: `okExit` is `--ok-exit`, `ok-exit`, `okExit` and `ok_exit`.
import {
  type Domain,
  lists,
  manifestEntries,
  numbers,
  ON_OR_OFF,
  type OptionsOf,
  PATHS,
  SEED,
  wholeNumbers,
} from "../core/declared-options.js";
import type { TypeName } from "../core/options.js";

export const PORTFOLIO_FILE = "portfolio.yaml";
export const PORTFOLIO_VERSION = 1;

/** Node's timers reach a little further than this, to 24 days. */
const LONGEST_CUTOFF = 2_000_000;

export const SECONDS = numbers(
  `seconds above 0, up to ${LONGEST_CUTOFF}`,
  (n) => n > 0 && n <= LONGEST_CUTOFF,
);

/** Regular expressions, given as text. */
function patterns(expected: string, isAllowed = (_: string): boolean => true): Domain<string> {
  function accept(text: unknown): string | undefined {
    try {
      return new RegExp(String(text)) && isAllowed(String(text)) ? String(text) : undefined;
    } catch {
      return undefined;
    }
  }
  return { types: ["string"], expected, fromText: String, accept };
}

/** With an empty alternative a pattern matches the empty text, and the match has an entry for each group. */
const hasGroup = (pattern: string): boolean => new RegExp(`${pattern}|`).exec("")?.length !== 1;

/** A value with parts. `experimentOf` checks those one by one, so that it can name the line of a faulty one. */
function compound<RunValue>(...types: TypeName[]): Domain<RunValue> {
  return { types, expected: "", fromText: String, accept: (value) => value as RunValue };
}

const TEXT_OR_LIST = compound<string | readonly string[]>("string", "strings");

type CommandInput = string | { command: string; folder?: string; depends?: string | readonly string[] };

/** What holds for every run, in the order of run.json. */
export const SETTINGS = {
  value: {
    argument: "<source>",
    help: "the result: time (default), cpu, last (the last number printed), or a pattern with a group",
    takes: patterns(
      "time, cpu, last, or a JavaScript pattern with the number in a group, such as 'cost: (\\S+)'",
      (text) => ["time", "cpu", "last"].includes(text) || hasGroup(text),
    ),
  },
  minimise: { help: "lower values are better", takes: ON_OR_OFF, aliases: ["minimize"] },
  cutoff: { argument: "<seconds>", help: "the wall-clock time that a program may take", takes: SECONDS },
  memory: {
    argument: "<mb>",
    help: "the memory that a program's processes may hold",
    takes: numbers("a number of megabytes, 1 or more", (n) => n >= 1),
  },
  repeats: {
    argument: "<n>",
    help: "runs of each, with seeds counted from --seed",
    takes: wholeNumbers(1, 1_000_000),
    default: 1,
  },
  okExit: {
    argument: "<codes>",
    help: "exit codes that mean success, such as 10,20",
    takes: lists(wholeNumbers(0, 255)),
    isRepeated: true,
    default: [0],
  },
  answer: {
    argument: "<pattern>",
    help: "what a program must print to have succeeded",
    takes: patterns("a JavaScript pattern"),
  },
  check: {
    argument: "<command>",
    help: "judges each success, given {instance}, {output}, {exit_code} and {scratch}; any exit but 0 makes it wrong",
    takes: compound<CommandInput>("string", "object"),
  },
  anytime: {
    help: "a program that is stopped at the cutoff counts with its last value",
    takes: ON_OR_OFF,
    default: false,
  },
} as const;

const { repeats, ...SETTINGS_OF_ONE_RUN } = SETTINGS;

/** What `run` and `solve` both take. */
export const PROGRAM_OPTIONS = {
  algorithms: {
    flag: "algorithm",
    argument: "<name=command>",
    help: "a program, started without a shell, with {instance}, {dir}, {stem}, {seed}, {cutoff} and {scratch} filled in",
    takes: compound<Readonly<Record<string, CommandInput>>>("object", "array"),
    isRepeated: true,
  },
  vary: {
    argument: "<key=a,b,c>",
    help: "one algorithm for each value of {key} in a name and command",
    takes: compound<Readonly<Record<string, readonly (string | number)[]>>>("object"),
    isRepeated: true,
  },
  ...SETTINGS_OF_ONE_RUN,
  maximise: { help: "higher values are better", takes: ON_OR_OFF, aliases: ["maximize"] },
} as const;

export const RUN_OPTIONS = {
  ...PROGRAM_OPTIONS,
  repeats,
  batch: {
    argument: "<command>",
    help: "one process that prints a line NAME VALUE for each of many algorithms",
    takes: TEXT_OR_LIST,
    isRepeated: true,
    aliases: ["batches"],
  },
  instancesFrom: {
    argument: "<file>",
    help: "a file with an instance's path on each line; - is standard input",
    takes: PATHS,
  },
  depends: {
    argument: "<path>",
    help: "a file or folder that the runs depend on; they are made again if it changes",
    takes: TEXT_OR_LIST,
    isRepeated: true,
  },
  rerun: {
    argument: "<what>",
    help: "make again the runs that have this status, or whose algorithm matches this pattern",
    takes: TEXT_OR_LIST,
    isRepeated: true,
  },
  fresh: { help: "forget the earlier runs in --out", takes: ON_OR_OFF },
} as const;

/** The keys of an experiment file. `instances`, `seed` and `schedule` have no flag of their own. */
export const EXPERIMENT_KEYS = {
  instances: { help: "files, folders or glob patterns", takes: TEXT_OR_LIST, aliases: ["paths"] },
  ...RUN_OPTIONS,
  seed: SEED,
  schedule: {
    help: "for each core, its algorithms in order and the seconds that each gets",
    takes: compound<readonly (readonly { algorithm: string; seconds: number }[])[]>("array"),
  },
} as const;

type GivenSettings = OptionsOf<typeof SETTINGS>;

/** `value` is `batch` if there are only batches, and `check` is the text of the command. */
export interface RunSettings
  extends Pick<GivenSettings, "cutoff" | "memory" | "answer">,
    Required<Pick<GivenSettings, "value" | "minimise" | "repeats" | "okExit" | "anytime">> {
  readonly seed: number;
  readonly check?: string;
}

/** The settings by the names that run.json has for them. An older release's shard lacks some. */
export function recordedSettings(settings: Partial<RunSettings>): Record<string, unknown> {
  const values = Object.entries(SETTINGS).map(([name, declared]) => [
    name,
    Reflect.get(settings, name) ?? Reflect.get(declared, "default") ?? null,
  ]);
  return manifestEntries(Object.fromEntries(values), SETTINGS);
}
