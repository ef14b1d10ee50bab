// From instances to a folder of tables, by way of a checkpoint from which an interrupted evaluation resumes.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { names, ON_OR_OFF, resolveOptions, SEED, THREADS } from "../core/declared-options.js";
import { InputError } from "../core/errors.js";
import { checkOptions, warnerOf } from "../core/options.js";
import { HOOKS, type Progress } from "../core/progress.js";
import { Checkpoint } from "../engine/checkpoint.js";
import type { Shard } from "../engine/record-file.js";
import { SHARD, shardOf, writeShard } from "../engine/shards.js";
import type { Executor } from "../engine/work.js";
import type { Instance } from "../instances/instance.js";
import { type Suite, suiteOf } from "../instances/suite.js";
import { prepareFolder } from "../io/output.js";
import { MATRIX_FORMATS, type MatrixFormat } from "../matrix/write.js";
import { POOL_OPTIONS, poolOptionsOf } from "../packing/pool.js";
import { onThreads, provingTasks, scoringTasks } from "./dispatch.js";
import { checkedInstances, checkSignal, type EvaluateOptions } from "./evaluate.js";
import { EVALUATION, planEvaluation } from "./plan.js";
import { type SavedEvaluation, writeResults } from "./results.js";
import { type InstanceTask, scoresKey } from "./tasks.js";

export interface SaveOptions extends Omit<EvaluateOptions, "heuristics"> {
  readonly format?: MatrixFormat;
  /** Whether to prove the optima that are not known. */
  readonly prove?: boolean;
  /** Does only this part of the instances, counted from 1, and writes a file for `merge`. */
  readonly shard?: Shard;
  /** It is only recorded in the manifest, as no heuristic draws at random. */
  readonly seed?: number;
  /** Hears how many instances an earlier attempt has already done, if any. */
  readonly resuming?: Progress;
}

export const SAVE_OPTIONS = {
  ...POOL_OPTIONS,
  prove: { help: "prove the optima that are not known, where that can be done", takes: ON_OR_OFF },
  format: {
    argument: "<name>",
    help: `of the matrices: ${MATRIX_FORMATS.join(" or ")}`,
    takes: names(MATRIX_FORMATS),
    default: "csv" as const,
  },
  shard: SHARD,
  seed: SEED,
  threads: THREADS,
};

/** Makes the folder ready. With the results of `run` beside ours, later commands could not tell which was meant. */
export async function prepareForEvaluation(folder: string): Promise<void> {
  await prepareFolder(folder);
  if (!existsSync(join(folder, "run.json"))) return;
  const cause = "holds the results of `run`; give the evaluation a folder of its own with --out";
  throw new InputError(cause, { file: folder });
}

/**
 * Writes the files of the command `evaluate`, without holding the matrix in memory. If it is interrupted, the same
 * call resumes.
 *
 * @param execute Does the work somewhere other than on this machine's threads.
 * @example await saveEvaluation(await paperSuite(), "results", { length: 4, format: "npy" });
 */
export async function saveEvaluation(
  given: readonly Instance[] | Suite,
  folder: string,
  options?: SaveOptions,
  execute?: Executor<InstanceTask>,
): Promise<SavedEvaluation> {
  const advice = { heuristics: "call evaluate, as a function cannot be saved in a checkpoint" };
  const checked = checkOptions(options, { ...SAVE_OPTIONS, ...HOOKS, resuming: "function" }, advice);
  const { threads, format, seed, prove, shard, signal } = resolveOptions(checked, SAVE_OPTIONS);
  const warn = warnerOf(checked);
  checkSignal(signal);
  const instances = checkedInstances(given);
  const suite = "sha256" in given ? given : suiteOf("custom", instances);
  const plan = planEvaluation(suite, poolOptionsOf(checked, warn), { seed, format, prove });
  await prepareForEvaluation(folder);

  const wanted = shardOf([...suite.instances.keys()], shard);
  const scoring = scoringTasks(suite.instances, wanted, plan.options);
  const proving = prove ? provingTasks(suite.instances, wanted) : [];
  const checkpoint = new Checkpoint(folder, EVALUATION, { plan, shard }, warn);
  const countSaved = (): number => scoring.filter(({ key }) => checkpoint.has(key)).length;
  const keys = [...wanted.map(scoresKey), ...proving.map(({ key }) => key)];

  try {
    if (countSaved() > 0) checked.resuming?.(countSaved(), wanted.length);
    for (const [stage, tasks] of Object.entries({ Evaluating: scoring, Proving: proving })) {
      const progress: Progress = (done, total, note) => checked.progress?.(done, total, note, stage);
      if (tasks.length > 0)
        await checkpoint.complete(tasks, execute ?? onThreads(threads), { progress, signal });
    }
    const saved = shard
      ? { plan, files: await writeShard(folder, EVALUATION, { plan, shard }, checkpoint, keys, signal) }
      : await writeResults(plan, checkpoint, { ...checked, folder, command: "evaluate" });
    signal?.throwIfAborted(); // Even after the last write, a caller that was interrupted must not go on.
    checkpoint.discard();
    return saved;
  } catch (error) {
    if (countSaved() > 0)
      warn(`${countSaved()} of ${wanted.length} instances are saved; the same command resumes`);
    throw error;
  } finally {
    checkpoint.close();
  }
}
