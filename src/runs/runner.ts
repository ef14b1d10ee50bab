// Performs the runs of one experiment on this machine, for `run` and for a worker alike, and watches their files.
import type { Warn } from "../core/progress.js";
import { type Attempt, attempt } from "./attempt.js";
import type { Experiment } from "./experiment.js";
import { Hasher, hashOfJson } from "./hasher.js";
import { type InstanceFile, instancesOf } from "./instance-files.js";
import { differences, type Hashes, NamedFiles, type Outputs } from "./named-files.js";
import type { RunSettings } from "./options.js";
import { Spool } from "./spool.js";
import { SupervisorProcess } from "./supervisor/supervisor-process.js";

/** A supervisor can do nothing else while it starts a program. With quick runs, a second one fills that time. */
const MOST_SUPERVISORS = 2;

/** A run's algorithm and instance, as places in the experiment's lists. Repetitions count from 1. */
export interface RunChoice {
  readonly algorithm: number;
  readonly instance: number;
  readonly repetition: number;
}

/** What happened to a run's files while it ran. */
export interface FileChanges {
  /** Files that no longer have the hashes in the run's key. */
  readonly changed?: readonly string[];
  /** The files that the command was found to write. */
  readonly outputs?: Outputs;
}

export class Runner {
  readonly hasher: Hasher;
  readonly instances: readonly InstanceFile[];
  /** One for each algorithm. */
  readonly named: readonly NamedFiles[];
  readonly checkFiles?: NamedFiles;
  /** The algorithms that have had a run which no limit stopped. */
  private readonly finished = new Set<number>();
  private readonly supervisors: SupervisorProcess[] = [];

  constructor(
    readonly experiment: Experiment,
    out: string,
    private readonly warn: Warn,
    signal?: AbortSignal,
  ) {
    this.hasher = new Hasher(out, warn, signal);
    this.instances = instancesOf(experiment, out, warn);
    this.named = experiment.algorithms.map((algorithm) => new NamedFiles(algorithm, this.hasher, out));
    this.checkFiles = experiment.check && new NamedFiles(experiment.check, this.hasher, out);
  }

  /** The hashes of a run's instance and of the files that its command names, as they are now. */
  async hashesOf({ algorithm, instance, repetition }: RunChoice, settings: RunSettings): Promise<Hashes> {
    const [named, { path }] = [this.named[algorithm], this.instances[instance]];
    const own = await named.own(path, repetition, settings);
    return { ...(await named.shared()), ...own, "{instance}": (await this.hasher.hashOf(path)) ?? "" };
  }

  /** The hash of a run's check: its command, and the files that this names. */
  async checkIdOf(
    { instance, repetition }: RunChoice,
    settings: RunSettings,
    shared?: Hashes,
  ): Promise<string | undefined> {
    const { checkFiles } = this;
    if (!checkFiles) return undefined;
    const own = await checkFiles.own(this.instances[instance].path, repetition, settings);
    return hashOfJson([checkFiles.command.words, shared ?? (await checkFiles.shared()), own]).slice(0, 16);
  }

  /**
   * `expected` are the hashes for which the result is wanted. With an `earlier` attempt, only the check is run.
   * An abort stops every run under way.
   */
  async perform(
    run: RunChoice,
    settings: RunSettings,
    expected: Hashes,
    signal: AbortSignal,
    earlier?: Attempt,
  ): Promise<Attempt & FileChanges> {
    const [named, { name, path }] = [this.named[run.algorithm], this.instances[run.instance]];
    const { check } = this.experiment;
    const request = {
      algorithm: named.command,
      check,
      instance: path,
      repetition: run.repetition,
      settings,
      earlier,
    };
    signal.throwIfAborted();
    const supervisor = this.leastBusySupervisor();
    const stop = (): void => void this.close();
    const tryOnce = (): Promise<Attempt> => {
      const output = check && new Spool(supervisor.marks);
      signal.addEventListener("abort", stop);
      return attempt(supervisor, { ...request, output, warn: this.warn }).finally(() => {
        signal.removeEventListener("abort", stop);
        output?.close();
      });
    };
    let made = await tryOnce();
    if (earlier) return made;
    // A program with a time limit of its own counted the pause, and may have given up early. It gets one more try.
    if (made.wasSuspended && !signal.aborted) made = await tryOnce();

    const isFirst = !this.finished.has(run.algorithm);
    if (!made.stopped) this.finished.add(run.algorithm);
    const different = differences(expected, await this.hashesOf(run, settings));
    if (different.length === 0) return made;
    const changed = named.withoutOutputs(different, expected, isFirst);
    return {
      ...made,
      changed: changed.map((text) => (text === "{instance}" ? name : text)),
      outputs: changed.length < different.length ? [...named.outputs] : undefined,
    };
  }

  /** Returns when no process of any run is left. */
  async close(): Promise<void> {
    await Promise.all(this.supervisors.map((supervisor) => supervisor.close()));
  }

  private leastBusySupervisor(): SupervisorProcess {
    const { supervisors } = this;
    if (supervisors.length < MOST_SUPERVISORS && supervisors.every(({ load }) => load > 0))
      supervisors.push(new SupervisorProcess());
    return supervisors.reduce((best, other) => (other.load < best.load ? other : best));
  }
}
