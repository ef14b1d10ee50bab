// What `evaluate`, `merge` and the commands that need a matrix share: an evaluation's progress and its summary.
import type { Shard } from "../engine/record-file.js";
import { shardOf } from "../engine/shards.js";
import type { Executor } from "../engine/work.js";
import type { EvaluationPlan } from "../evaluation/plan.js";
import type { SavedEvaluation } from "../evaluation/results.js";
import { type SaveOptions, saveEvaluation } from "../evaluation/save.js";
import type { Tally } from "../evaluation/tally.js";
import type { InstanceTask } from "../evaluation/tasks.js";
import type { Suite } from "../instances/suite.js";
import { type PoolOptions, poolNames } from "../packing/pool.js";
import { counted } from "../report/format.js";
import { GENERATED_LABEL } from "../report/render.js";
import { layoutLines } from "./instance-source.js";
import { interruptible } from "./interrupt.js";
import type { CommonOptions } from "./options.js";
import { columns, type Outcome, warn } from "./print.js";
import { withProgress } from "./progress.js";

export type EvaluationFlags = CommonOptions & Pick<SaveOptions, "format" | "shard" | "prove">;

export async function evaluateToFolder(
  suite: Suite,
  pool: PoolOptions,
  flags: EvaluationFlags,
  execute?: Executor<InstanceTask>,
): Promise<Outcome> {
  const { out, seed, threads, format, shard, prove } = flags;
  let resumed = 0;
  function resuming(done: number, total: number): void {
    resumed = done;
    if (!flags.quiet) console.error(`Resuming: ${done} of ${total} instances are done.`);
  }
  const options = { ...pool, seed, threads, format, shard, prove, resuming, warn };
  const saved = await interruptible((signal) =>
    withProgress(flags, "Evaluating", (progress) =>
      saveEvaluation(suite, out, { ...options, progress, signal }, execute),
    ),
  );
  const outcome = describeEvaluation(saved, shard);
  return { ...outcome, json: { ...outcome.json, resumed } };
}

export function describeEvaluation({ plan, tally, files }: SavedEvaluation, shard?: Shard): Outcome {
  if (tally) return { ...describeResults(plan, tally), files };
  const { summary, json } = describeRun(plan, shardOf([...plan.instances.keys()], shard).length);
  const next = `This is shard ${shard?.index} of ${shard?.count}. \`ensemble-bpp merge\` joins them into tables.`;
  return { summary: [...summary, next], json: { ...json, shard }, files };
}

function describeResults(plan: EvaluationPlan, { heuristics, instances }: Tally): Outcome {
  const best = heuristics.reduce((leader, row) => (row.mean_fitness > leader.mean_fitness ? row : leader));
  const known = instances.filter(({ optimum }) => optimum !== undefined);
  const oracle = {
    mean_fitness: instances.reduce((sum, row) => sum + row.best_fitness, 0) / instances.length,
    total_bins: instances.reduce((sum, row) => sum + row.fewest_bins, 0),
    optima:
      known.length > 0 ? known.filter((row) => row.fewest_bins <= (row.optimum ?? 0)).length : undefined,
  };

  const line = (label: string, row: typeof oracle | typeof best): string[] => [
    label,
    row.mean_fitness.toFixed(6),
    `${row.total_bins}`,
  ];
  const table = [
    ["", "fitness", "bins"],
    line(`best single: ${best.heuristic}`, best),
    line("whole pool", oracle),
  ];
  const reached = `The pool reaches the known optimum on ${oracle.optima} of ${counted(known.length, "instance")}.`;
  const sought = plan.instances.filter(({ optimum }) => optimum === undefined).length;
  const proved = known.length - (instances.length - sought);
  const proofs =
    sought > 0
      ? `Proved the optimum of ${proved} of ${counted(sought, "instance")} that had none.`
      : "Every optimum was known, so none had to be proved.";
  const notes = [...(plan.prove ? [proofs] : []), ...(known.length > 0 ? [reached] : [])];
  const { summary, json } = describeRun(plan, instances.length);
  return {
    summary: [...summary, "", ...columns(table), ...(notes.length > 0 ? ["", ...notes] : [])],
    json: {
      ...json,
      oracle: oracle.mean_fitness,
      single_best: { name: best.heuristic, score: best.mean_fitness },
      fewest_bins: oracle.total_bins,
      optima_known: known.length,
      optima_reached: oracle.optima ?? 0,
      ...(plan.prove && { optima_proved: proved }),
    },
  };
}

function describeRun({ suite, options, inputs = [] }: EvaluationPlan, instances: number): Outcome {
  const heuristics = poolNames(options);
  const source = suite === "paper" ? " from the paper" : "";
  const size = `Evaluated ${counted(heuristics.length, "heuristic")} on ${counted(instances, "instance")}${source}.`;
  return {
    summary: [...layoutLines(inputs), size, ...(suite === "generated" ? [`${GENERATED_LABEL}.`] : [])],
    json: { suite, options, heuristics: heuristics.length, instances, ...(inputs.length > 0 && { inputs }) },
  };
}
