import type { Command } from "commander";
import { VERSION } from "../../core/package.js";
import type { Job } from "../../engine/queue/job.js";
import { serveQueue } from "../../engine/queue/worker.js";
import type { Perform } from "../../engine/work.js";
import { evaluationThreads } from "../../evaluation/dispatch.js";
import { EVALUATION } from "../../evaluation/plan.js";
import type { ProblemTask } from "../../evaluation/tasks.js";
import { Description } from "../../runs/description.js";
import { experimentOf } from "../../runs/experiment.js";
import { workerFor } from "../../runs/jobs.js";
import { interruptible } from "../interrupt.js";
import { addCommonOptions, addExamples, type CommonOptions, numberThat } from "../options.js";
import { finish, warn } from "../print.js";
import { redisAddress } from "../redis-option.js";

interface Options extends CommonOptions {
  readonly redis: string;
  readonly idle?: number;
  readonly experiment?: string;
}

/** The kind of job that a worker takes, and how it does one. */
interface JobHandler {
  readonly kind: { readonly name: string };
  readonly perform: Perform<Job>;
  /** How many jobs it can do at once, if not as many as were asked for. */
  readonly threads?: number;
  close?(): void | Promise<void>;
}

export function define(command: Command): void {
  const seconds = numberThat((value) => value > 0, "a number of seconds above 0");
  command
    .requiredOption("--redis <url>", "the server that `evaluate` or `run` was given")
    .option("--experiment <file>", "do the runs in this file for `run`, in place of evaluations")
    .option("--idle <seconds>", "stop after this long without a job (default: never)", seconds);
  addCommonOptions(command).action(work);
  addExamples(
    command,
    "worker --redis redis://localhost:6379 --idle 600",
    "worker --redis redis://localhost:6379 --experiment sat.yaml",
  );
}

async function work(options: Options): Promise<void> {
  const address = redisAddress(options.redis, options);
  const ready = (): void => {
    if (!options.quiet) console.error(`Version ${VERSION}, taking jobs from ${address.host}. Ctrl-C stops.`);
  };
  const jobs = await interruptible(async (signal) => {
    const { close, ...handler } = await handlerFor(options, signal);
    try {
      return await serveQueue(address, { ...options, ...handler, signal, warn, ready });
    } finally {
      await close?.();
    }
  });
  finish(options, { summary: [`Jobs done: ${jobs}.`], json: { jobs } });
}

async function handlerFor(options: Options, signal: AbortSignal): Promise<JobHandler> {
  if (options.experiment === undefined) return evaluationHandler(options.threads);
  const experiment = experimentOf(new Description(options.experiment));
  return workerFor(experiment, { ...options, warn, signal });
}

/** Every job goes to a thread, as the main one must stay free to renew the jobs' locks. */
async function evaluationHandler(wanted: number): Promise<JobHandler> {
  const threads = evaluationThreads();
  const perform: Perform<Job> = async ({ key, name, data }, signal) => {
    signal.addEventListener("abort", () => threads.stop());
    const [body] = await threads.perform([{ ...(data as ProblemTask), key, name }]);
    return body;
  };
  return { kind: EVALUATION, perform, threads: await threads.roomFor(wanted), close: () => threads.stop() };
}
