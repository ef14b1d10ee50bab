import { checkLimit } from "../core/limits.js";
import type { Kind } from "../engine/record-file.js";
import { canonicalSha256, type Suite } from "../instances/suite.js";
import type { SuiteName } from "../io/manifest.js";
import type { MatrixFormat } from "../matrix/write.js";
import { type PoolOptions, poolNames } from "../packing/pool.js";
import { scoresLength } from "./tasks.js";

/** All that the files of an evaluation depend on, apart from its records. It heads each checkpoint and shard. */
export interface Plan {
  readonly options: PoolOptions;
  readonly seed: number;
  readonly suite: SuiteName;
  readonly input_sha256: string;
  readonly instances: readonly { readonly name: string; readonly items: number; readonly optimum?: number }[];
  /** How the columns of any cut lists were read. */
  readonly inputs?: Suite["layouts"];
  readonly format: MatrixFormat;
  /** Whether the optima that are not known are to be proved. */
  readonly prove?: boolean;
}

/**
 * Saved scores outlast an upgrade, so a release that corrects a score must add something to the plan and refuse
 * those that lack it.
 */
export const EVALUATION: Kind<Plan> = {
  name: "evaluate",
  mismatch,
  fromVersion1(header) {
    const { plan, format } = header as { plan: Omit<Plan, "format">; format: MatrixFormat };
    // A user's own copy of the paper's files has the old hash too, and keeps it.
    const input_sha256 = plan.suite === "paper" ? canonicalSha256(plan.input_sha256) : plan.input_sha256;
    return {
      plan: { ...plan, format, input_sha256 },
      bodyLength: scoresLength(poolNames(plan.options).length),
    };
  },
};

export function planOf(
  suite: Suite,
  options: PoolOptions,
  { seed, format = "csv", prove }: Pick<Plan, "seed" | "prove"> & { format?: MatrixFormat },
): Plan {
  checkLimit("cells in a matrix", suite.instances.length * poolNames(options).length);
  const instances = suite.instances.map(({ name, sizes, optimum }) => ({
    name,
    items: sizes.length,
    optimum,
  }));
  const inputs = suite.layouts?.length ? suite.layouts : undefined;
  return { options, seed, suite: suite.name, input_sha256: suite.sha256, instances, inputs, format, prove };
}

/** The format, the proofs and the paper's optima have no bearing on a score, so they may differ. */
function mismatch(found: Plan, expected: Plan): string | undefined {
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

function instanceMismatch({ instances: found }: Plan, { instances: expected }: Plan): string {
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
