// One run of one program, from its start to its verdict. `run`, a worker and `solve` all come through here.
import { appendFileSync, closeSync, existsSync, mkdirSync, openSync, readSync, rmSync } from "node:fs";
import type { Warn } from "../core/progress.js";
import { writeError } from "../io/output.js";
import { type Command, fill, placeholdersIn, valuesOfPath } from "./command.js";
import type { Algorithm } from "./experiment.js";
import type { RunSettings } from "./options.js";
import { type Ending, type Launcher, makeTemporary, removeTemporary } from "./supervisor/launcher.js";
import type { Marks } from "./supervisor/processes.js";
import { type KeptOutput, Transcript } from "./transcript.js";
import { isTimed, type Printed, type RunValue, type Status, type Wanted } from "./values.js";

/** A check that fails because its file has vanished is tried up to so many times. */
const MOST_CHECKS = 10;

/** What happened in a run. Its status follows from this and today's settings. */
export interface Facts extends Ending, Printed {
  /** Which check it was given, and how that ended. */
  readonly check?: { readonly id?: string; readonly exitCode: number };
}

/** The facts with what was printed. `complaint` is the output of a check that failed. */
export type Attempt = Facts & KeptOutput & { readonly complaint?: string };

/** A command, with the file that its first word stands for if that is known. */
type Program = Command & { readonly program?: string };

export interface RunRequest {
  readonly algorithm: Program & Pick<Algorithm, "isBatch">;
  readonly check?: Program & { readonly id?: string };
  readonly instance: string;
  readonly repetition: number;
  readonly settings: RunSettings;
  readonly graceMs?: number;
  readonly warn: Warn;
}

/** Whether a run went on beyond the cutoff. */
export function isLate(
  { stopped, seconds, source, cpuSeconds = 0 }: Facts,
  { cutoff = Infinity }: RunSettings,
): boolean {
  return stopped === "timeout" || Math.max(seconds, source === "cpu" ? cpuSeconds : 0) > cutoff;
}

/** The status of the process. Each algorithm of a batch may then have one of its own. */
export function statusOf(facts: Facts, settings: RunSettings): Status {
  const values = facts.values?.map(([, value]) => value) ?? [facts.value];
  const hasValue = isTimed(facts.source) || values.some((value) => typeof value === "number");
  const hasAnswer = settings.answer === undefined || facts.answer !== undefined;
  if (isLate(facts, settings)) {
    if (!settings.anytime || !hasValue || !hasAnswer) return "timeout";
  } else if (facts.stopped) return facts.stopped;
  else if (facts.signal || !settings.okExit.includes(facts.exitCode)) return "crash";
  if (!hasAnswer) return "no_answer";
  if (!hasValue) return "no_value";
  return settings.check !== undefined && facts.check?.exitCode ? "wrong" : "ok";
}

/** The result of a run that is no batch. */
export function resultOf({ source, seconds, cpuSeconds, value }: Facts): RunValue | undefined {
  return source === "time" ? seconds : source === "cpu" ? cpuSeconds : value;
}

export function wantedFrom({ isBatch }: Pick<Algorithm, "isBatch">, { value, answer }: RunSettings): Wanted {
  const named = (["time", "cpu", "last"] as const).find((name) => name === value);
  return { source: isBatch ? "batch" : (named ?? { pattern: value }), answerPattern: answer };
}

export const seedOf = (repetition: number, { seed }: RunSettings): number => seed + repetition - 1;

export function placeholderValues(
  instance: string,
  repetition: number,
  settings: RunSettings,
): Map<string, string> {
  return valuesOfPath(instance)
    .set("seed", String(seedOf(repetition, settings)))
    .set("cutoff", String(settings.cutoff));
}

/** A run's whole standard output, in a file that has no name, so that no program can remove it. */
export class Spool {
  private descriptor?: number;
  private failure?: unknown;

  constructor(private readonly marks: Marks) {}

  /** An event handler calls this and could not pass an error on, so `pieces` throws it later. */
  add(bytes: Buffer): void {
    try {
      this.descriptor ??= makeTemporary(this.marks, "output", (path) => {
        const descriptor = openSync(path, "ax+");
        rmSync(path, { force: true });
        return descriptor;
      });
      appendFileSync(this.descriptor, bytes);
    } catch (error) {
      this.failure ??= writeError(this.marks.folder, error);
    }
  }

  *pieces(): Generator<Buffer> {
    if (this.failure) throw this.failure;
    for (let position = 0; this.descriptor !== undefined; ) {
      const piece = Buffer.allocUnsafe(1 << 18);
      const length = readSync(this.descriptor, piece, { position });
      if (length === 0) return;
      yield piece.subarray(0, length);
      position += length;
    }
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

/** Runs the program, and then the check if it has succeeded. `keep` gets its whole standard output. */
export async function attempt(launcher: Launcher, request: RunRequest, keep?: Spool): Promise<Attempt> {
  const { algorithm, check, settings, graceMs, warn } = request;
  const spool = keep ?? (check && new Spool(launcher.marks));
  const transcript = new Transcript(wantedFrom(algorithm, settings), warn);
  return withValues(launcher, request, async (values) => {
    const { cutoff, memory } = settings;
    const ending = await launcher.run(
      { ...filled(algorithm, values), cutoff, memory, graceMs },
      (stream, bytes) => {
        transcript.add(stream, bytes);
        if (stream === "stdout") spool?.add(bytes);
      },
    );
    const made = { ...ending, ...transcript.printed(ending.signal !== undefined), ...transcript.kept() };
    if (!spool || statusOf(made, settings) !== "ok") return made;
    return checked(launcher, request, made, values, () => spool.pieces());
  }).finally(() => keep ?? spool?.close());
}

/** Runs only the check, on an earlier attempt whose whole output was kept. */
export function checkAgain(launcher: Launcher, request: RunRequest, made: Attempt): Promise<Attempt> {
  const output = (): Buffer[] => [Buffer.from(made.stdout, "latin1")];
  return withValues(launcher, request, (values) => checked(launcher, request, made, values, output));
}

async function checked(
  launcher: Launcher,
  { check, graceMs, warn }: RunRequest,
  made: Attempt,
  values: Map<string, string>,
  output: () => Iterable<Buffer>,
): Promise<Attempt> {
  for (let tries = 1; check; tries++) {
    const file = makeTemporary(launcher.marks, "output", (path) => {
      const descriptor = openSync(path, "wx");
      try {
        for (const piece of output()) appendFileSync(descriptor, piece);
      } finally {
        closeSync(descriptor);
      }
      return path;
    });
    try {
      values.set("output", file).set("exit_code", String(made.exitCode));
      const transcript = new Transcript({ source: "time" }, warn);
      const { exitCode } = await launcher.run({ ...filled(check, values), graceMs }, (stream, bytes) =>
        transcript.add(stream, bytes),
      );
      // Another run may have emptied the temporary folder, which does not make this one wrong.
      if (exitCode !== 0 && !existsSync(file) && tries < MOST_CHECKS) continue;
      const { stdout, stderr } = transcript.kept();
      const complaint = exitCode === 0 ? undefined : stdout + stderr;
      return { ...made, check: { id: check.id, exitCode }, complaint };
    } finally {
      removeTemporary(file);
    }
  }
  return made;
}

/** Gives the work the values of its placeholders. A scratch folder is made only if a command asks for one. */
async function withValues(
  { marks }: Launcher,
  { algorithm, check, instance, repetition, settings }: RunRequest,
  work: (values: Map<string, string>) => Promise<Attempt>,
): Promise<Attempt> {
  const values = placeholderValues(instance, repetition, settings);
  if (!placeholdersIn([...algorithm.words, ...(check?.words ?? [])]).includes("scratch")) return work(values);
  const scratch = makeTemporary(marks, "scratch", (path) => mkdirSync(path, { recursive: true }) as string);
  return work(values.set("scratch", scratch)).finally(() => removeTemporary(scratch));
}

function filled({ program, words, folder }: Program, values: ReadonlyMap<string, string>): Program {
  return { program, words: words.map((word) => fill(word, values)), folder };
}
