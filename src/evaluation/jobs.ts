// An evaluation as jobs on a queue: what the coordinator sends, and what a worker does with it.

import type { Warn } from "../core/progress.js";
import type { Address } from "../engine/queue/connection.js";
import { onQueue } from "../engine/queue/coordinator.js";
import type { JobHandler } from "../engine/queue/worker.js";
import { evaluationThreads } from "./dispatch.js";
import { EVALUATION } from "./plan.js";
import type { InstanceTask, ProblemTask } from "./tasks.js";

/** A job carries its instance, so workers need no shared disk. */
export function evaluationOnQueue(address: Address, warn: Warn) {
  const dataOf = ({ capacity, sizes, pool }: InstanceTask): ProblemTask => ({ capacity, sizes, pool });
  return onQueue(address, { kind: EVALUATION, dataOf, workerCommand: "ensemble-bpp worker", warn });
}

/** Every job goes to a thread, as the main one must stay free to renew the jobs' locks. */
export async function evaluationWorker(wanted: number): Promise<JobHandler> {
  const threads = evaluationThreads();
  return {
    kind: EVALUATION,
    async perform({ key, name, data }, signal) {
      signal.addEventListener("abort", () => threads.stop());
      const [body] = await threads.perform([{ ...(data as ProblemTask), key, name }]);
      return body;
    },
    threads: await threads.roomFor(wanted),
    close: () => threads.stop(),
  };
}
