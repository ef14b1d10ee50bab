// Runs a portfolio on one instance, and gives the winner's output as if it had been the only solver.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createReadStream, existsSync, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { addAbortSignal } from "node:stream";
import { InputError } from "../core/errors.js";
import type { Warn } from "../core/progress.js";
import { orInputError } from "../io/input.js";
import { type Attempt, attempt, resultOf, Spool, statusOf } from "./attempt.js";
import { checkNotPasted } from "./command.js";
import { Description } from "./description.js";
import { type Diagnosis, diagnoseOne } from "./diagnosis.js";
import { type Algorithm, type Experiment, experimentOf, warnOfOddCommands } from "./experiment.js";
import { PORTFOLIO_FILE, SECONDS } from "./options.js";
import { locate } from "./paths.js";
import { checkSystem, childArguments, makeTemporary, newMarks } from "./supervisor/launcher.js";
import type { Marks } from "./supervisor/processes.js";
import { Supervisor } from "./supervisor/supervisor.js";
import { isTimed, type Status } from "./values.js";

/** The exit code with no winner. It is that of `timeout`. */
const NO_WINNER = 124;

/** In a race nobody wants the last words of a stopped solver, so SIGKILL follows SIGTERM almost at once. */
const RACE_GRACE_MS = 10;

/** What `solve --json` prints. */
export interface Solution {
  /** The member that won, if any did. */
  readonly winner: string | null;
  /** From the start of the first member until the winner was known. */
  readonly seconds: number;
  /** The winner's own, or 124 if there is none. It is 0 for an anytime winner that had to be killed. */
  readonly exit_code: number;
  /** The winner's result, as `run` would record it. */
  readonly value?: number;
  readonly answer?: string;
  /** The members that had ended by then, in the order in which they did. */
  readonly runs: readonly { readonly algorithm: string; readonly status: Status; readonly seconds: number }[];
}

/** A solution with what the winner printed. */
interface Solved {
  readonly solution: Solution;
  /** Its whole standard output. Read it to the end, or break off, to release the file that holds it. */
  readonly output: Iterable<Buffer>;
  /** The start and end of its standard error. */
  readonly errors: Buffer;
}

interface SolveContext {
  readonly portfolio?: string;
  /** Holds the portfolio, if neither a file nor algorithms are given. */
  readonly out: string;
  readonly warn: Warn;
  /** With no winner, it hears why each member failed, unless that was by a timeout. */
  diagnosed(diagnosis: Diagnosis): void;
  readonly signal?: AbortSignal;
}

/** A member, and the most time that it gets. */
interface TimedMember {
  readonly algorithm: Algorithm;
  readonly seconds: number;
}

interface Finish {
  readonly algorithm: Algorithm;
  readonly made: Attempt;
  readonly status: Status;
  readonly spool: Spool;
}

/**
 * `instance` is a file, or `-` for standard input, and `options` override the portfolio. When this returns, no
 * process of any member is left.
 */
export async function solveInstance(
  instance: string,
  options: object,
  context: SolveContext,
): Promise<Solved> {
  const { portfolio, out, warn, signal } = context;
  const hasMembers = new Description(undefined, options).last("algorithms") !== undefined;
  const description = new Description(portfolio ?? (hasMembers ? undefined : portfolioIn(out)), options);
  const experiment = experimentOf(description);
  const cores = coresOf(description, experiment);
  checkSystem(experiment.settings, warn);
  warnOfOddCommands(experiment, warn);
  signal?.throwIfAborted();

  // A second Node would double our start-up, so the supervisor is in this process.
  const supervisor = new Supervisor(newMarks());
  const dismissGuard = startGuard(supervisor.marks);
  const spools = new Map(experiment.algorithms.map((algorithm) => [algorithm, new Spool(supervisor.marks)]));
  try {
    const path = await fileOf(instance, supervisor.marks, signal);
    for (const { name, words } of experiment.algorithms) checkNotPasted(name, words, [path]);
    checkNotPasted("--check", experiment.check?.words ?? [], [path]);
    supervisor.makePipes(cores.length);
    const { finishes, seconds } = await runCores(supervisor, cores, experiment, path, spools, context);
    const runs = finishes.map(({ algorithm, status, made }) => ({
      algorithm: algorithm.name,
      status,
      seconds: made.seconds,
    }));
    const winner = winnerOf(finishes, experiment);
    const none = { winner: null, seconds, exit_code: NO_WINNER, runs };
    if (!winner) {
      for (const { algorithm, made } of finishes.filter(({ status }) => status !== "timeout"))
        context.diagnosed(diagnoseOne(algorithm.name, made, experiment.settings));
      return { solution: none, output: [], errors: Buffer.alloc(0) };
    }
    const { algorithm, made, spool } = winner;
    spools.delete(algorithm);
    const own = { winner: algorithm.name, exit_code: made.signal ? 0 : made.exitCode, answer: made.answer };
    const solution = { ...none, ...own, value: Number(resultOf(made)) };
    return { solution, output: drained(spool), errors: Buffer.from(made.stderr, "latin1") };
  } finally {
    for (const spool of spools.values()) spool.close();
    await supervisor.close();
    await dismissGuard();
  }
}

function portfolioIn(out: string): string {
  const file = join(out, PORTFOLIO_FILE);
  if (existsSync(file)) return file;
  throw new InputError("no such file; `select` writes it after `run`, or give --portfolio or --algorithm", {
    file,
  });
}

function* drained(spool: Spool): Generator<Buffer> {
  try {
    yield* spool.pieces();
  } finally {
    spool.close();
  }
}

/** Each core takes its turns in order. Where the result is a time, the first success stops them all. */
async function runCores(
  supervisor: Supervisor,
  cores: readonly (readonly TimedMember[])[],
  { settings: whole, check }: Experiment,
  instance: string,
  spools: ReadonlyMap<Algorithm, Spool>,
  { warn, signal }: SolveContext,
): Promise<{ finishes: Finish[]; seconds: number }> {
  const isRace = isTimed(whole.value);
  const graceMs = isRace ? RACE_GRACE_MS : undefined;
  const finishes: Finish[] = [];
  const start = performance.now();
  let end: number | undefined;
  const stop = (): void => {
    end ??= performance.now();
    void supervisor.close();
  };

  async function runCore(turns: readonly TimedMember[]): Promise<void> {
    let left = whole.cutoff ?? Infinity;
    for (const { algorithm, seconds } of turns) {
      const cutoff = Math.min(seconds, Number(left.toFixed(6)));
      if (cutoff <= 0) return;
      const settings = { ...whole, cutoff: cutoff === Infinity ? undefined : cutoff };
      const spool = spools.get(algorithm) as Spool;
      const made = await attempt(
        supervisor,
        { algorithm, check, instance, repetition: 1, settings, graceMs, warn },
        spool,
      );
      if (end !== undefined) return;
      const status = statusOf(made, settings);
      finishes.push({ algorithm, made, status, spool });
      if (isRace && status === "ok") return stop();
      left -= Math.min(made.seconds, cutoff);
    }
  }

  signal?.addEventListener("abort", stop);
  try {
    // Once we have stopped, the runs under way reject, and that is no fault.
    await Promise.all(cores.map((turns) => runCore(turns).catch((error) => end ?? Promise.reject(error))));
  } finally {
    stop();
    signal?.removeEventListener("abort", stop);
    await supervisor.close();
  }
  signal?.throwIfAborted();
  return { finishes, seconds: Math.round((end as number) - start) / 1000 };
}

/** A race has at most one success. Among equal values, the member that is listed first wins. */
function winnerOf(finishes: readonly Finish[], { algorithms, settings }: Experiment): Finish | undefined {
  const cost = ({ made }: Finish): number => (settings.minimise ? 1 : -1) * Number(resultOf(made));
  const place = ({ algorithm }: Finish): number => algorithms.indexOf(algorithm);
  return finishes
    .filter(({ status }) => status === "ok")
    .sort((a, b) => cost(a) - cost(b) || place(a) - place(b))[0];
}

/** The schedule, and then a core for each member that it leaves out. */
function coresOf(description: Description, { algorithms, settings }: Experiment): TimedMember[][] {
  description.last("batch")?.fail("a batch prints values and no solution, so it cannot be a member");
  const left = new Map(algorithms.map((algorithm) => [algorithm.name, algorithm]));
  const cores = (description.last("schedule")?.items() ?? []).map((core) => {
    if (!Array.isArray(core.value))
      core.fail("a schedule is a list of cores, and each core is a list of slices");
    let total = 0;
    return core.items().map((given) => {
      const slice = given.fields("algorithm", "seconds");
      const [name, seconds] = [slice.algorithm?.text(), slice.seconds?.as(SECONDS)];
      if (name === undefined || seconds === undefined)
        return given.fail("a slice needs both algorithm and seconds");
      const isKnown = algorithms.some((algorithm) => algorithm.name === name);
      const algorithm =
        left.get(name) ??
        given.fail(isKnown ? `${name} is in the schedule twice` : `"${name}" is not among the algorithms`);
      left.delete(name);
      total += seconds;
      // A shorter cutoff from elsewhere, such as a flag, only cuts the schedule short.
      if (description.last("cutoff")?.place && total > (settings.cutoff ?? Infinity) * (1 + 1e-9))
        given.fail(
          `this core's seconds add up to more than the cutoff of ${settings.cutoff}; shorten them, or raise it`,
        );
      return { algorithm, seconds };
    });
  });
  return [...cores, ...[...left.values()].map((algorithm) => [{ algorithm, seconds: Infinity }])];
}

/** Every member must be able to read the instance, so what comes through a pipe is saved in a file first. */
async function fileOf(instance: string, marks: Marks, signal?: AbortSignal): Promise<string> {
  const isInput = instance === "-" || instance === "/dev/stdin";
  const isOurs = /^\/(dev\/fd|proc\/self)\//.test(instance);
  const stats = isInput ? undefined : orInputError(instance, () => statSync(instance));
  if (stats?.isDirectory()) throw new InputError("expected a file, found a folder", { file: instance });
  if (stats?.isFile() && !isOurs) return locate(process.cwd(), instance);
  const stream = isInput ? process.stdin : createReadStream(instance);
  const file = makeTemporary(marks, "instance", (path) => path);
  await writeFile(file, signal ? addAbortSignal(signal, stream) : stream);
  return file;
}

/**
 * Starts a shell that waits on a pipe from us. If we are killed, the pipe closes, and the shell starts a supervisor
 * that clears up. Returns the function that ends the shell.
 */
function startGuard(marks: Marks): () => Promise<unknown> {
  const script = ['read line; exec "$@"', "sh", process.execPath, ...childArguments(marks)];
  const guard = spawn("/bin/sh", ["-c", ...script], { detached: true, stdio: ["pipe", "ignore", "ignore"] });
  const ended = once(guard, "exit").catch(() => {});
  return () => {
    guard.kill("SIGKILL");
    return ended;
  };
}
