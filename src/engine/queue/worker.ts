import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import type { Job as BullJob } from "bullmq";
import { messageOf } from "../../core/errors.js";
import { onceEach, type Warn } from "../../core/progress.js";
import type { Perform } from "../work.js";
import { type Address, withRedis } from "./connection.js";
import { JOB_VERSION, type Job, type JobData, queueOf, Refusal, resultFromBody } from "./job.js";

/** The kind of job that a worker takes, and how it does one. */
export interface JobHandler<Data = unknown> {
  readonly kind: { readonly name: string };
  /** It may throw a `Refusal`. */
  readonly perform: Perform<Job<Data>>;
  /** How many jobs are done at once. */
  readonly threads: number;
  close?(): Promise<void>;
}

export interface WorkerOptions<Data> extends JobHandler<Data> {
  /** Stop after this many seconds with nothing to do. */
  readonly idle?: number;
  readonly signal: AbortSignal;
  readonly warn: Warn;
  ready(): void;
}

/**
 * A worker renews the lock on a job from its main thread, which never computes, so locks can be short. When a
 * lock lapses, any worker's next check puts the job back. BullMQ counts those stalls apart from failed
 * attempts, and by default gives up at the second, which would be too soon where machines are pre-empted.
 */
const RECOVERY = { lockDuration: 10_000, stalledInterval: 2000, maxStalledCount: 10, runRetryDelay: 1000 };

/** How long a worker that is stopping waits for Redis to take its jobs back. Their locks lapse in any case. */
const HAND_BACK_MS = 2000;

const IDLE_CHECK_MS = 100;

/** Does jobs from the queue until it is stopped or idle, and returns how many. */
export function serveQueue<Data>(address: Address, options: WorkerOptions<Data>): Promise<number> {
  return withRedis(address, options.signal, async ({ bullmq, settings, lost }) => {
    const underWay = new Map<AbortController, Promise<unknown>>();
    const seen = { done: 0, last: Date.now(), isStopping: false };

    async function attempt({ version, ...job }: JobData<Data>, signal: AbortSignal): Promise<string> {
      if (seen.isStopping) throw new Error("the worker is stopping");
      if (version !== JOB_VERSION)
        throw new Refusal(`it is for version ${version}, and the worker has ${JOB_VERSION}`);
      return resultFromBody(await options.perform(job, signal));
    }

    async function take(job: BullJob<JobData<Data>>, lock?: string): Promise<string> {
      const controller = new AbortController();
      const attempted = attempt(job.data, controller.signal);
      underWay.set(controller, attempted);
      try {
        const result = await attempted;
        seen.done++;
        return result;
      } catch (error) {
        if (error instanceof Refusal)
          throw new bullmq.UnrecoverableError(`refused, as ${error.message} (on ${hostname()})`);
        if (!seen.isStopping) throw error;
        await job.moveToWait(lock); // It is handed on at once, and does not count as a failed attempt.
        throw new bullmq.WaitingError();
      } finally {
        underWay.delete(controller);
        seen.last = Date.now();
      }
    }

    async function idleness(): Promise<void> {
      while (underWay.size > 0 || Date.now() - seen.last < (options.idle ?? Infinity) * 1000) {
        await sleep(IDLE_CHECK_MS, undefined, { ref: false });
      }
    }

    const worker = new bullmq.Worker(queueOf(options.kind), take, {
      ...settings,
      ...RECOVERY,
      concurrency: options.threads,
    });
    const warn = onceEach(options.warn); // A server that is down gives the same errors twice a second.
    worker.on("failed", (_, error) => warn(`a job failed: ${messageOf(error)}`));
    const denied = new Promise<never>((_, reject) => {
      worker.on("error", (error) => {
        const message = `Redis at ${address.host}: ${messageOf(error)}`;
        if (/NOPERM|WRONGPASS|NOAUTH/.test(message)) reject(new Error(message));
        else if (!seen.isStopping) warn(message);
      });
    });
    options.ready();
    try {
      await Promise.race([idleness(), lost, denied]);
    } catch (error) {
      if (!options.signal.aborted) throw error;
    } finally {
      seen.isStopping = true;
      const handedBack = worker.pause().catch(() => {});
      for (const controller of underWay.keys()) controller.abort();
      await Promise.allSettled(underWay.values());
      await within(HAND_BACK_MS, handedBack);
      await within(HAND_BACK_MS, worker.close(true));
    }
    return seen.done;
  }).finally(options.close);
}

/** Waits for the promise, but no longer than the time. */
async function within(ms: number, promise: Promise<unknown>): Promise<void> {
  const timer = new AbortController();
  await Promise.race([promise, sleep(ms, undefined, timer)]).finally(() => timer.abort());
}
