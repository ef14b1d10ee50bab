// Decides in which order, and on which threads, an evaluation's tasks are done.
import { packageFile } from "../core/package.js";
import { shareOut } from "../engine/share-out.js";
import { Threads } from "../engine/threads.js";
import type { Executor } from "../engine/work.js";
import type { Instance, Problem } from "../instances/instance.js";
import type { PoolOptions } from "../packing/pool.js";
import { type InstanceTask, optimumKey, recordScorer, type ScoringTask, scoresKey } from "./tasks.js";

/** Multiples of this, taken modulo 1, spread evenly however few of them there are. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** An instance counts as a giant if it takes this many times the mean effort. */
const GIANT = 10;

/** To place an item, a heuristic may need a step for each unit of capacity. A small capacity counts as this much. */
const STEPS_FOR_AN_ITEM = 5000;

/** This many steps take at most a few tenths of a second, which is as long as Ctrl-C should have to wait. */
const QUICK_STEPS = 2e10;

/**
 * The tasks that score the wanted instances, in a good order. Giants come first, so that no thread is left alone
 * with one at the end. The rest are scattered, so that the pace so far is a fair guide to the time left.
 */
export function scoringTasks(
  instances: readonly Instance[],
  wanted: readonly number[],
  pool: PoolOptions,
): InstanceTask[] {
  const effort = ({ capacity, sizes }: Problem): number => sizes.length * Math.min(sizes.length, capacity);
  const giant = (GIANT * wanted.reduce((sum, index) => sum + effort(instances[index]), 0)) / wanted.length;
  const rank = (index: number): number =>
    effort(instances[index]) > giant ? -effort(instances[index]) : (index * GOLDEN_RATIO) % 1;
  return wanted
    .map((index) => ({ index, rank: rank(index) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ index }) => taskOf(scoresKey(index), instances[index], pool));
}

/**
 * The tasks that try to prove the optimum of each wanted instance that came without one. Where the sizes were
 * rounded, a proof would be for another problem than the user's.
 */
export function provingTasks(instances: readonly Instance[], wanted: readonly number[]): InstanceTask[] {
  return wanted
    .filter((index) => instances[index].optimum === undefined && !instances[index].rounded)
    .map((index) => taskOf(optimumKey(index), instances[index]));
}

export function evaluationThreads(): Threads<InstanceTask, Uint8Array> {
  return new Threads(packageFile("dist/evaluation/thread.js"), undefined, "instance");
}

/** Does the work on at most this many threads of this machine. */
export function onThreads(threads: number): Executor<InstanceTask> {
  const score = recordScorer();
  let spares: Uint8Array[] = [];
  return ({ deliver, ...work }) =>
    shareOut<InstanceTask, Uint8Array>(evaluationThreads(), {
      ...work,
      threads,
      perform: (task) => score(task as ScoringTask, spares.pop()), // Proofs may be slow, so none is done here.
      mayBeSlow,
      deliver(tasks, bodies) {
        deliver(tasks.map(({ key }, index) => ({ key, body: bodies[index] })));
        spares = [...bodies]; // These are saved by now, and reusing them is quicker than allocating.
      },
    });
}

function taskOf(key: string, { name, capacity, sizes }: Instance, pool?: PoolOptions): InstanceTask {
  return { key, name, capacity, sizes, pool };
}

/** A proof or a formula may take many seconds, and nothing shows that beforehand. */
function mayBeSlow({ pool, capacity, sizes }: InstanceTask): boolean {
  if (!pool || pool.formulas) return true;
  // With few items the search is bounded by their subsets, whatever the capacity.
  const search = Math.min(capacity, 2 ** sizes.length);
  return pool.rules.length ** pool.length * sizes.length * Math.max(search, STEPS_FOR_AN_ITEM) > QUICK_STEPS;
}
