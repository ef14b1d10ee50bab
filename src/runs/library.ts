// `run` and `solve` as functions of the library.
import { availableParallelism } from "node:os";
import { warnerOf } from "../core/options.js";
import type { Progress, Warn } from "../core/progress.js";
import { experimentOf } from "./experiment.js";
import { readExperimentFile } from "./experiment-file.js";
import { Description, fromLibrary, type OptionsWithout, PORTFOLIO_FILE } from "./options.js";
import { type RunReport, reportOf } from "./report.js";
import { runExperiment } from "./run.js";
import { type Solution, solveWith } from "./solve.js";

export interface RunOptions extends OptionsWithout<"solve"> {
  /** A YAML file. The other options add to its instances and algorithms, and override the rest. */
  readonly experiment?: string;
  /** The folder for runs.csv and the saved runs, which `readTable` then takes. The default is `results`. */
  readonly out?: string;
  /** How many programs run at once. The default is one for each core. */
  readonly threads?: number;
  readonly signal?: AbortSignal;
  readonly progress?: Progress;
  readonly warn?: Warn;
}

/** Runs programs on instances, which are files, folders or glob patterns. Saved runs in `out` are used again. */
export async function run(instances: string | readonly string[], options?: RunOptions): Promise<RunReport> {
  const warn = warnerOf(options);
  const { given, rest } = fromLibrary({ ...options, instances }, "run", {
    experiment: "string",
    out: "string",
    threads: "number",
    signal: "object",
    progress: "function",
  });
  const { experiment: file, out = "results", threads = availableParallelism(), signal, progress } = rest;
  const description = new Description(...(file === undefined ? [] : [readExperimentFile(file)]), given);
  const result = await runExperiment(experimentOf(description, warn), {
    out,
    threads: Math.max(1, Math.floor(threads)),
    signal,
    progress,
    warn,
    diagnosed: ({ headline, cure }) => warn(`${headline}. ${cure}`),
  });
  return reportOf(result);
}

export interface SolveOptions extends OptionsWithout<"run"> {
  /** A YAML file. With no `algorithms` either, it is results/portfolio.yaml. The other options override it. */
  readonly portfolio?: string;
  readonly signal?: AbortSignal;
  readonly warn?: Warn;
}

/** Runs a portfolio on the instance in a file. `output` is all that the winner printed on standard output. */
export async function solve(
  instance: string,
  options: SolveOptions = {},
): Promise<Solution & { output: string }> {
  const warn = warnerOf(options);
  const { given, rest } = fromLibrary(options, "solve", { portfolio: "string", signal: "object" });
  const file = rest.portfolio ?? (options?.algorithms ? undefined : `results/${PORTFOLIO_FILE}`);
  const description = new Description(...(file === undefined ? [] : [readExperimentFile(file)]), given);
  const { solution, output } = await solveWith(description, instance, {
    warn,
    ignored: warn,
    signal: rest.signal,
  });
  return { ...solution, output: Buffer.concat([...output]).toString() };
}
