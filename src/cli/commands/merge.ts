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
import { addDeclared, completeCommand } from "../options.js";
import { finish, warn } from "../print.js";
import { withProgress } from "../progress.js";
import { describeRuns } from "../runs.js";

export function define(command: Command): void {
  const help = `${SAVE_OPTIONS.format.help} (default: as given to the shards)`;
  command.argument("<dirs...>", "folders that hold the shards of `evaluate` or `run`");
  addDeclared(command, { format: { ...SAVE_OPTIONS.format, help, default: undefined } });
  completeCommand(command, {
    examples: ["merge shards --out results", "merge node-1/results node-2/results --out results"],
    main: ["--out", "--format"],
  }).action(merge);
}

async function merge(paths: string[], options: EvaluationFlags): Promise<void> {
  const { out, format } = options;
  await prepareFolder(out);
  const { kind, files } = findShards(paths);
  if (kind !== EVALUATION.name && format) {
    throw new InputError("--format is for the shards of `evaluate`; those of `run` always give runs.csv");
  }
  const printout = await interruptible((signal) =>
    withProgress(options, "Writing", async (progress) =>
      kind === EVALUATION.name
        ? describeEvaluation(await mergeEvaluation(files, out, { format, progress, signal }))
        : describeRuns(await mergeShards(files, { out, signal, warn }), out),
    ),
  );
  finish(options, printout);
}
