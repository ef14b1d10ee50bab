// The one pool of worker threads.
import type { Worker } from "node:worker_threads";
import { InputError, messageOf } from "../core/errors.js";
import type { ThreadData, ThreadReply } from "./thread-side.js";
import { makeSpaceFor, type ThreadSpace } from "./thread-space.js";

/** A task for a thread is plain data. Messages call it by its name. */
export interface Named {
  readonly name: string;
}

/** Node reserves several times this much address space for a thread's code, which counts against `ulimit -v`. */
const CODE_RANGE_MB = 32;

/** How many threads are being ended on Node 20. */
let ending = 0;

/**
 * Node 20 aborts the whole process if a thread's optimising compiler, which outlives it for a moment, asks for a
 * garbage-collection task. So V8 does without those tasks while any thread is ending.
 */
async function terminate(worker: Worker): Promise<unknown> {
  if (!process.versions.node.startsWith("20.")) return worker.terminate();
  const { setFlagsFromString } = await import("node:v8");
  if (ending++ === 0) setFlagsFromString("--no-incremental-marking-task");
  return worker.terminate().finally(() => {
    if (--ending === 0) setFlagsFromString("--incremental-marking-task");
  });
}

/** A worker thread. It answers one batch at a time. */
interface Thread<Task, Result> {
  readonly worker: Worker;
  /** Which task of the batch is under way. */
  readonly position: Int32Array;
  batch?: { tasks: readonly Task[]; since: number; answer(reply: ThreadReply<Result>): void };
  crash?: ThreadReply<Result>;
}

function taskUnderWay({ batch, position }: Thread<Named, unknown>): string | undefined {
  return batch?.tasks[Atomics.load(position, 0)].name;
}

/** Threads that run a script which calls `serveTasks`. One more starts whenever a batch finds none idle. */
export class Threads<Task extends Named, Result> {
  private readonly all = new Set<Thread<Task, Result>>();
  private readonly idle: Thread<Task, Result>[] = [];
  private space?: ThreadSpace;
  private isStopped = false;

  /** Each thread gets a copy of `shared` when it starts. An error puts the noun before the name of its task. */
  constructor(
    private readonly script: string,
    private readonly shared?: unknown,
    private readonly noun = "",
  ) {}

  /** Says how many batches may be under way at once: fewer than wanted only under a limit on address space. */
  async roomFor(wanted: number): Promise<number> {
    this.space ??= await makeSpaceFor(wanted);
    return this.space.threads;
  }

  /** Does the first tasks of the batch: at least one, and more if they are quick. */
  async perform(tasks: readonly Task[]): Promise<Result[]> {
    const thread = this.idle.pop() ?? (await this.start());
    Atomics.store(thread.position, 0, 0);
    thread.worker.postMessage(tasks);
    const reply = await new Promise<ThreadReply<Result>>((answer) => {
      thread.batch = { tasks, since: Date.now(), answer };
      if (thread.crash) answer(thread.crash);
    });
    if ("results" in reply) {
      thread.batch = undefined;
      this.idle.push(thread);
      return reply.results;
    }
    this.all.delete(thread);
    await terminate(thread.worker);
    throw new (reply.isInput ? InputError : Error)(
      `${this.noun} ${taskUnderWay(thread)}: ${reply.error}`.trimStart(),
    );
  }

  /** Names the task that has been under way the longest, if that is a second or more. */
  slowest(): string {
    const age = ({ batch }: Thread<Task, Result>): number => (batch ? Date.now() - batch.since : 0);
    const [oldest] = [...this.all].sort((a, b) => age(b) - age(a));
    return oldest && age(oldest) >= 1000
      ? `${taskUnderWay(oldest)} (${Math.floor(age(oldest) / 1000)}s)`
      : "";
  }

  /** Stops every thread at once, whatever it is doing. Batches under way fail. */
  async stop(): Promise<void> {
    this.isStopped = true;
    await Promise.all([...this.all].map(({ worker }) => terminate(worker)));
    this.space?.release();
  }

  private async start(): Promise<Thread<Task, Result>> {
    const { Worker } = await import("node:worker_threads");
    if (this.isStopped) throw new Error("the threads were stopped");
    const position = new Int32Array(new SharedArrayBuffer(4));
    const worker = new Worker(this.script, {
      workerData: { shared: this.shared, position } satisfies ThreadData<unknown>,
      execArgv: [], // Some of the parent's flags, such as --input-type, would stop a thread from starting.
      resourceLimits: { codeRangeSizeMb: CODE_RANGE_MB },
    });
    const thread: Thread<Task, Result> = { worker, position };
    const crashed = (cause: string): void => {
      thread.crash ??= { error: `a worker thread crashed (${cause})`, isInput: false };
      thread.batch?.answer(thread.crash);
    };
    worker.on("message", (reply: ThreadReply<Result>) => thread.batch?.answer(reply));
    worker.on("error", (error) => crashed(messageOf(error)));
    worker.on("exit", (status) => crashed(`exit status ${status}`));
    this.all.add(thread);
    return thread;
  }
}
