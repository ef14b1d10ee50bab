import { checkOptions } from "../core/options.js";
import type { Progress } from "../core/progress.js";
import type { Instance } from "../instances/instance.js";
import { METHOD_OPTIONS, type MethodOptions, packSteps } from "./pack.js";
import { describePacking, type InstancePacking } from "./pack-items.js";

export interface PackInstancesOptions extends MethodOptions {
  /** Ends the search early. Every instance still gets a packing: the best that was found. */
  readonly signal?: AbortSignal;
  readonly progress?: Progress;
}

/** How often the search pauses, to report its progress and to let the signal arrive. */
const PAUSE_EVERY_MS = 50;

/**
 * Packs each instance, as the `pack` command does.
 *
 * @param instances From `readInstances`, which takes the capacity, the kerf and the columns to group by.
 * @returns A packing for each instance, in the units of its file.
 * @example const packings = await packInstances(await readInstances("cut-list.csv", { capacity: 2400 }));
 */
export async function packInstances(
  instances: readonly Instance[],
  options?: PackInstancesOptions,
): Promise<InstancePacking[]> {
  const { signal, progress, ...method } = checkOptions(
    options,
    { ...METHOD_OPTIONS, heuristics: "array", signal: "object", progress: "function" },
    { kerf: "give it to readInstances", groupBy: "give it to readInstances" },
  );
  const packings: InstancePacking[] = [];
  let pausedAt = 0;
  async function pause(note: string): Promise<void> {
    if (Date.now() - pausedAt < PAUSE_EVERY_MS) return;
    progress?.(packings.length, instances.length, note);
    await new Promise(setImmediate);
    pausedAt = Date.now();
  }

  for (const instance of instances) {
    if (packings.length > 0) await pause(instance.name);
    const steps = packSteps(instance, signal?.aborted ? { ...method, effort: 0 } : method);
    let step = steps.next();
    for (; !step.done; step = steps.next()) {
      const { spent, best } = step.value;
      await pause(
        `${Math.floor(100 * spent)}%, ${best.bins.length} bins, bound ${best.lowerBound}: ${instance.name}`,
      );
      if (signal?.aborted) break;
    }
    packings.push(describePacking(instance, step.done ? step.value : step.value.best));
  }
  return packings;
}
