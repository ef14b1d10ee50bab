// What `run` tells a script, on the command line and in the library alike.
import { recordedSettings } from "./options.js";
import type { RunResult } from "./run.js";
import type { Conflict, Counts, Totals } from "./table.js";

/** What `run --json` prints. It also holds the settings, by the names that run.json has for them. */
export interface RunReport {
  /** These four count processes. */
  readonly executed: number;
  readonly reused: number;
  readonly reused_failures: number;
  readonly statuses: Counts;
  readonly instances: number;
  readonly algorithms: readonly (Omit<Totals, "ok"> & { readonly solved: number })[];
  readonly conflicts: readonly Conflict[];
  readonly files: readonly string[];
}

export function reportOf({
  plan,
  executed,
  reused,
  counts,
  reusedCounts,
  table,
  files,
}: RunResult): RunReport {
  return {
    executed,
    reused,
    reused_failures: reused - reusedCounts.ok,
    statuses: counts,
    instances: plan.instances.length,
    ...recordedSettings(plan.settings),
    algorithms:
      table?.totals().algorithms.map(({ name, ok, ...rest }) => ({ name, solved: ok, ...rest })) ?? [],
    conflicts: table?.conflicts ?? [],
    files,
  };
}
