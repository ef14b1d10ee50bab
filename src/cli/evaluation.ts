// What `evaluate`, `merge` and the commands that need a matrix share: an evaluation's progress and its summary.
import type { Shard } from "../engine/record-file.js";
import { shardOf } from "../engine/shards.js";
import type { Executor } from "../engine/work.js";
import type { EvaluationPlan } from "../evaluation/plan.js";
import type { SavedEvaluation } from "../evaluation/results.js";
import { type SaveOptions, saveEvaluation } from "../evaluation/save.js";
import { poolTotals, type Tally } from "../evaluation/tally.js";
import type { InstanceTask } from "../evaluation/tasks.js";
import type { Suite } from "../instances/suite.js";
import { type PoolOptions, poolNames } from "../packing/pool.js";
import { counted } from "../report/format.js";
import { GENERATED_LABEL } from "../report/render.js";
import { layoutLines } from "./instance-source.js";
import { interruptible } from "./interrupt.js";
import type { CommonOptions } from "./options.js";
import { columns, type Printout, warn } from "./print.js";
import { withProgress } from "./progress.js";

export type EvaluationFlags = CommonOptions & Pick<SaveOptions, "format" | "shard" | "prove">;

export async function evaluateToFolder(
  suite: Suite,
  pool: PoolOptions,
  flags: EvaluationFlags,
  execute?: Executor<InstanceTask>,
): Promise<Printout> {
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

export function describeEvaluation({ plan, tally, files }: SavedEvaluation, shard?: Shard): Printout {
  const { suite, options, inputs = [] } = plan;
  const [heuristics, instances] = [poolNames(options).length, shardOf(plan.instances, shard).length];
  const source = suite === "paper" ? " from the paper" : "";
  const next = `This is shard ${shard?.index} of ${shard?.count}. \`ensemble-bpp merge\` joins them into tables.`;
  const { summary, json } = tally ? describeTally(plan, tally) : { summary: [next], json: { shard } };
  return {
    summary: [
      ...layoutLines(inputs),
      `Evaluated ${counted(heuristics, "heuristic")} on ${counted(instances, "instance")}${source}.`,
      ...(suite === "generated" ? [`${GENERATED_LABEL}.`] : []),
      ...summary,
    ],
    json: { suite, options, heuristics, instances, ...(inputs.length > 0 && { inputs }), ...json },
    files,
  };
}

function describeTally(plan: EvaluationPlan, tally: Tally): Printout {
  const { best, oracle, ...totals } = poolTotals(tally);
  const table = [
    ["", "fitness", "bins"],
    [`best single: ${best.heuristic}`, best.mean_fitness.toFixed(6), `${best.total_bins}`],
    ["whole pool", oracle.toFixed(6), `${totals.fewest_bins}`],
  ];
  const known = totals.optima_known;
  const reached = `The pool reaches the known optimum on ${totals.optima_reached} of ${counted(known, "instance")}.`;
  const sought = plan.instances.filter(({ optimum }) => optimum === undefined).length;
  const proved = known - (plan.instances.length - sought);
  const proofs =
    sought > 0
      ? `Proved the optimum of ${proved} of ${counted(sought, "instance")} that had none.`
      : "Every optimum was known, so none had to be proved.";
  const notes = [...(plan.prove ? [proofs] : []), ...(known > 0 ? [reached] : [])];
  const single_best = { name: best.heuristic, score: best.mean_fitness };
  return {
    summary: ["", ...columns(table), ...(notes.length > 0 ? ["", ...notes] : [])],
    json: { oracle, single_best, ...totals, ...(plan.prove && { optima_proved: proved }) },
  };
}
