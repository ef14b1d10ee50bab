import { availableParallelism } from "node:os";
import { type Command, InvalidArgumentError, type Option } from "commander";

type Parser<Value> = (text: string) => Value;

/** The options that every command takes. */
export interface CommonOptions {
  readonly out: string;
  readonly seed: number;
  readonly threads: number;
  readonly json?: boolean;
  readonly quiet?: boolean;
  readonly offline?: boolean;
}

export function addCommonOptions(command: Command): Command {
  return command
    .optionsGroup("Common options:")
    .option("--out <dir>", "where files go", "results")
    .option("--seed <n>", "seed of every random draw", wholeNumber(0), 1)
    .option("--threads <n>", "threads to use", wholeNumber(1, 1024), availableParallelism())
    .option("--json", "print one JSON document and nothing else")
    .option("--quiet", "show no progress")
    .option("--offline", "never use the network");
}

/** Puts examples at the top of the command's help, under its description. */
export function addExamples(command: Command, ...examples: string[]): Command {
  const description = command.description();
  const lines = examples.map((example) => `  ensemble-bpp ${example}`);
  return command
    .summary(command.summary() || description)
    .description([description, "", "Examples:", ...lines].join("\n"));
}

/** Moves the few options that most people need to the top of the command's help. */
export function listFirst(command: Command, ...flags: string[]): Command {
  const options = command.options as Option[];
  const first = flags.flatMap((flag) => options.filter(({ long }) => long === flag));
  for (const option of first) option.helpGroup("Main options:");
  options.splice(0, options.length, ...new Set([...first, ...options]));
  return command;
}

/** Takes a number that passes the test. `expected` finishes the sentence "Expected …". */
export function numberThat(test: (value: number) => boolean, expected: string): Parser<number> {
  return (text) => {
    const isNumber = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text));
    if (isNumber && test(Number(text))) return Number(text);
    throw new InvalidArgumentError(`Expected ${expected}.`);
  };
}

export function wholeNumber(least: number, most = Infinity): Parser<number> {
  const range = most === Infinity ? `of ${least} or more` : `from ${least} to ${most}`;
  return numberThat((n) => Number.isSafeInteger(n) && n >= least && n <= most, `a whole number ${range}`);
}

export function oneOf<Name extends string>(names: readonly Name[]): Parser<Name> {
  return (text) => {
    const name = names.find((candidate) => candidate === text);
    if (name === undefined) throw new InvalidArgumentError(`Expected one of ${names.join(", ")}.`);
    return name;
  };
}

/** Takes a comma list, and drops repeats. */
export function listOf<Value>(parse: Parser<Value>): Parser<Value[]> {
  return (text) => [...new Set(text.split(",").map((part) => parse(part.trim())))];
}
