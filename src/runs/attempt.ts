// One run of one program, from its start to its verdict. `run`, a worker and `solve` all come through here.
import { existsSync, mkdirSync } from "node:fs";
import type { Warn } from "../core/progress.js";
import { type Command, fill, placeholdersIn, valuesOfPath } from "./command.js";
import type { Algorithm } from "./experiment.js";
import type { RunSettings } from "./options.js";
import type { Spool } from "./spool.js";
import { type Ending, type Launcher, makeTemporary, removeTemporary } from "./supervisor/launcher.js";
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

export interface RunRequest {
  readonly algorithm: Algorithm;
  readonly check?: Command;
  readonly instance: string;
  readonly repetition: number;
  readonly settings: RunSettings;
  readonly graceMs?: number;
  readonly warn: Warn;
  /** Gets the whole standard output. A check needs it. */
  readonly output?: Spool;
  /** An attempt whose whole output was kept. It stands for the run, so that only the check is made. */
  readonly earlier?: Attempt;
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

/** Whether a run has succeeded but for its check. */
export const needsCheck = (facts: Facts, settings: RunSettings): boolean =>
  ["ok", "wrong"].includes(statusOf(facts, settings));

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

/** Runs the program, and then the check if it has succeeded. */
export async function attempt(launcher: Launcher, request: RunRequest): Promise<Attempt> {
  const { algorithm, check, settings, graceMs, warn, output, earlier } = request;
  const values = placeholderValues(request.instance, request.repetition, settings);
  const scratch =
    placeholdersIn([...algorithm.words, ...(check?.words ?? [])]).includes("scratch") &&
    makeTemporary(launcher.marks, "scratch", (path) => mkdirSync(path, { recursive: true }));
  if (scratch) values.set("scratch", scratch);

  async function launch(
    { program, words, folder }: Command,
    wanted: Wanted,
    { cutoff, memory }: Partial<RunSettings> = {},
    spool?: Spool,
  ): Promise<Attempt> {
    const transcript = new Transcript(wanted, warn);
    const filled = words.map((word) => fill(word, values));
    const ending = await launcher.run(
      { program, words: filled, folder, cutoff, memory, graceMs },
      (stream, bytes) => {
        transcript.add(stream, bytes);
        if (stream === "stdout") spool?.add(bytes);
      },
    );
    return { ...ending, ...transcript.printed(ending.signal !== undefined), ...transcript.kept() };
  }

  try {
    if (earlier) output?.add(Buffer.from(earlier.stdout, "latin1"));
    const made = earlier ?? (await launch(algorithm, wantedFrom(algorithm, settings), settings, output));
    if (!check || !output || !needsCheck(made, settings)) return made;
    for (let tries = 1; ; tries++) {
      const file = output.copy();
      values.set("output", file).set("exit_code", String(made.exitCode));
      const { exitCode, stdout, stderr } = await launch(check, { source: "time" });
      // Another run may have emptied the temporary folder, which does not make this one wrong.
      if (exitCode !== 0 && !existsSync(file) && tries < MOST_CHECKS) continue;
      removeTemporary(file);
      return { ...made, check: { exitCode }, complaint: exitCode === 0 ? undefined : stdout + stderr };
    }
  } finally {
    if (scratch) removeTemporary(scratch);
  }
}
