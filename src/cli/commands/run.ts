import type { Command } from "commander";
import { Description } from "../../runs/description.js";
import { experimentOf } from "../../runs/experiment.js";
import { onWorkers } from "../../runs/jobs.js";
import { RUN_OPTIONS } from "../../runs/options.js";
import { runExperiment } from "../../runs/run.js";
import { addClusterOptions, type ClusterOptions, redisAddress } from "../cluster-options.js";
import { diagnosisPrinter } from "../diagnoses.js";
import { interruptible } from "../interrupt.js";
import { addDeclared, type CommonOptions, completeCommand, typedOptions } from "../options.js";
import { finish, warn } from "../print.js";
import { withProgress } from "../progress.js";
import { describeRuns } from "../runs.js";

interface Options extends CommonOptions, ClusterOptions {
  readonly experiment?: string;
}

export function define(command: Command): void {
  command
    .argument("[paths...]", "instance files, folders of them, or glob patterns")
    .option("--experiment <file>", "a YAML file whose keys are these options");
  addDeclared(command, RUN_OPTIONS).optionsGroup("Many machines:");
  completeCommand(addClusterOptions(command), {
    examples: [
      "run problems --cutoff 10 --algorithm 'mine=./solve {instance}'",
      "run problems --batch 'python3 pool.py {instance}' --minimise",
      "run --experiment experiment.yaml --rerun crash",
    ],
    main: [
      "--algorithm",
      "--experiment",
      "--cutoff",
      "--value",
      "--minimise",
      "--maximise",
      "--answer",
      "--check",
    ],
  }).action(run);
}

async function run(instances: string[], options: Options, command: Command): Promise<void> {
  const experiment = experimentOf(
    new Description(options.experiment, { ...typedOptions(command), instances }),
  );
  const address = options.redis === undefined ? undefined : redisAddress(options.redis, options);
  const remote = address && onWorkers(address, experiment, warn);
  const result = await interruptible((signal) =>
    withProgress(options, "Running", (progress) =>
      runExperiment(experiment, {
        ...options,
        remote,
        signal,
        progress,
        warn,
        diagnosed: diagnosisPrinter(),
      }),
    ).catch((error) => {
      if (signal.aborted) warn("the finished runs are saved; to go on, run again without --fresh or --rerun");
      throw error;
    }),
  );
  finish(options, describeRuns(result, options.out, options.shard));
}
