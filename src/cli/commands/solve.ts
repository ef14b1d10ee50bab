import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import { InputError } from "../../core/errors.js";
import { Description, PORTFOLIO_FILE } from "../../runs/options.js";
import { type Solution, solveWith } from "../../runs/solve.js";
import { addExperimentOptions, typedOptions } from "../experiment-options.js";
import { interruptible } from "../interrupt.js";
import { addCommonOptions, addExamples, type CommonOptions, listFirst } from "../options.js";
import { finish, printable, warn, write } from "../print.js";

interface Options extends CommonOptions {
  readonly portfolio?: string;
  readonly algorithm?: readonly string[];
}

export function define(command: Command): void {
  command
    .argument("<instance>", "a file, or - for standard input")
    .optionsGroup("More options:")
    .option("--portfolio <file>", `the members and their schedule (default: ${PORTFOLIO_FILE} in --out)`);
  addCommonOptions(addExperimentOptions(command)).action(solve);
  listFirst(command, "--portfolio", "--algorithm", "--cutoff", "--answer", "--ok-exit");
  addExamples(
    command,
    "solve new.cnf",
    "solve new.cnf --ok-exit 10,20 --algorithm 'a=cadical {instance}' --algorithm 'b=picosat {instance}'",
  );
}

async function solve(instance: string, options: Options, command: Command): Promise<void> {
  const file = options.portfolio ?? (options.algorithm ? undefined : usualPortfolio(options.out));
  const earlier =
    file === undefined ? [] : [(await import("../../runs/experiment-file.js")).readExperimentFile(file)];
  const description = new Description(...earlier, typedOptions(command));
  const { solution, output, errors } = await interruptible((signal) =>
    solveWith(description, instance, { warn, signal }),
  );
  process.exitCode = solution.exit_code;
  write(errors, 2);
  if (options.json)
    return finish(options, {
      summary: [],
      json: { ...solution, output: Buffer.concat([...output]).toString() },
    });
  for (const piece of output) if (!write(piece)) break;
  if (!options.quiet) write(`${printable(describeSolution(solution))}\n`, 2);
}

function usualPortfolio(out: string): string {
  const file = join(out, PORTFOLIO_FILE);
  if (existsSync(file)) return file;
  throw new InputError("no such file; `select` writes it after `run`, or give --portfolio or --algorithm", {
    file,
  });
}

function describeSolution({ winner, seconds, runs }: Solution): string {
  const failures = runs
    .filter(({ status }) => status !== "ok")
    .map(({ algorithm, status }) => `${algorithm}: ${status}`);
  const outcome = winner === null ? "No member succeeded in" : `${winner} won after`;
  return `${outcome} ${seconds} s${failures.length > 0 ? ` (${failures.join(", ")})` : ""}.`;
}
