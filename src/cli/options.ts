import { type Command, InvalidArgumentError, Option } from "commander";
import {
  type Declarations,
  type Domain,
  SEED,
  spelt,
  THREADS,
  wholeNumbers,
} from "../core/declared-options.js";

/** The options that every command takes. */
export interface CommonOptions {
  readonly out: string;
  readonly seed: number;
  readonly threads: number;
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly offline?: boolean;
}

/** What a command's help starts with. */
interface HelpOpening {
  readonly examples: readonly string[];
  /** The flags of the few options that most people need. */
  readonly main: readonly string[];
}

/** Adds the common options after the command's own, and puts the examples and main options first in its help. */
export function completeCommand(command: Command, { examples, main }: HelpOpening): Command {
  command.optionsGroup("Common options:").option("--out <dir>", "where files go", "results");
  addDeclared(command, { seed: SEED, threads: { ...THREADS, takes: wholeNumbers(1, 1024) } })
    .option("--json", "print one JSON document and nothing else")
    .option("--quiet", "show no progress")
    .option("--offline", "never use the network")
    .helpOption("-h, --help", "show this help");

  const options = command.options as Option[];
  const first = main.flatMap((flag) => options.filter(({ long }) => long === flag));
  for (const option of first) option.helpGroup("Main options:");
  options.splice(0, options.length, ...new Set([...first, ...options]));
  return addExamples(command, examples);
}

export function addExamples(command: Command, examples: readonly string[]): Command {
  const description = command.description();
  const lines = examples.map((example) => `  ensemble-bpp ${example}`);
  return command.summary(description).description([description, "", "Examples:", ...lines].join("\n"));
}

/** Gives the command a flag for each declared option. */
export function addDeclared(command: Command, declared: Declarations): Command {
  for (const [name, declaration] of Object.entries(declared)) {
    const { argument, help, takes, default: usual, flag = spelt(name), isRepeated } = declaration;
    const parse = parserOf(takes);
    const option = argument
      ? new Option(`--${flag} ${argument}`, isRepeated ? `${help} (may be repeated)` : help).argParser(
          (text, earlier) => (isRepeated && earlier !== usual ? [earlier, parse(text)].flat() : parse(text)),
        )
      : new Option(`--${flag}`, help);
    command.addOption(option.default(usual, String(usual)).conflicts([...(declaration.conflicts ?? [])]));
    for (const alias of argument ? [] : (declaration.aliases ?? []))
      command.addOption(new Option(`--${alias}`).implies({ [name]: true }).hideHelp());
  }
  return command;
}

/** The options that were typed, without those that only have their defaults. */
export function typedOptions(command: Command): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(command.opts()).filter(([name]) => command.getOptionValueSource(name) !== "default"),
  );
}

function parserOf<Value>({ fromText, accept, expected }: Domain<Value>): (text: string) => Value {
  return (text) => {
    const value = accept(fromText(text));
    if (value === undefined) throw new InvalidArgumentError(`Expected ${expected}.`);
    return value;
  };
}
