import { checkLimit } from "../core/limits.js";
import type { WorkKind } from "../engine/record-file.js";
import { canonicalSha256, type Suite } from "../instances/suite.js";
import type { SuiteName } from "../io/manifest.js";
import type { MatrixFormat } from "../matrix/write.js";
import { type PoolOptions, poolNames } from "../packing/pool.js";
import { scoresLength } from "./tasks.js";

/** What an evaluation is to do. With the records, it decides every file. Each checkpoint and shard starts with it. */
export interface EvaluationPlan {
  readonly options: PoolOptions;
  readonly seed: number;
  readonly suite: SuiteName;
  readonly input_sha256: string;
  readonly instances: readonly { readonly name: string; readonly items: number; readonly optimum?: number }[];
  /** How the columns of any cut lists were read. */
  readonly inputs?: Suite["layouts"];
  readonly questions?: Suite["questions"];
  readonly format: MatrixFormat;
  /** Whether the optima that are not known are to be proved. */
  readonly prove?: boolean;
}

/**
 * How an evaluation is stored. A new release goes on from the scores that an old one saved. So if a release ever
 * corrects a score, it must add a field to the plan, and `mismatch` must refuse the plans that lack it.
 */
export const EVALUATION: WorkKind<EvaluationPlan> = {
  name: "evaluate",
  mismatch,
  fromVersion1(header) {
    const { plan, format } = header as { plan: Omit<EvaluationPlan, "format">; format: MatrixFormat };
    // The hash of the paper's suite has changed since version 1. That of the same files read from a path has not.
    const input_sha256 = plan.suite === "paper" ? canonicalSha256(plan.input_sha256) : plan.input_sha256;
    return {
      plan: { ...plan, format, input_sha256 },
      bodyLength: scoresLength(poolNames(plan.options).length),
    };
  },
};

export function planEvaluation(
  suite: Suite,
  options: PoolOptions,
  { seed, format, prove }: Pick<EvaluationPlan, "seed" | "format" | "prove">,
): EvaluationPlan {
  checkLimit("cells in a matrix", suite.instances.length * poolNames(options).length);
  return {
    options,
    seed,
    suite: suite.name,
    input_sha256: suite.sha256,
    instances: suite.instances.map(({ name, sizes, optimum }) => ({ name, items: sizes.length, optimum })),
    inputs: suite.layouts?.length ? suite.layouts : undefined,
    questions: suite.questions?.length ? suite.questions : undefined,
    format,
    prove,
  };
}

/** The format, the proofs and the paper's optima have no bearing on a score, so they may differ. */
function mismatch(found: EvaluationPlan, expected: EvaluationPlan): string | undefined {
  const [ours, theirs] = [expected, found].map(({ options, seed, suite }) => ({ ...options, seed, suite }));
  if (JSON.stringify(ours.formulas) !== JSON.stringify(theirs.formulas))
    return "its --pool has other formulas";
  for (const name of Object.keys(ours) as (keyof typeof ours)[]) {
    if (`${theirs[name]}` !== `${ours[name]}`) {
      return `its ${name === "suite" ? name : `--${name}`} is ${theirs[name]}, not ${ours[name]}`;
    }
  }
  return found.input_sha256 === expected.input_sha256 ? undefined : instanceMismatch(found, expected);
}

function instanceMismatch(
  { instances: found }: EvaluationPlan,
  { instances: expected }: EvaluationPlan,
): string {
  const lacking = (some: typeof found, others: typeof found): string | undefined => {
    const names = new Set(others.map(({ name }) => name));
    return some.find(({ name }) => !names.has(name))?.name;
  };
  const [extra, missing] = [lacking(found, expected), lacking(expected, found)];
  if (extra !== undefined) return `it has an extra instance, ${extra}`;
  if (missing !== undefined) return `it lacks the instance ${missing}`;
  for (const [index, { name, items, optimum }] of found.entries()) {
    const other = expected[index];
    if (name !== other.name)
      return `its instances are in another order, with ${name} in place of ${other.name}`;
    if (items !== other.items) return `its instance ${name} has ${items} items, not ${other.items}`;
    if (optimum !== other.optimum) {
      return `its instance ${name} has the optimum ${optimum ?? "unknown"}, not ${other.optimum ?? "unknown"}`;
    }
  }
  return "its instances have the same names, but other sizes or capacities";
}
