import type { Command } from "commander";
import { type Experiment, experimentOf } from "../../runs/experiment.js";
import { Description } from "../../runs/options.js";
import { type ExecutionOptions, runExperiment } from "../../runs/run.js";
import { addClusterOptions, type ClusterOptions } from "../cluster-options.js";
import { addExperimentOptions, typedOptions } from "../experiment-options.js";
import { interruptible } from "../interrupt.js";
import { addCommonOptions, addExamples, type CommonOptions, listFirst } from "../options.js";
import { finish } from "../print.js";
import { withProgress } from "../progress.js";
import { describeRuns, diagnosisPrinter, warnOverBar } from "../runs.js";

interface Options extends CommonOptions, ClusterOptions {
  readonly experiment?: string;
}

export function define(command: Command): void {
  command
    .argument("[paths...]", "instance files, folders of them, or glob patterns")
    .optionsGroup("More options:")
    .option("--experiment <file>", "a YAML file whose keys are these options");
  addExperimentOptions(command).optionsGroup("Many machines:");
  addCommonOptions(addClusterOptions(command)).action(run);
  listFirst(
    command,
    "--algorithm",
    "--experiment",
    "--cutoff",
    "--value",
    "--minimise",
    "--maximise",
    "--answer",
    "--check",
  );
  addExamples(
    command,
    "run problems --cutoff 10 --algorithm 'mine=./solve {instance}'",
    "run problems --batch 'python3 pool.py {instance}' --minimise",
    "run --experiment experiment.yaml --rerun crash",
  );
}

async function run(paths: string[], options: Options, command: Command): Promise<void> {
  const file = options.experiment;
  const earlier =
    file === undefined ? [] : [(await import("../../runs/experiment-file.js")).readExperimentFile(file)];
  const experiment = experimentOf(new Description(...earlier, typedOptions(command, paths)));
  const remote = options.redis === undefined ? undefined : await queueAt(options.redis, experiment, options);
  const result = await interruptible((signal) =>
    withProgress(options, "Running", (progress) =>
      runExperiment(experiment, {
        ...options,
        remote,
        signal,
        progress,
        warn: warnOverBar,
        diagnosed: diagnosisPrinter(),
      }),
    ).catch((error) => {
      if (signal.aborted) warnOverBar("the finished runs are saved; run again without --fresh to go on");
      throw error;
    }),
  );
  finish(options, describeRuns(result, options.out, options.shard));
}

async function queueAt(
  url: string,
  experiment: Experiment,
  options: Options,
): Promise<ExecutionOptions["remote"]> {
  const address = (await import("../redis-option.js")).redisAddress(url, options);
  return (await import("../../runs/jobs.js")).onWorkers(address, experiment, warnOverBar);
}
