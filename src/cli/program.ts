import { Command, CommanderError } from "commander";
import { InputError, messageOf, withoutPasswords } from "../core/errors.js";
import { VERSION } from "../core/package.js";
import { jsonPieces } from "../io/json.js";
import { wasInterrupted } from "./interrupt.js";
import { addExamples } from "./options.js";
import { print, printable } from "./print.js";

interface Entry {
  readonly name: string;
  readonly alias?: string;
  readonly summary: string;
  load(): Promise<{ define(command: Command): void }>;
}

/** The commands, under the headings that `--help` gives them. */
const COMMANDS: Record<string, readonly Entry[]> = {
  "Replicate the paper:": [
    {
      name: "evaluate",
      summary: "run every heuristic on every instance",
      load: () => import("./commands/evaluate.js"),
    },
    {
      name: "construct",
      summary: "build ensembles by diversity (section 7)",
      load: () => import("./commands/construct.js"),
    },
    {
      name: "compare",
      summary: "set random ensembles against elite (section 6)",
      load: () => import("./commands/compare.js"),
    },
    {
      name: "analyse",
      alias: "analyze",
      summary: "show wins and contributions (section 5)",
      load: () => import("./commands/analyse.js"),
    },
    {
      name: "reproduce",
      summary: "run the whole paper and judge its claims",
      load: () => import("./commands/reproduce.js"),
    },
    {
      name: "evolve",
      summary: "evolve heuristics that complement each other",
      load: () => import("./commands/evolve.js"),
    },
    {
      name: "data",
      summary: "fetch the instances, or generate stand-ins",
      load: () => import("./commands/data.js"),
    },
  ],
  "Choose a portfolio:": [
    {
      name: "run",
      summary: "run your own programs on your own instances",
      load: () => import("./commands/run.js"),
    },
    {
      name: "select",
      summary: "find the best ensemble in a table of results",
      load: () => import("./commands/select.js"),
    },
    {
      name: "solve",
      summary: "run the chosen portfolio on one instance",
      load: () => import("./commands/solve.js"),
    },
  ],
  "Pack:": [{ name: "pack", summary: "pack your own items", load: () => import("./commands/pack.js") }],
  "Share the work among machines:": [
    {
      name: "merge",
      summary: "join the shards of evaluate or run",
      load: () => import("./commands/merge.js"),
    },
    { name: "worker", summary: "take work from a Redis queue", load: () => import("./commands/worker.js") },
  ],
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
  addExamples(program, "evaluate", "construct --metric disagree");

  const named = args.find((word) => word !== "help" && !word.startsWith("-")) ?? "";
  for (const [heading, entries] of Object.entries(COMMANDS)) {
    program.commandsGroup(heading);
    for (const { name, alias, summary, load } of entries) {
      const command = program.command(name).description(summary);
      if (alias) command.alias(alias);
      // Loading only the command that is named keeps the start quick.
      if (named === name || named === alias) (await load()).define(command);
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
