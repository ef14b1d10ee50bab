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

/** A worker thread that answers one batch at a time. */
class Thread<Task extends Named, Result> {
  private busy?: { tasks: readonly Task[]; since: number; answer(reply: ThreadReply<Result>): void };
  private crash?: ThreadReply<Result>;

  constructor(
    private readonly worker: Worker,
    private readonly position: Int32Array,
    private readonly noun: string,
  ) {
    const crashed = (cause: string): void => {
      this.crash ??= { error: `a worker thread crashed (${cause})`, isInput: false };
      this.busy?.answer(this.crash);
    };
    worker.on("message", (reply: ThreadReply<Result>) => this.busy?.answer(reply));
    worker.on("error", (error) => crashed(messageOf(error)));
    worker.on("exit", (status) => crashed(`exit status ${status}`));
  }

  async perform(tasks: readonly Task[]): Promise<Result[]> {
    Atomics.store(this.position, 0, 0);
    this.worker.postMessage(tasks);
    const reply = await new Promise<ThreadReply<Result>>((answer) => {
      this.busy = { tasks, since: Date.now(), answer };
      if (this.crash) answer(this.crash);
    });
    const name = this.current()?.name;
    this.busy = undefined;
    if ("results" in reply) return reply.results;
    throw new (reply.isInput ? InputError : Error)(`${this.noun} ${name}: ${reply.error}`.trimStart());
  }

  /** The task under way, and since about when. */
  current(): { name: string; since: number } | undefined {
    const { busy } = this;
    return busy && { name: busy.tasks[Atomics.load(this.position, 0)].name, since: busy.since };
  }

  async stop(): Promise<void> {
    await terminate(this.worker);
  }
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
    try {
      const results = await thread.perform(tasks);
      this.idle.push(thread);
      return results;
    } catch (error) {
      this.all.delete(thread);
      await thread.stop();
      throw error;
    }
  }

  /** Names the task that has been under way the longest, if that is a second or more. */
  slowest(): string {
    const [oldest] = [...this.all]
      .flatMap((thread) => thread.current() ?? [])
      .sort((a, b) => a.since - b.since);
    const seconds = oldest ? Math.floor((Date.now() - oldest.since) / 1000) : 0;
    return seconds > 0 ? `${oldest.name} (${seconds}s)` : "";
  }

  /** Stops every thread at once, whatever it is doing. Batches under way fail. */
  async stop(): Promise<void> {
    this.isStopped = true;
    await Promise.all([...this.all].map((thread) => thread.stop()));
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
    const thread = new Thread<Task, Result>(worker, position, this.noun);
    this.all.add(thread);
    return thread;
  }
}
