// Runs a portfolio on one instance, and gives the winner's output as if it had been the only solver.
import { createReadStream, existsSync, statSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { addAbortSignal } from "node:stream";
import { isSeq } from "yaml";
import { InputError } from "../core/errors.js";
import type { Warn } from "../core/progress.js";
import { orInputError } from "../io/input.js";
import { type Attempt, attempt, resultOf, statusOf } from "./attempt.js";
import { checkNotPasted } from "./command.js";
import { Description } from "./description.js";
import { type Diagnosis, diagnose } from "./diagnosis.js";
import { type Algorithm, type Experiment, experimentOf, warnOfOddCommands } from "./experiment.js";
import { PORTFOLIO_FILE, SECONDS } from "./options.js";
import { locate } from "./paths.js";
import { Spool } from "./spool.js";
import { withGuardedSupervisor } from "./supervisor/guard.js";
import { checkSystem, makeTemporary, roomFor } from "./supervisor/launcher.js";
import type { Marks } from "./supervisor/processes.js";
import type { Supervisor } from "./supervisor/supervisor.js";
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
  readonly output: Iterable<Uint8Array>;
  /** The start and end of its standard error. */
  readonly errors: Uint8Array;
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
interface Slice {
  readonly algorithm: Algorithm;
  readonly seconds: number;
}

/** A member that has ended. */
interface Finish {
  readonly name: string;
  readonly made: Attempt;
  readonly status: Status;
  readonly output: Spool;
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
  const { algorithms, check, settings } = experiment;
  const cores = coresOf(description, experiment);
  checkSystem(settings, warn);
  roomFor(cores.length, (cause) => {
    throw new InputError(`${cause}; raise that limit, or give a schedule with fewer cores`);
  });
  warnOfOddCommands(experiment, warn);
  signal?.throwIfAborted();

  const { finishes, seconds } = await withGuardedSupervisor(async (supervisor) => {
    const path = await fileOf(instance, supervisor.marks, signal);
    for (const { name, words } of algorithms.concat(check ?? [])) checkNotPasted(name, words, [path]);
    return runCores(supervisor, cores, experiment, path, context);
  });
  const runs = finishes.map(({ name, status, made }) => ({ algorithm: name, status, seconds: made.seconds }));
  const winner = winnerOf(finishes, experiment);
  for (const finish of finishes) {
    if (finish !== winner) finish.output.close();
    if (!winner && finish.status !== "timeout")
      context.diagnosed(diagnose(finish.name, finish.made, settings));
  }
  const none = { winner: null, seconds, exit_code: NO_WINNER, runs };
  if (!winner) return { solution: none, output: [], errors: Buffer.alloc(0) };
  const { name, made, output } = winner;
  const own = { winner: name, exit_code: made.signal ? 0 : made.exitCode, answer: made.answer };
  const solution = { ...none, ...own, value: Number(resultOf(made)) };
  return { solution, output: drained(output), errors: Buffer.from(made.stderr, "latin1") };
}

function portfolioIn(out: string): string {
  const file = join(out, PORTFOLIO_FILE);
  if (existsSync(file)) return file;
  const cure =
    "`select` writes it after `run` if no member is from a batch; or give --portfolio or --algorithm";
  throw new InputError(`no such file; ${cure}`, { file });
}

function* drained(spool: Spool): Generator<Uint8Array> {
  try {
    yield* spool.pieces();
  } finally {
    spool.close();
  }
}

/** Each core takes its slices in order. Where the result is a time, the first success stops them all. */
async function runCores(
  supervisor: Supervisor,
  cores: readonly (readonly Slice[])[],
  { settings: whole, check }: Experiment,
  instance: string,
  { warn, signal }: SolveContext,
): Promise<{ finishes: Finish[]; seconds: number }> {
  const isRace = isTimed(whole.value);
  const request = { check, instance, repetition: 1, graceMs: isRace ? RACE_GRACE_MS : undefined, warn };
  const finishes: Finish[] = [];
  supervisor.makePipes(cores.length);
  const start = performance.now();
  let end: number | undefined;
  const stop = (): void => {
    end ??= performance.now();
    void supervisor.close();
  };

  async function runCore(slices: readonly Slice[]): Promise<void> {
    let left = whole.cutoff ?? Infinity;
    for (const { algorithm, seconds } of slices) {
      const cutoff = Math.min(seconds, Number(left.toFixed(6)));
      if (cutoff <= 0) return;
      const settings = { ...whole, cutoff: cutoff === Infinity ? undefined : cutoff };
      const output = new Spool(supervisor.marks);
      const made = await attempt(supervisor, { ...request, algorithm, settings, output }).catch((error) => {
        // Once we have stopped, the runs under way reject, and that is no fault.
        if (end === undefined) throw error;
      });
      if (!made || end !== undefined) return output.close();
      const status = statusOf(made, settings);
      finishes.push({ name: algorithm.name, made, status, output });
      if (isRace && status === "ok") return stop();
      left -= Math.min(made.seconds, cutoff);
    }
  }

  signal?.addEventListener("abort", stop);
  try {
    await Promise.all(cores.map(runCore));
    signal?.throwIfAborted();
    return { finishes, seconds: Math.round((end ?? performance.now()) - start) / 1000 };
  } catch (error) {
    for (const { output } of finishes) output.close();
    throw error;
  } finally {
    stop();
    signal?.removeEventListener("abort", stop);
  }
}

/** A race has at most one success. Among equal values, the member that is listed first wins. */
function winnerOf(finishes: readonly Finish[], { algorithms, settings }: Experiment): Finish | undefined {
  const cost = ({ made }: Finish): number => (settings.minimise ? 1 : -1) * Number(resultOf(made));
  const place = ({ name }: Finish): number => algorithms.findIndex((member) => member.name === name);
  return finishes
    .filter(({ status }) => status === "ok")
    .sort((a, b) => cost(a) - cost(b) || place(a) - place(b))[0];
}

/** The schedule, and then a core for each member that it leaves out. */
function coresOf(description: Description, { algorithms, settings }: Experiment): Slice[][] {
  description.last("batch")?.fail("a batch prints values and no solution, so it cannot be a member");
  const left = new Map(algorithms.map((algorithm) => [algorithm.name, algorithm]));
  const cores = (description.last("schedule")?.items() ?? []).map((core) => {
    if (!isSeq(core.node)) core.fail("a schedule is a list of cores, and each core is a list of slices");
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
