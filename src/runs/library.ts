// `run` and `solve` as functions of the library. They load their code when called, since it would double the time
// that every other program takes to import the library.
import { type OptionsOf, resolveOptions, THREADS } from "../core/declared-options.js";
import { checkOptions, type OptionTypes, warnerOf } from "../core/options.js";
import type { Progress, Warn } from "../core/progress.js";
import type { Diagnosis } from "./diagnosis.js";
import { EXPERIMENT_KEYS, PROGRAM_OPTIONS, RUN_OPTIONS } from "./options.js";
import type { RunReport } from "./run.js";
import type { Solution } from "./solve.js";

const { seed, schedule } = EXPERIMENT_KEYS;
const DECLARED = {
  run: { ...RUN_OPTIONS, seed, threads: THREADS },
  solve: { ...PROGRAM_OPTIONS, seed, schedule },
};

interface SharedOptions {
  /** The folder that `run` writes, and where `solve` looks for portfolio.yaml. The default is `results`. */
  readonly out?: string;
  readonly signal?: AbortSignal;
  readonly warn?: Warn;
}

export interface RunOptions extends OptionsOf<typeof DECLARED.run>, SharedOptions {
  /** A YAML file. The other options add to its instances and algorithms, and override the rest. */
  readonly experiment?: string;
  readonly progress?: Progress;
}

/** Runs programs on instances, which are files, folders or glob patterns. Saved runs in `out` are used again. */
export async function run(instances: string | readonly string[], given?: RunOptions): Promise<RunReport> {
  const options = checked(given, "run", { experiment: "string", progress: "function" });
  const { Description } = await import("./description.js");
  const { experimentOf } = await import("./experiment.js");
  const { reportOf, runExperiment } = await import("./run.js");
  const experiment = experimentOf(new Description(options.experiment, { ...options, instances }));
  return reportOf(await runExperiment(experiment, resolveOptions(options, { threads: THREADS })));
}

export interface SolveOptions extends OptionsOf<typeof DECLARED.solve>, SharedOptions {
  /** A YAML file. With no `algorithms` either, it is portfolio.yaml in `out`. The other options override it. */
  readonly portfolio?: string;
}

/** Runs a portfolio on the instance in a file. `output` is all that the winner printed on standard output. */
export async function solve(instance: string, given?: SolveOptions): Promise<Solution & { output: string }> {
  const options = checked(given, "solve", { portfolio: "string" });
  const { solveInstance } = await import("./solve.js");
  const { solution, output } = await solveInstance(instance, options, options);
  return { ...solution, output: Buffer.concat([...output]).toString() };
}

function checked<Options extends SharedOptions>(
  given: Options | undefined,
  command: keyof typeof DECLARED,
  others: OptionTypes,
) {
  const warn = warnerOf(given);
  // `maximise` is left out because `checkOptions` turns it into `minimise`.
  const { maximise, ...declared } = DECLARED[command];
  const other = command === "run" ? "solve" : "run";
  const unknown = [...Object.keys(DECLARED[other]), "experiment", "portfolio"].filter(
    (name) => !(name in DECLARED[command]),
  );
  const advice = Object.fromEntries(unknown.map((name) => [name, `it is for ${other}`]));
  const options = checkOptions(given, { ...declared, ...others, out: "string", signal: "object" }, advice);
  const diagnosed = ({ headline, cure }: Diagnosis): void => warn(`${headline}. ${cure}`);
  return { ...options, out: options.out ?? "results", warn, diagnosed };
}
