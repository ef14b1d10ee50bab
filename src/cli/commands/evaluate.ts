import type { Command } from "commander";
import type { Executor } from "../../engine/work.js";
import { EVALUATION } from "../../evaluation/plan.js";
import { prepareForEvaluation, SAVE_OPTIONS } from "../../evaluation/save.js";
import type { InstanceTask, ProblemTask } from "../../evaluation/tasks.js";
import { POOL_OPTIONS, type PoolOptions, poolNames, poolOptionsOf } from "../../packing/pool.js";
import { RULE_NAMES } from "../../packing/rules.js";
import { addClusterOptions, type ClusterOptions } from "../cluster-options.js";
import { type EvaluationFlags, evaluateToFolder } from "../evaluation.js";
import { addInstanceOptions, type InstanceOptions, loadInstances } from "../instance-source.js";
import { addCommonOptions, addDeclared, addExamples, listFirst } from "../options.js";
import { finish, warn } from "../print.js";

type Options = EvaluationFlags & InstanceOptions & PoolOptions & ClusterOptions;

export function define(command: Command): void {
  command.argument("[paths...]", "instance files, folders or archives; without any, --suite decides");
  addDeclared(addInstanceOptions(command), { prove: SAVE_OPTIONS.prove });
  addDeclared(command.optionsGroup("The pool:"), POOL_OPTIONS);
  addDeclared(command.optionsGroup("Large runs:"), { format: SAVE_OPTIONS.format });
  addCommonOptions(addClusterOptions(command)).action(runEvaluate);
  listFirst(command, "--pool", "--suite", "--prove", "--out");
  addExamples(
    command,
    "evaluate",
    "evaluate my-instances/ --pool extended --prove",
    "evaluate my-instances/ --pool results/heuristics.json",
    "evaluate --length 4 --format npy",
    "evaluate --suite paper --shard 1/4",
  );
}

async function runEvaluate(paths: string[], options: Options): Promise<void> {
  // The pool keeps the paper's order of rules, whatever order they were typed in.
  const pool = { ...options, rules: RULE_NAMES.filter((rule) => options.rules.includes(rule)) };
  poolNames(poolOptionsOf(pool, () => {})); // A faulty pool is refused before any instance is loaded.
  await prepareForEvaluation(options.out);
  const execute = options.redis === undefined ? undefined : await onWorkers(options.redis, options);
  const suite = await loadInstances(paths, options);
  finish(options, { ...(await evaluateToFolder(suite, pool, options, execute)), questions: suite.questions });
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
