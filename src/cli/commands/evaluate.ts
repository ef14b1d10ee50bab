import type { Command } from "commander";
import { prepareForEvaluation, SAVE_OPTIONS } from "../../evaluation/save.js";
import { POOL_OPTIONS, type PoolOptions, poolNames, poolOptionsOf } from "../../packing/pool.js";
import { RULE_NAMES } from "../../packing/rules.js";
import { addClusterOptions, type ClusterOptions, redisAddress } from "../cluster-options.js";
import { type EvaluationFlags, evaluateToFolder } from "../evaluation.js";
import { addInstanceOptions, type InstanceOptions, loadInstances } from "../instance-source.js";
import { addDeclared, completeCommand } from "../options.js";
import { finish, warn } from "../print.js";

type Options = EvaluationFlags & InstanceOptions & PoolOptions & ClusterOptions;

export function define(command: Command): void {
  command.argument("[paths...]", "instance files, folders or archives; without any, --suite decides");
  addDeclared(addInstanceOptions(command), { prove: SAVE_OPTIONS.prove });
  addDeclared(command.optionsGroup("The pool:"), POOL_OPTIONS);
  addDeclared(command.optionsGroup("Large runs:"), { format: SAVE_OPTIONS.format });
  completeCommand(addClusterOptions(command), {
    examples: [
      "evaluate",
      "evaluate my-instances/ --pool extended --prove",
      "evaluate my-instances/ --pool results/heuristics.json",
      "evaluate --length 4 --format npy",
      "evaluate --suite paper --shard 1/4",
    ],
    main: ["--pool", "--suite", "--prove", "--out"],
  }).action(runEvaluate);
}

async function runEvaluate(paths: string[], options: Options): Promise<void> {
  // The pool keeps the paper's order of rules, whatever order they were typed in.
  const pool = { ...options, rules: RULE_NAMES.filter((rule) => options.rules.includes(rule)) };
  poolNames(poolOptionsOf(pool, () => {})); // A faulty pool is refused before any instance is loaded.
  await prepareForEvaluation(options.out);
  const address = options.redis === undefined ? undefined : redisAddress(options.redis, options);
  const execute = address && (await import("../../evaluation/jobs.js")).evaluationOnQueue(address, warn);
  const suite = await loadInstances(paths, options);
  finish(options, { ...(await evaluateToFolder(suite, pool, options, execute)), questions: suite.questions });
}
