import { setImmediate as pause } from "node:timers/promises";
import { resolveOptions, THREADS } from "../core/declared-options.js";
import { InputError } from "../core/errors.js";
import { checkLimit } from "../core/limits.js";
import { checkOptions, warnerOf } from "../core/options.js";
import { HOOKS, type Hooks } from "../core/progress.js";
import { checkProblem } from "../instances/check-problem.js";
import type { Instance } from "../instances/instance.js";
import type { Suite } from "../instances/suite.js";
import type { Matrix } from "../matrix/matrix.js";
import type { Scores } from "../packing/fitness.js";
import type { Heuristic } from "../packing/heuristic.js";
import { createPool, POOL_OPTIONS, type PoolOptions, poolOptionsOf } from "../packing/pool.js";
import { onThreads, scoringTasks } from "./dispatch.js";
import { scoresIn } from "./tasks.js";

export interface EvaluateOptions extends Partial<Omit<PoolOptions, "formulas">>, Hooks {
  /** Your own, added after the pool's. Functions cannot cross threads, so the calling thread then does all the work. */
  readonly heuristics?: readonly Heuristic[];
  /** The most threads to use. The default is one for each core. */
  readonly threads?: number;
}

const EVALUATE_OPTIONS = { ...POOL_OPTIONS, threads: THREADS };

/** Options of the command that would change the answer, each with what to do instead. */
const NOT_TAKEN = {
  prove: "call saveEvaluation, or pack, whose result says whether it is optimal",
  shard: "call saveEvaluation, or pass only the instances that you want",
  capacity: "give each instance its own capacity",
};

/** A matrix of fitness values, with the number of bins behind each. */
export interface Evaluation extends Matrix {
  /** In the same order as `values`. */
  readonly bins: Uint32Array;
}

/**
 * Runs every heuristic of a pool, by default the paper's 729, on every instance. It writes nothing.
 *
 * @param instances An array of instances, or a suite. They are copied, so they may be changed during the work.
 * @param options The pool, any heuristics of your own, and how the work is run.
 * @returns The fitness and bins of heuristic h on instance i, at `h * instances.length + i`.
 * @throws {InputError} If an instance or an option is not valid.
 * @example
 * const tiny = { name: "tiny", capacity: 10, sizes: [5, 4, 3, 3, 3, 2] };
 * const { algorithms, bins } = await evaluate([tiny], { rules: ["best1", "best3"], length: 1 });
 * // algorithms is ["best1", "best3"], and bins is [3, 2].
 */
export async function evaluate(
  instances: readonly Instance[] | Suite,
  options: EvaluateOptions = {},
): Promise<Evaluation> {
  const checked = checkOptions(options, { ...EVALUATE_OPTIONS, ...HOOKS, heuristics: "array" }, NOT_TAKEN);
  const { heuristics = [], threads, progress, signal } = resolveOptions(checked, EVALUATE_OPTIONS);
  checkSignal(signal);
  const poolOptions = poolOptionsOf(checked, warnerOf(checked));
  const pool = createPool(poolOptions, heuristics);
  const copies = checkedInstances(instances).map((each) => ({ ...each, sizes: Array.from(each.sizes) }));
  checkLimit("cells in a matrix", copies.length * pool.names.length);

  const values = new Float64Array(copies.length * pool.names.length);
  const bins = new Uint32Array(values.length);
  let done = 0;
  function keep(instance: number, scores: Scores): void {
    for (let h = 0; h < pool.names.length; h++) {
      values[h * copies.length + instance] = scores.fitness[h];
      bins[h * copies.length + instance] = scores.bins[h];
    }
    done++;
    progress?.(done, copies.length);
  }

  if (heuristics.length > 0) {
    for (const [instance, { capacity, sizes }] of copies.entries()) {
      await pause();
      signal?.throwIfAborted();
      keep(instance, pool.score({ capacity, sizes }));
    }
  } else {
    await onThreads(threads)({
      tasks: scoringTasks(copies, [...copies.keys()], poolOptions),
      signal,
      deliver(records) {
        for (const { key, body } of records) keep(Number(key), scoresIn(body));
      },
      waitingFor: (note) => progress?.(done, copies.length, note),
    });
  }
  return { algorithms: pool.names, instances: copies.map(({ name }) => name), values, bins, minimise: false };
}

export function checkSignal(signal?: AbortSignal): void {
  if (!signal || typeof signal.throwIfAborted === "function") return;
  throw new InputError("the option signal must be an AbortSignal, such as controller.signal");
}

export function checkedInstances(given: readonly Instance[] | Suite): Instance[] {
  const instances: unknown = Array.isArray(given) ? given : (given as Suite | undefined)?.instances;
  if (!Array.isArray(instances)) {
    const cure = given instanceof Promise ? "await the promise first" : "each is { name, capacity, sizes }";
    throw new InputError(`expected an array of instances, or a suite; ${cure}`);
  }
  if (instances.length === 0) throw new InputError("there are no instances");
  const names = new Set<string>();
  return Array.from(instances, (instance?: Instance) => {
    if (typeof instance?.name !== "string") throw new InputError(`instance ${names.size} has no name`);
    const { name, sizes } = instance;
    if (names.has(name)) throw new InputError(`two instances are named "${name}"`);
    names.add(name);
    if (typeof sizes?.findIndex !== "function")
      throw new InputError(`instance ${name}: sizes must be an array`);
    checkProblem(instance, name);
    return instance;
  });
}
