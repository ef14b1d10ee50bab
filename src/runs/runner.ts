// Performs the runs of one experiment on this machine, for `run` and for a worker alike, and watches their files.
import type { Warn } from "../core/progress.js";
import { sha256 } from "../io/sha256.js";
import { type Attempt, attempt, checkAgain, type RunRequest } from "./attempt.js";
import type { Experiment } from "./experiment.js";
import { Hasher } from "./hasher.js";
import { type InstanceFile, instancesOf } from "./instance-files.js";
import { differences, type Hashes, NamedFiles, type Outputs } from "./named-files.js";
import type { RunSettings } from "./options.js";
import { readProc } from "./supervisor/processes.js";
import { SupervisorProcess } from "./supervisor/supervisor-process.js";

/** A supervisor can do nothing else while it starts a program. With quick runs, a second one fills that time. */
const MOST_SUPERVISORS = 2;

/** A supervisor keeps so many files open for each run under way, and so many for itself. */
const FILES_PER_RUN = 4;
const OTHER_FILES = 32;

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

  /** How many of the wanted runs can be under way at once. */
  roomFor(wanted: number): number {
    const limit = Number(/^Max open files\s+(\d+)/m.exec(readProc(process.pid, "limits"))?.[1] ?? Infinity);
    const room = Math.max(1, Math.floor((limit - OTHER_FILES) / FILES_PER_RUN));
    if (room < wanted)
      this.warn(
        `only ${limit} files may be open (ulimit -n), so ${room} programs run at once, not ${wanted}`,
      );
    return Math.min(room, wanted);
  }

  /** The hashes of a run's instance and of the files that its command names, as they are now. */
  async hashesOf({ algorithm, instance, repetition }: RunChoice, settings: RunSettings): Promise<Hashes> {
    const [named, { path }] = [this.named[algorithm], this.instances[instance]];
    const own = await named.own(path, repetition, settings);
    return { ...(await named.shared()), ...own, "{instance}": (await this.hasher.hashOf(path)) ?? "" };
  }

  /** The hash of a run's check: its command, and the files that this names. */
  async checkIdOf(
    { instance, repetition }: Omit<RunChoice, "algorithm">,
    settings: RunSettings,
    shared?: Hashes,
  ): Promise<string | undefined> {
    const { checkFiles } = this;
    if (!checkFiles) return undefined;
    const own = await checkFiles.own(this.instances[instance].path, repetition, settings);
    return sha256([
      JSON.stringify([checkFiles.command.words, shared ?? (await checkFiles.shared()), own]),
    ]).slice(0, 16);
  }

  /**
   * `expected` are the hashes for which the result is wanted. With an `earlier` attempt, only the check is run.
   * An abort stops every run under way.
   */
  async perform(
    run: RunChoice & { readonly checkId?: string },
    settings: RunSettings,
    expected: Hashes,
    signal: AbortSignal,
    earlier?: Attempt,
  ): Promise<Attempt & FileChanges> {
    const [named, { name, path }] = [this.named[run.algorithm], this.instances[run.instance]];
    const { check, algorithms } = this.experiment;
    const request: RunRequest = {
      algorithm: { ...algorithms[run.algorithm], program: named.program },
      check: check && { ...check, id: run.checkId },
      instance: path,
      repetition: run.repetition,
      settings,
      warn: this.warn,
    };
    signal.throwIfAborted();
    const supervisor = this.leastBusySupervisor();
    const stop = (): void => void this.close();
    signal.addEventListener("abort", stop);
    let made: Attempt;
    try {
      if (earlier) return await checkAgain(supervisor, request, earlier);
      made = await attempt(supervisor, request);
      // A program with a time limit of its own counted the pause, and may have given up early. It gets one more try.
      if (made.wasSuspended) made = await attempt(supervisor, request);
    } finally {
      signal.removeEventListener("abort", stop);
    }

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
