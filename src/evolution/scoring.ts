// Gives heuristics their values on bin-packing instances, on threads.
import { packageFile } from "../core/package.js";
import { Threads } from "../engine/threads.js";
import { inLanes, type Task } from "../engine/work.js";
import type { Formula } from "../formulas/formula.js";
import { type Ordered, ordered } from "../formulas/packer.js";
import type { Problem } from "../instances/instance.js";

/** What every thread is given when it starts. */
export interface ThreadSetup {
  readonly problems: readonly Ordered[];
  readonly online: boolean;
  readonly seed: number;
}

/** A formula, or a run of Sum of Squares. Run 0 gives ties to the tightest bin, and the others draw them. */
export type Contestant = Formula | { readonly squaresRun: number };

export type ContestantTask = Task & {
  readonly contestant: Contestant;
  readonly instances: readonly number[];
};

export interface Scorer {
  /** Each contestant's values on the problems with these indices. Higher is better. */
  score(
    contestants: readonly Contestant[],
    instances: readonly number[],
    signal?: AbortSignal,
  ): Promise<Float64Array[]>;
  stop(): Promise<void>;
}

/** The threads stay until `stop`, as a search asks for many small batches. */
export async function startScorer(
  problems: readonly Problem[],
  { online, seed, threads }: { online: boolean; seed: number; threads: number },
): Promise<Scorer> {
  const shared: ThreadSetup = { problems: problems.map((problem) => ordered(problem, online)), online, seed };
  const pool = new Threads<ContestantTask, Uint8Array>(packageFile("dist/evolution/thread.js"), shared);
  const execute = inLanes<ContestantTask>(
    await pool.roomFor(threads),
    async (task) => (await pool.perform([task]))[0],
  );
  return {
    async score(contestants, instances, signal) {
      const rows: Float64Array[] = [];
      await execute({
        tasks: contestants.map((contestant, index) => ({
          key: `${index}`,
          name: "a formula",
          contestant,
          instances,
        })),
        signal,
        deliver(records) {
          for (const { key, body } of records) rows[Number(key)] = new Float64Array(body.buffer);
        },
        waitingFor() {},
      });
      return rows;
    },
    stop: () => pool.stop(),
  };
}
