// What a thread's script calls, and the messages between it and threads.ts. Every import here delays the start.
import { parentPort, workerData } from "node:worker_threads";
import { InputError, messageOf } from "../core/errors.js";

/** What a thread is started with. `position` is shared memory: which task of the batch is under way. */
export interface ThreadData<Shared> {
  readonly shared: Shared;
  readonly position: Int32Array;
}

/** The results of the first tasks of a batch, as many as there was time for, or why one failed. */
export type ThreadReply<Result> =
  { readonly results: Result[] } | { readonly error: string; readonly isInput: boolean };

/** Long enough to make messages cheap, and short enough that little is lost with the thread. */
const BATCH_MS = 50;

/**
 * Makes this script a thread of the pool. `prepare` gets the pool's `shared` value once, and returns the function
 * that does a task. A result that is a whole `Uint8Array` is moved rather than copied, so do not keep it.
 */
export function serveTasks<Shared, Task, Result>(prepare: (shared: Shared) => (task: Task) => Result): void {
  const { shared, position }: ThreadData<Shared> = workerData;
  let perform: ((task: Task) => Result) | undefined;

  function performSome(tasks: readonly Task[]): Result[] {
    perform ??= prepare(shared);
    const deadline = Date.now() + BATCH_MS;
    const results = [];
    for (const task of tasks) {
      Atomics.store(position, 0, results.length);
      results.push(perform(task));
      if (Date.now() > deadline) break;
    }
    return results;
  }

  parentPort?.on("message", (tasks: Task[]) => {
    const send = (reply: ThreadReply<Result>, moved: ArrayBuffer[] = []): void =>
      parentPort?.postMessage(reply, moved);
    try {
      const results = performSome(tasks);
      send({ results }, results.flatMap(ownBuffer));
    } catch (error) {
      send({ error: messageOf(error), isInput: error instanceof InputError });
    }
  });
}

function ownBuffer(result: unknown): ArrayBuffer[] {
  const isWhole = result instanceof Uint8Array && result.length === result.buffer.byteLength;
  return isWhole && result.buffer instanceof ArrayBuffer ? [result.buffer] : [];
}
