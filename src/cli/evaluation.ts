// What `evaluate`, `merge` and the commands that need a matrix share: from a suite or shards to a folder of tables.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../core/errors.js";
import { Checkpoint } from "../engine/checkpoint.js";
import type { Shard } from "../engine/record-file.js";
import type { RecordStore } from "../engine/record-store.js";
import { shardOf, writeShard } from "../engine/shards.js";
import type { Executor } from "../engine/work.js";
import { EVALUATION, type Plan, planOf } from "../evaluation/plan.js";
import { type ResultOptions, writeResults } from "../evaluation/results.js";
import { onThreads, provingTasks, scoringTasks } from "../evaluation/schedule.js";
import { type InstanceTask, scoresKey } from "../evaluation/tasks.js";
import type { Suite } from "../instances/suite.js";
import { prepareFolder } from "../io/output.js";
import type { MatrixFormat } from "../matrix/write.js";
import { type PoolOptions, poolOptionsOf } from "../packing/pool.js";
import { describeResults, describeShard } from "./evaluation-summary.js";
import { interruptible } from "./interrupt.js";
import type { CommonOptions } from "./options.js";
import { type Outcome, warn } from "./print.js";
import { withProgress } from "./progress.js";

export interface EvaluationOptions extends CommonOptions {
  readonly format?: MatrixFormat;
  readonly shard?: Shard;
  readonly prove?: boolean;
}

/** Makes the folder ready. With the results of `run` beside ours, later commands could not tell which was meant. */
export async function prepareForEvaluation(folder: string): Promise<void> {
  await prepareFolder(folder);
  if (existsSync(join(folder, "run.json"))) {
    throw new InputError("holds the results of `run`; give the evaluation a folder of its own with --out", {
      file: folder,
    });
  }
}

/** Runs the pool on the suite, carrying on from any checkpoint in the output folder, and writes the files. */
export async function evaluateToFolder(
  suite: Suite,
  pool: PoolOptions,
  options: EvaluationOptions,
  execute: Executor<InstanceTask> = onThreads(options.threads),
): Promise<Outcome> {
  const { out, shard } = options;
  const plan = planOf(suite, poolOptionsOf(pool, warn), options);
  await prepareForEvaluation(out);

  const wanted = shardOf([...suite.instances.keys()], shard);
  const scoring = scoringTasks(suite.instances, wanted, plan.options);
  const proving = plan.prove ? provingTasks(suite.instances, wanted) : [];
  const checkpoint = Checkpoint.open(out, EVALUATION, { plan, shard }, warn);
  const countSaved = (): number => wanted.filter((instance) => checkpoint.has(scoresKey(instance))).length;
  const counted = (): string => `${countSaved()} of ${wanted.length} instances`;

  async function save(signal: AbortSignal): Promise<Outcome> {
    if (!shard) return saveResults(plan, checkpoint, options, { command: "evaluate", signal });
    const keys = [...wanted.map(scoresKey), ...proving.map(({ key }) => key)];
    const files = await writeShard(out, EVALUATION, { plan, shard }, checkpoint, keys, signal);
    return { ...describeShard(plan, shard, wanted.length), files };
  }

  try {
    const resumed = countSaved();
    if (resumed > 0 && !options.quiet) console.error(`Resuming: ${counted()} are done.`);
    return await interruptible(async (signal) => {
      for (const [label, tasks] of Object.entries({ Evaluating: scoring, Proving: proving })) {
        if (tasks.length === 0) continue;
        await withProgress(options, label, (progress) =>
          checkpoint.complete(tasks, execute, { progress, signal }),
        );
      }
      const outcome = await save(signal);
      signal.throwIfAborted(); // However late it came, a caller must not go on to its next step.
      checkpoint.discard();
      return { ...outcome, json: { ...outcome.json, resumed } };
    });
  } catch (error) {
    if (countSaved() > 0) warn(`${counted()} are saved; the same command resumes`);
    throw error;
  } finally {
    checkpoint.close();
  }
}

/** Writes the tables of a complete store, and says what they show. */
export async function saveResults(
  plan: Plan,
  store: RecordStore,
  options: CommonOptions,
  { command, signal }: Pick<ResultOptions, "command" | "signal">,
): Promise<Outcome> {
  const { files, ...sums } = await withProgress(options, "Writing", (progress) =>
    writeResults(plan, store, { folder: options.out, command, signal, progress }),
  );
  return { ...describeResults(plan, sums), files };
}
