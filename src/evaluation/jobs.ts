// What a worker of a queue does with the jobs of an evaluation.
import type { JobHandler } from "../engine/queue/worker.js";
import { evaluationThreads } from "./dispatch.js";
import { EVALUATION } from "./plan.js";
import type { ProblemTask } from "./tasks.js";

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
