import { setTimeout as sleep } from "node:timers/promises";
import type { JobsOptions, Queue } from "bullmq";
import { onceEach, type Warn } from "../../core/progress.js";
import { sha256 } from "../../io/sha256.js";
import type { Executor, Task, Work } from "../work.js";
import { type Address, withRedis } from "./connection.js";
import { bodyFromResult, JOB_VERSION, type JobData, queueOf } from "./job.js";

/** The most jobs on the queue at once. It bounds Redis's memory, and how many threads can help. */
const WINDOW = 1000;

const POLL_MS = 50;

/** After this long with no result, the coordinator looks for the cause. */
const QUIET_MS = 2000;

/** Results that no coordinator comes back for are dropped after a week. */
const KEEP = { age: 7 * 24 * 60 * 60 };
const JOB_OPTIONS: JobsOptions = { attempts: 3, removeOnComplete: KEEP, removeOnFail: KEEP };

type Jobs = Queue<JobData, string>;

export interface QueueOptions<T extends Task> {
  readonly kind: { readonly name: string };
  /** The JSON that a worker needs beside a task's key and name. */
  dataOf?(task: T): unknown;
  /** The command that starts a worker, for the warning that there is none. */
  readonly workerCommand: string;
  /** Whether to drop the results that an earlier coordinator left on the queue, and have those tasks done again. */
  readonly isFresh?: boolean;
  readonly warn: Warn;
}

/** Has the workers of a Redis queue do the work. */
export function onQueue<T extends Task>(address: Address, options: QueueOptions<T>): Executor<T> {
  return (work) =>
    withRedis(address, work.signal, async ({ bullmq, settings, lost }) => {
      const queue: Jobs = new bullmq.Queue(queueOf(options.kind), settings);
      queue.on("error", () => {}); // These are the connection's own, which `lost` covers.
      await Promise.race([coordinate(queue, work, options, address), lost]);
    });
}

/** It asks for results rather than listening for them, as a restart on either side would lose events. */
async function coordinate<T extends Task>(
  queue: Jobs,
  work: Work<T>,
  { dataOf, isFresh, workerCommand, warn }: QueueOptions<T>,
  { host }: Address,
): Promise<void> {
  const warnOnce = onceEach(warn);
  const waiting = work.tasks.toReversed();
  const open = new Map<string, JobData>();
  // Failures from before this start may have been mended, so their jobs get another go.
  const stale = new Set(await queue.getRanges(isFresh ? ["failed", "completed"] : ["failed"], 0, -1));

  for (let heard = Date.now(); waiting.length > 0 || open.size > 0; ) {
    const next = waiting.splice(Math.max(0, waiting.length - (WINDOW - open.size))).reverse();
    const jobs = next.map((task) => jobOf(task, dataOf?.(task)));
    for (const [id, data] of jobs) {
      open.set(id, data);
      if (stale.has(id)) await queue.remove(id);
    }
    await submit(queue, jobs);

    const collected = await collect(queue, open, work);
    if (collected > 0) {
      heard = Date.now();
      work.waitingFor("");
    } else if (Date.now() - heard > QUIET_MS) {
      await resubmitLost(queue, open);
      const active = await queue.getRanges(["active"], 0, -1, true);
      const [oldest] = active.flatMap((id) => open.get(id) ?? []);
      if (!oldest) warnOnce(`no worker is on this run; start \`${workerCommand}\` for ${host}`);
      work.waitingFor(oldest?.name ?? "waiting for a worker");
      heard = Date.now();
    }
    if (waiting.length > 0 || open.size > 0) await sleep(POLL_MS, undefined, { signal: work.signal });
  }
}

/** A job's id comes from its content. A restarted coordinator thus finds its jobs, and adds none twice. */
function jobOf({ key, name }: Task, data: unknown): [string, JobData] {
  const job = { version: JOB_VERSION, key, name, data };
  return [`job-${sha256([JSON.stringify(job)])}`, job];
}

async function submit(queue: Jobs, jobs: readonly [string, JobData][]): Promise<void> {
  await queue.addBulk(jobs.map(([jobId, data]) => ({ name: "task", data, opts: { ...JOB_OPTIONS, jobId } })));
}

/** Delivers the finished jobs, and only then takes them off the queue. Returns how many there were. */
async function collect(queue: Jobs, open: Map<string, JobData>, work: Work<Task>): Promise<number> {
  const ids = (await queue.getRanges(["completed", "failed"], 0, -1)).filter((id) => open.has(id));
  const jobs = await Promise.all(ids.map((id) => queue.getJob(id)));
  const finished = jobs.flatMap((job) => (job?.finishedOn ? job : []));
  for (const job of finished.filter(({ returnvalue }) => returnvalue)) {
    work.deliver([{ key: job.data.key, body: bodyFromResult(job.returnvalue) }]);
    open.delete(job.id ?? "");
  }
  await Promise.all(finished.map((job) => queue.remove(job.id ?? "")));
  const failed = finished.find(({ returnvalue }) => !returnvalue);
  if (failed) throw new Error(`the job for ${failed.data.name} failed: ${failed.failedReason}`);
  return finished.length;
}

/** Jobs vanish when Redis restarts empty, or when a twin of this run collects them. */
async function resubmitLost(queue: Jobs, open: ReadonlyMap<string, JobData>): Promise<void> {
  const known = new Set(await queue.getRanges(["waiting", "active", "completed", "failed"], 0, -1));
  const lost = [...open].filter(([id]) => !known.has(id));
  await submit(queue, lost);
}
