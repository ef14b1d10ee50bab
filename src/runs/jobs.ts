// Runs as jobs on a queue. A job holds names, numbers and hashes, so a worker runs only its own commands.
import { onceEach, type Warn } from "../core/progress.js";
import type { Address } from "../engine/queue/connection.js";
import { onQueue } from "../engine/queue/coordinator.js";
import { type Job, Refusal } from "../engine/queue/job.js";
import type { JobHandler } from "../engine/queue/worker.js";
import type { Executor } from "../engine/work.js";
import { wantedFrom } from "./attempt.js";
import type { Experiment } from "./experiment.js";
import { hashOfJson } from "./hasher.js";
import { differences, type Hashes } from "./named-files.js";
import { EXPERIMENT_KEYS, type RunSettings } from "./options.js";
import { hashesIn, type Run, type RunPlan } from "./plan.js";
import { toBody } from "./record.js";
import { RUNS } from "./run.js";
import { Runner } from "./runner.js";
import { checkSystem, roomFor } from "./supervisor/launcher.js";

interface RunJob {
  readonly algorithm: string;
  readonly instance: string;
  readonly repetition: number;
  readonly seed: number;
  readonly cutoff?: number;
  readonly memory?: number;
  /** Sent only with a check, which the worker gives to the runs that succeed under these settings. */
  readonly success?: Pick<RunSettings, "okExit" | "anytime">;
  /** These are hashes, of the command and of how its output is read and checked. */
  readonly command: string;
  readonly source: string;
  /** The hash of each file, by the hash of the text that names it, as that is part of the command. */
  readonly files: Hashes;
}

const withHashedNames = (files: Hashes): Hashes =>
  Object.fromEntries(Object.entries(files).map(([text, hash]) => [hashOfJson(text), hash]));

/** The hash of how output is read and checked. Without `--answer` or `--check` it is what older workers expect. */
function readingOf(algorithm: { isBatch: boolean }, settings: RunSettings, checkId?: string): string {
  const { source, answerPattern } = wantedFrom(algorithm, settings);
  return hashOfJson((answerPattern ?? checkId) === undefined ? source : [source, answerPattern, checkId]);
}

/** Has the workers of a Redis queue do an experiment's runs. */
export function onWorkers(
  address: Address,
  { fresh, rerun }: Experiment,
  warn: Warn,
): (plan: RunPlan) => Executor<Run> {
  const options = {
    kind: RUNS,
    workerCommand: "ensemble-bpp worker --experiment FILE",
    isFresh: fresh || rerun.length > 0,
    warn,
  };
  return (plan) => onQueue(address, { ...options, dataOf: (run) => jobOf(plan, run) });
}

export function jobOf(plan: RunPlan, run: Run): RunJob {
  const { settings } = plan;
  const algorithm = plan.algorithms[run.algorithm];
  return {
    algorithm: algorithm.name,
    instance: plan.instances[run.instance].name,
    repetition: run.repetition,
    seed: settings.seed,
    cutoff: settings.cutoff,
    memory: settings.memory,
    success: plan.check && { okExit: settings.okExit, anytime: settings.anytime },
    command: hashOfJson(algorithm.words),
    source: readingOf(algorithm, settings, run.checkId),
    files: withHashedNames(hashesIn(plan, run)),
  };
}

/** Does jobs with the commands and files of its own experiment, under the job's seed and limits. */
export function workerFor(
  experiment: Experiment,
  { out, threads, warn, signal }: { out: string; threads: number; warn: Warn; signal?: AbortSignal },
): JobHandler {
  checkSystem(experiment.settings, warn);
  const runner = new Runner(experiment, out, onceEach(warn), signal);
  const [algorithms, instances] = [experiment.algorithms, runner.instances].map(
    (items) => new Map(items.map(({ name }, at) => [name, at])),
  );

  async function perform({ data }: Job, stop: AbortSignal): Promise<Uint8Array> {
    const job = runJobIn(data);
    const [algorithm, instance] = [algorithms.get(job.algorithm), instances.get(job.instance)];
    if (algorithm === undefined)
      throw new Refusal(`the worker's experiment has no algorithm ${job.algorithm}`);
    if (instance === undefined) throw new Refusal(`the worker's experiment has no instance ${job.instance}`);

    const own = experiment.algorithms[algorithm];
    const { seed, cutoff, memory, repetition } = job;
    const { okExit, anytime } = job.success ?? experiment.settings;
    const settings = { ...experiment.settings, okExit, anytime, seed, cutoff, memory };
    const run = { algorithm, instance, repetition };
    const checkId = await runner.checkIdOf(run, settings);
    if (job.command !== hashOfJson(own.words))
      throw new Refusal(`the worker's command for ${own.name} differs`);
    if (job.source !== readingOf(own, settings, checkId))
      throw new Refusal("the worker's --value, --answer or --check differs");

    const hashes = await runner.hashesOf(run, settings);
    const [different] = differences(job.files, withHashedNames(hashes));
    if (different === undefined) return toBody(await runner.perform(run, settings, hashes, stop));
    const text = Object.keys(hashes).find((candidate) => hashOfJson(candidate) === different);
    if (text === undefined) throw new Refusal(`the worker lacks a file that ${own.name} names or depends on`);
    throw new Refusal(`the worker's ${text === "{instance}" ? `instance ${job.instance}` : text} differs`);
  }

  return { kind: RUNS, perform, threads: roomFor(threads, warn), close: () => runner.close() };
}

/** The numbers of a job end up in a command, so they must be numbers. */
function runJobIn(data: unknown): RunJob {
  const job: RunJob = Object(data);
  const { seed, repetition, cutoff = 1, memory = 1 } = job;
  const isSound = Object.entries({ seed, repeats: repetition, cutoff, memory }).every(
    ([name, value]) => Reflect.get(EXPERIMENT_KEYS, name).takes.accept(value) !== undefined,
  );
  if (isSound && job.files) return job;
  throw new Refusal("it is not the job of a run");
}
