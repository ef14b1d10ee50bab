import { InputError } from "../core/errors.js";
import type { RecordStore } from "../engine/record-store.js";
import { damagedShard, openShards, shardOf } from "../engine/shards.js";
import { EVALUATION, type EvaluationPlan } from "./plan.js";
import { type SavedEvaluation, writeResults } from "./results.js";
import { prepareForEvaluation, type SaveOptions } from "./save.js";
import { scoresKey } from "./tasks.js";

/** Writes the files of an evaluation from its shards. The format is by default the one that they were given. */
export async function mergeEvaluation(
  shardFiles: readonly string[],
  folder: string,
  { format, progress, signal }: Pick<SaveOptions, "format" | "progress" | "signal">,
): Promise<SavedEvaluation> {
  await prepareForEvaluation(folder);
  const { plan, store } = openEvaluation(shardFiles);
  try {
    const options = { folder, command: "merge", progress, signal } as const;
    return await writeResults({ ...plan, format: format ?? plan.format }, store, options);
  } finally {
    store.close();
  }
}

/** Opens the shards of an evaluation as one store, with the plan of the whole. */
export function openEvaluation(shardFiles: readonly string[]): { plan: EvaluationPlan; store: RecordStore } {
  const { plans, files, store } = openShards(shardFiles, EVALUATION);
  const [first] = plans;
  for (const [place, file] of files.entries()) {
    const shard = { index: place + 1, count: files.length };
    // A shard of format version 1 does not say how many records it should hold.
    const isWhole = shardOf([...first.instances.keys()], shard).every((index) => store.has(scoresKey(index)));
    if (isWhole && (plans[place].prove || !plans.some(({ prove }) => prove))) continue;
    store.close();
    const cause =
      "made without --prove, unlike other shards; run it again with --prove, which keeps its scores";
    throw isWhole ? new InputError(cause, { file }) : damagedShard(file, shard);
  }
  // A machine that could not download the paper's optima went on without them.
  const informed = plans.find(({ instances }) => instances.some(({ optimum }) => optimum !== undefined));
  return { plan: { ...first, instances: (informed ?? first).instances }, store };
}
