import type { Command } from "commander";
import { InputError } from "../../core/errors.js";
import { findShards } from "../../engine/shards.js";
import { mergeEvaluation } from "../../evaluation/merge.js";
import { EVALUATION } from "../../evaluation/plan.js";
import { SAVE_OPTIONS } from "../../evaluation/save.js";
import { prepareFolder } from "../../io/output.js";
import { mergeShards } from "../../runs/run.js";
import { describeEvaluation, type EvaluationFlags } from "../evaluation.js";
import { interruptible } from "../interrupt.js";
import { addCommonOptions, addDeclared, addExamples, listFirst } from "../options.js";
import { finish, type Printout, warn } from "../print.js";
import { withProgress } from "../progress.js";
import { describeRuns } from "../runs.js";

export function define(command: Command): void {
  const help = `${SAVE_OPTIONS.format.help} (default: as given to the shards)`;
  command.argument("<dirs...>", "folders that hold the shards of `evaluate` or `run`");
  addDeclared(command, { format: { ...SAVE_OPTIONS.format, help, default: undefined } });
  addCommonOptions(command).action(merge);
  listFirst(command, "--out", "--format");
  addExamples(command, "merge shards --out results", "merge node-1/results node-2/results --out results");
}

async function merge(paths: string[], options: EvaluationFlags): Promise<void> {
  await prepareFolder(options.out);
  const { kind, files } = findShards(paths);
  const join = kind === EVALUATION.name ? mergeScores : mergeRuns;
  if (kind !== EVALUATION.name && options.format) {
    throw new InputError("--format is for the shards of `evaluate`; those of `run` always give runs.csv");
  }
  finish(options, await interruptible((signal) => join(files, options, signal)));
}

async function mergeRuns(files: string[], { out }: EvaluationFlags, signal: AbortSignal): Promise<Printout> {
  return describeRuns(await mergeShards(files, { out, signal, warn }), out);
}

async function mergeScores(
  files: string[],
  options: EvaluationFlags,
  signal: AbortSignal,
): Promise<Printout> {
  const { out, format } = options;
  return describeEvaluation(
    await withProgress(options, "Writing", (progress) =>
      mergeEvaluation(files, out, { format, progress, signal }),
    ),
  );
}
