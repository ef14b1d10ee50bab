import type { Command } from "commander";
import { numbers } from "../../core/declared-options.js";
import { VERSION } from "../../core/package.js";
import { serveQueue } from "../../engine/queue/worker.js";
import { evaluationWorker } from "../../evaluation/jobs.js";
import { Description } from "../../runs/description.js";
import { experimentOf } from "../../runs/experiment.js";
import { workerFor } from "../../runs/jobs.js";
import { redisAddress } from "../cluster-options.js";
import { interruptible } from "../interrupt.js";
import { addDeclared, type CommonOptions, completeCommand } from "../options.js";
import { finish, warn } from "../print.js";

interface Options extends CommonOptions {
  readonly redis: string;
  readonly idle?: number;
  readonly experiment?: string;
}

export function define(command: Command): void {
  const idle = {
    argument: "<seconds>",
    help: "stop after this long without a job (default: never)",
    takes: numbers("a number of seconds above 0", (value) => value > 0),
  };
  command
    .requiredOption("--redis <url>", "the server that `evaluate` or `run` was given")
    .option("--experiment <file>", "do the runs in this file for `run`, in place of evaluations");
  completeCommand(addDeclared(command, { idle }), {
    examples: [
      "worker --redis redis://localhost:6379 --idle 600",
      "worker --redis redis://localhost:6379 --experiment sat.yaml",
    ],
    main: ["--redis", "--experiment", "--idle", "--threads"],
  }).action(work);
}

async function work(options: Options): Promise<void> {
  const address = redisAddress(options.redis, options);
  const ready = (): void => {
    if (!options.quiet) console.error(`Version ${VERSION}, taking jobs from ${address.host}. Ctrl-C stops.`);
  };
  const jobs = await interruptible(async (signal) => {
    const handler =
      options.experiment === undefined
        ? await evaluationWorker(options.threads)
        : workerFor(experimentOf(new Description(options.experiment)), { ...options, warn, signal });
    return serveQueue(address, { ...options, ...handler, signal, warn, ready });
  });
  finish(options, { summary: [`Jobs done: ${jobs}.`], json: { jobs } });
}
