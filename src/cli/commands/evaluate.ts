import type { Command } from "commander";
import type { Executor } from "../../engine/work.js";
import { EVALUATION } from "../../evaluation/plan.js";
import { prepareForEvaluation } from "../../evaluation/save.js";
import type { InstanceTask, ProblemTask } from "../../evaluation/tasks.js";
import { MATRIX_FORMATS } from "../../matrix/write.js";
import { type PoolOptions, poolNames, poolOptionsOf } from "../../packing/pool.js";
import { addClusterOptions, type ClusterOptions } from "../cluster-options.js";
import { type EvaluationFlags, evaluateToFolder } from "../evaluation.js";
import { addInstanceOptions, type InstanceOptions, loadInstances } from "../instance-source.js";
import { addCommonOptions, addExamples, listFirst, oneOf } from "../options.js";
import { addPoolOptions } from "../pool-options.js";
import { finish, warn } from "../print.js";

type Options = EvaluationFlags & InstanceOptions & PoolOptions & ClusterOptions;

export function define(command: Command): void {
  command.argument("[paths...]", "instance files, folders or archives; without any, --suite decides");
  addInstanceOptions(command).option(
    "--prove",
    "prove the optima that are not known, where that can be done",
  );
  addPoolOptions(command)
    .optionsGroup("Large runs:")
    .option(
      "--format <name>",
      `of the matrices: ${MATRIX_FORMATS.join(" or ")}`,
      oneOf(MATRIX_FORMATS),
      "csv",
    );
  addCommonOptions(addClusterOptions(command)).action(evaluate);
  listFirst(command, "--pool", "--suite", "--prove", "--out");
  addExamples(
    command,
    "evaluate",
    "evaluate my-instances/ --pool extended --prove",
    "evaluate --length 4 --format npy",
    "evaluate --suite paper --shard 1/4",
  );
}

async function evaluate(paths: string[], options: Options): Promise<void> {
  poolNames(poolOptionsOf(options, () => {})); // A faulty pool is refused before any instance is loaded.
  await prepareForEvaluation(options.out);
  const execute = options.redis === undefined ? undefined : await onWorkers(options.redis, options);
  finish(options, await evaluateToFolder(await loadInstances(paths, options), options, options, execute));
}

async function onWorkers(url: string, options: Options): Promise<Executor<InstanceTask>> {
  const { redisAddress } = await import("../redis-option.js");
  const { onQueue } = await import("../../engine/queue/coordinator.js");
  return onQueue(redisAddress(url, options), {
    kind: EVALUATION,
    // A job carries its instance, so workers need no shared disk.
    dataOf: ({ capacity, sizes, pool }): ProblemTask => ({ capacity, sizes, pool }),
    workerCommand: "ensemble-bpp worker",
    warn,
  });
}
