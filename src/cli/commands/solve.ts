import type { Command } from "commander";
import { PORTFOLIO_FILE, PROGRAM_OPTIONS } from "../../runs/options.js";
import { type Solution, solveInstance } from "../../runs/solve.js";
import { diagnosisPrinter } from "../diagnoses.js";
import { interruptible } from "../interrupt.js";
import { addDeclared, type CommonOptions, completeCommand, typedOptions } from "../options.js";
import { finish, printable, warn, write } from "../print.js";

interface Options extends CommonOptions {
  readonly portfolio?: string;
}

export function define(command: Command): void {
  command
    .argument("<instance>", "a file, or - for standard input")
    .option("--portfolio <file>", `the members and their schedule (default: ${PORTFOLIO_FILE} in --out)`);
  completeCommand(addDeclared(command, PROGRAM_OPTIONS), {
    examples: [
      "solve new.cnf",
      "solve new.cnf --portfolio portfolio.yaml --cutoff 60",
      "solve new.smt2 --answer '^(sat|unsat)$' \\\n    --algorithm 'z3=z3 {instance}' --algorithm 'cvc5=cvc5 {instance}'",
    ],
    main: ["--portfolio", "--algorithm", "--cutoff", "--answer", "--ok-exit"],
  }).action(solve);
}

async function solve(instance: string, options: Options, command: Command): Promise<void> {
  const diagnosed = options.quiet ? () => {} : diagnosisPrinter();
  const { solution, output, errors } = await interruptible((signal) =>
    solveInstance(instance, typedOptions(command), { ...options, warn, diagnosed, signal }),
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

function describeSolution({ winner, seconds, runs }: Solution): string {
  const failures = runs
    .filter(({ status }) => status !== "ok")
    .map(({ algorithm, status }) => `${algorithm}: ${status}`);
  const outcome = winner === null ? "No member succeeded in" : `${winner} won after`;
  return `${outcome} ${seconds} s${failures.length > 0 ? ` (${failures.join(", ")})` : ""}.`;
}
