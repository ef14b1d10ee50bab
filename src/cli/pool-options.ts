import { type Command, Option } from "commander";
import { PAPER_POOL, POOL_NAMES, type PoolOptions } from "../packing/pool.js";
import { READINGS } from "../packing/readings.js";
import { RULE_NAMES } from "../packing/rules.js";
import { listOf, numberThat, oneOf, wholeNumber } from "./options.js";

/** The options that choose a pool. Once parsed, they are a `PoolOptions`. */
export function addPoolOptions(command: Command): Command {
  const aboveZero = numberThat((value) => value > 0, "a number above 0");
  command.optionsGroup("The pool:");
  command.option(
    "--pool <name>",
    `${POOL_NAMES.join(", ")}, or a heuristics.json from evolve`,
    PAPER_POOL.pool,
  );
  command.addOption(
    command
      .createOption("--rules <list>", RULE_NAMES.join(", "))
      .argParser(parseRules)
      .default(PAPER_POOL.rules, "the paper's nine"),
  );
  return command
    .option("--length <n>", "rules in a heuristic", wholeNumber(1), PAPER_POOL.length)
    .option("--exponent <k>", "power of each bin's fill in the fitness", aboveZero, PAPER_POOL.exponent)
    .addOption(readingOption());
}

export function readingOption(): Option {
  return new Option("--reading <name>", READINGS.join(", "))
    .argParser(oneOf(READINGS))
    .default(PAPER_POOL.reading);
}

/** The pool keeps the paper's order of rules, whatever order they were typed in. */
function parseRules(text: string): PoolOptions["rules"] {
  const typed = listOf(oneOf(RULE_NAMES))(text);
  return RULE_NAMES.filter((rule) => typed.includes(rule));
}
