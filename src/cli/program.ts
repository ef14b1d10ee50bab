import { Command, CommanderError } from "commander";
import { InputError, messageOf, withoutPasswords } from "../core/errors.js";
import { VERSION } from "../core/package.js";
import { jsonPieces } from "../io/json.js";
import { wasInterrupted } from "./interrupt.js";
import { addExamples } from "./options.js";
import { print, printable } from "./print.js";

/** A line for the list of commands, and the module that defines the rest. */
type Entry = readonly [
  summary: string,
  load: () => Promise<{ define(command: Command): void }>,
  alias?: string,
];

/** The commands, under the headings that `--help` gives them. */
const COMMANDS: Record<string, Record<string, Entry>> = {
  "Replicate the paper:": {
    evaluate: ["run every heuristic on every instance", () => import("./commands/evaluate.js")],
    construct: ["build ensembles by diversity (section 7)", () => import("./commands/construct.js")],
    compare: ["set random ensembles against elite (section 6)", () => import("./commands/compare.js")],
    analyse: ["show wins and contributions (section 5)", () => import("./commands/analyse.js"), "analyze"],
    reproduce: ["run the whole paper and judge its claims", () => import("./commands/reproduce.js")],
    evolve: ["evolve heuristics that complement each other", () => import("./commands/evolve.js")],
    data: ["fetch the instances, or generate stand-ins", () => import("./commands/data.js")],
  },
  "Choose a portfolio:": {
    run: ["run your own programs on your own instances", () => import("./commands/run.js")],
    select: ["find the best ensemble in a table of results", () => import("./commands/select.js")],
    solve: ["run the chosen portfolio on one instance", () => import("./commands/solve.js")],
  },
  "Pack:": {
    pack: ["pack your own items", () => import("./commands/pack.js")],
  },
  "Share the work among machines:": {
    merge: ["join the shards of evaluate or run", () => import("./commands/merge.js")],
    worker: ["take work from a Redis queue", () => import("./commands/worker.js")],
  },
};

/** Runs the command that the arguments name, and sets the exit status. */
export async function runProgram(args: readonly string[]): Promise<void> {
  try {
    await (await programFor(args)).parseAsync(args, { from: "user" });
  } catch (error) {
    report(error);
    if (!(error instanceof InputError) || error.file === undefined) return;
    const { message, questions } = error;
    if (args.includes("--json")) print(jsonPieces({ error: withoutPasswords(message), questions }));
    const answered = questions.length > 0 && (await (await import("./refusal.js")).followUp(error, args));
    if (!answered) return;
    process.exitCode = 0;
    await runProgram(answered);
  }
}

async function programFor(args: readonly string[]): Promise<Command> {
  const program = new Command("ensemble-bpp")
    .description("Ensembles of heuristics and solvers, after Hart and Sim (2018).")
    .version(VERSION)
    .configureOutput({
      writeOut: (text) => print([text]),
      outputError: (message, write) => write(withoutPasswords(message).replace(/.+/g, printable)),
    })
    .exitOverride();
  addExamples(program, ["evaluate", "construct --metric disagree"]);

  const named = args.find((word) => word !== "help" && !word.startsWith("-")) ?? "";
  for (const [heading, entries] of Object.entries(COMMANDS)) {
    program.commandsGroup(heading);
    for (const [name, [summary, load, alias]] of Object.entries(entries)) {
      const command = program.command(name).description(summary);
      if (alias) command.alias(alias);
      // Loading only the command that is named keeps the start quick.
      if (named === name || named === alias) (await load()).define(command.optionsGroup("More options:"));
    }
  }
  return program.commandsGroup("Help:").helpCommand(true);
}

/** The one place where errors are printed. */
function report(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2; // Commander has printed it.
  } else if (wasInterrupted()) {
    console.error("Interrupted.");
  } else {
    console.error(`error: ${printable(withoutPasswords(messageOf(error)))}`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  }
}
