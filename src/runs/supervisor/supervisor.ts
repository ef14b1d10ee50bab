// Starts, times, measures and stops programs.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { codeOf, messageOf } from "../../core/errors.js";
import {
  type Ending,
  type Launch,
  type Launcher,
  makeTemporary,
  type OutputListener,
  removeTemporary,
  STREAMS,
} from "./launcher.js";
import { Pipe } from "./pipe.js";
import {
  describeProcess,
  HAS_PROC,
  type Marks,
  ProcessFinder,
  SPARE_DESCRIPTOR,
  signal,
} from "./processes.js";
import { Usage } from "./usage.js";

/** From SIGTERM to SIGKILL: long enough to print a last line, and short enough not to keep anyone waiting. */
const GRACE_MS = 500;

/** Limits are checked this often. A program can fill some tens of megabytes in this time. */
const TICK_MS = 10;

/** Looks at the processes are spaced out, to take at most this share of a core. */
const MOST_LOAD = 0.05;

/** With no memory limit to enforce, the time between looks grows to this share of the youngest run's age. */
const SHARE_OF_AGE = 0.02;
const LONGEST_PAUSE_MS = 200;

/** If we get no turn for this long, the machine or our whole job was suspended. */
const SUSPENDED_MS = 500;

/**
 * A cluster's scheduler signals our programs and us at about the same time. So when a program dies of such a signal,
 * we wait this long for our own, rather than record a crash.
 */
const SHUTDOWN_MS = 100;
export const SHUTDOWN_SIGNALS = ["SIGTERM", "SIGINT", "SIGHUP"];

/** These failures to start say that the machine is out of something. All others are the command's own. */
const SHORTAGES = ["EMFILE", "ENFILE", "EAGAIN", "ENOMEM"];

/** The descriptors between standard error and the spare one. */
const UNUSED = Array<"ignore">(SPARE_DESCRIPTOR - 3).fill("ignore");

interface Running extends Launch {
  readonly id: number;
  readonly pid: number;
  readonly start: number;
  readonly usage: Usage;
  /** When it ended or was told to stop, whichever came first. */
  end?: number;
  stopped?: Ending["stopped"];
  killAt?: number;
  wasSuspended?: boolean;
}

export class Supervisor implements Launcher {
  private readonly finder: ProcessFinder;
  private readonly environment = { ...process.env };
  private readonly running = new Map<number, Running>();
  private readonly freePipes: Pipe[][] = [];
  /** The runs whose first process has ended in this turn of the event loop. */
  private readonly reaped: Usage[] = [];
  private reapedTicks = describeProcess(process.pid)?.childTicks ?? 0;
  private readonly clock = { last: 0, cpu: 0, suspended: 0 };
  private lastLook = { at: 0, cost: 0 };
  private ticker?: NodeJS.Timeout;
  private count = 0;
  private closed?: Promise<void>;

  constructor(readonly marks: Marks) {
    this.finder = new ProcessFinder(marks);
  }

  /** Makes the pipes for so many runs. That starts a program, so it is quicker to make them together. */
  makePipes(runs: number): void {
    const pipes = makeTemporary(this.marks, "pipe", (path) =>
      Pipe.makeAll(Array.from({ length: runs * STREAMS.length }, (_, at) => `${path}.${at}`)),
    );
    while (pipes.length > 0) this.freePipes.push(pipes.splice(0, STREAMS.length));
  }

  async run(launch: Launch, listener: OutputListener): Promise<Ending> {
    if (this.closed) throw new Error("the runs were stopped");
    if (this.freePipes.length === 0) this.makePipes(1);
    const pipes = this.freePipes.pop() as Pipe[];
    for (const [at, pipe] of pipes.entries()) pipe.listener = (bytes) => listener(STREAMS[at], bytes);

    const { words, program = words[0], folder } = launch;
    const id = ++this.count;
    if (id === 1) this.finder.ignoreExisting();
    this.environment[this.marks.variable] = String(id);
    for (const { path } of pipes) this.finder.pipes.set(path, id);
    const start = this.now();
    let child: ChildProcess;
    try {
      // A detached child leads a new session and process group, and has no terminal to wait on.
      child = spawn(program, words.slice(1), {
        argv0: words[0],
        cwd: folder,
        env: this.environment,
        detached: true,
        stdio: ["ignore", pipes[0].writer, pipes[1].writer, ...UNUSED, pipes[1].writer],
      });
      // Node throws some failures to start, and reports others as an event.
      if (child.pid === undefined) await once(child, "spawn");
    } catch (error) {
      this.freePipes.push(pipes);
      const cause = `cannot start ${words[0]}: ${messageOf(error)}`;
      if (SHORTAGES.includes(codeOf(error) ?? "")) throw new Error(`${cause}; run fewer programs at once`);
      listener("stderr", Buffer.from(`${cause}\n`));
      const isMissing = ["ENOENT", "ENOTDIR"].includes(codeOf(error) ?? "");
      return { seconds: 0, cpuSeconds: 0, exitCode: isMissing ? 127 : 126 }; // A shell gives these codes.
    }
    const pid = child.pid as number;
    const ending = await this.follow(
      child,
      { ...launch, id, pid, start, usage: new Usage(pid, launch.memory) },
      pipes,
    );
    if (!this.closed && !ending.stopped && SHUTDOWN_SIGNALS.includes(ending.signal ?? ""))
      await sleep(SHUTDOWN_MS);
    if (this.closed) throw new Error("the runs were stopped");
    return ending;
  }

  close(): Promise<void> {
    this.closed ??= this.clearUp();
    return this.closed;
  }

  /** Waits for a run's first process to end, and then kills what it has left behind. */
  private async follow(child: ChildProcess, run: Running, pipes: Pipe[]): Promise<Ending> {
    this.running.set(run.id, run);
    this.finder.sessions.set(run.pid, run.id);
    this.ticker ??= setInterval(() => this.tick(), TICK_MS);
    const [code, name] = (await once(child, "exit")) as [number | null, NodeJS.Signals | null];
    run.end ??= this.now();
    await this.countCpuOf(run.usage);

    const drain = (): boolean => pipes.map((pipe) => pipe.drain()).every(Boolean);
    let isReleased = drain();
    // A wrapper script dies of SIGTERM at once, while its solver may still be printing a last line.
    for (; !isReleased && this.now() < (run.killAt ?? 0); isReleased = drain()) await sleep(2);
    if (!isReleased) this.look();
    signal(-run.pid, "SIGKILL");
    if (!isReleased || run.stopped) this.finder.kill((id) => id === run.id);
    this.running.delete(run.id);
    this.finder.sessions.delete(run.pid);

    for (const pipe of pipes) pipe.flush();
    // A pipe that some process still holds could mix its output into the next run's.
    if (isReleased && pipes.every(({ writer }) => writer !== undefined)) this.freePipes.push(pipes);
    else for (const pipe of pipes) pipe.close();
    return {
      seconds: Math.round(1000 * (run.end - run.start)) / 1e6,
      cpuSeconds: HAS_PROC ? run.usage.cpuSeconds : undefined,
      peakMb: run.usage.peakMb,
      stopped: run.stopped,
      exitCode: name ? 128 + constants.signals[name] : (code ?? 0),
      signal: name ?? undefined,
      wasSuspended: run.wasSuspended,
    };
  }

  /**
   * Linux keeps one total of CPU time for all our children that have ended, so its growth is this run's time. If
   * several runs end at once, each gets what it was last seen to have used, and an equal share of the remainder.
   */
  private async countCpuOf(usage: Usage): Promise<void> {
    this.reaped.push(usage);
    await nextTurn();
    const ended = this.reaped.splice(0);
    if (ended.length === 0) return;
    const total = describeProcess(process.pid)?.childTicks ?? 0;
    const unseen = ended.reduce((rest, { leaderTicks }) => rest - leaderTicks, total - this.reapedTicks);
    for (const each of ended) each.leaderTicks += Math.max(0, unseen) / ended.length;
    this.reapedTicks = total;
  }

  private tick(): void {
    const [now, runs] = [this.now(), [...this.running.values()]];
    const late = runs.filter(({ end, start, cutoff = Infinity }) => !end && now - start > 1000 * cutoff);
    const pauses = runs
      .filter(({ start }) => now - start > TICK_MS / 2) // A younger run has used next to nothing.
      .map(({ memory, start }) => (memory ? 0 : SHARE_OF_AGE * (now - start)));
    const pause = Math.max(this.lastLook.cost / MOST_LOAD, Math.min(LONGEST_PAUSE_MS, ...pauses));
    if (late.length > 0 || now - this.lastLook.at >= pause) this.look();
    for (const run of late) this.stop(run, "timeout", now);
    for (const { pid, killAt = Infinity } of runs) if (now >= killAt) signal(-pid, "SIGKILL");
  }

  /** Measures the runs, stops those that are over their memory, and kills what finished runs have left. */
  private look(): void {
    const [at, before] = [this.now(), process.cpuUsage()];
    for (const [id, processes] of this.finder.find()) {
      const run = this.running.get(id);
      run?.usage.add(processes);
      if (!run) this.finder.kill((other) => other === id);
      else if (run.usage.isOverLimit) this.stop(run, "memout", at);
    }
    const { user, system } = process.cpuUsage(before);
    this.lastLook = { at, cost: (user + system) / 1000 };
  }

  /** Asks a run to end, and later makes it. One that is over its memory is not asked, as it would go on growing. */
  private stop(run: Running, reason: Ending["stopped"], now: number): void {
    if (run.end === undefined) Object.assign(run, { end: now, stopped: reason });
    run.killAt ??= now + (run.graceMs ?? GRACE_MS);
    signal(-run.pid, reason === "memout" ? "SIGKILL" : "SIGTERM");
  }

  /** In milliseconds, less any time for which we were suspended. The ticker asks often enough to notice that. */
  private now(): number {
    const { clock } = this;
    const { user, system } = process.cpuUsage();
    const [time, cpu] = [performance.now(), (user + system) / 1000];
    const idle = time - clock.last - (cpu - clock.cpu);
    if (idle > SUSPENDED_MS && this.running.size > 0) {
      clock.suspended += idle;
      for (const run of this.running.values()) run.wasSuspended = true;
    }
    [clock.last, clock.cpu] = [time, cpu];
    return time - clock.suspended;
  }

  private async clearUp(): Promise<void> {
    for (const run of this.running.values()) this.stop(run, undefined, this.now());
    // A process that waits on a dead disk cannot be killed, so the wait has an end.
    const deadline = performance.now() + 10 * GRACE_MS;
    const isAnyLeft = (): boolean => this.running.size > 0 || this.finder.kill(() => true) > 0;
    while (isAnyLeft() && performance.now() < deadline) await sleep(1);
    clearInterval(this.ticker);
    for (const pipe of this.freePipes.flat()) pipe.close();
    removeTemporary(this.marks.folder);
  }
}
