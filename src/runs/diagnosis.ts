// Works out why runs failed, and what to tell the user.
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { type Attempt, type Facts, statusOf } from "./attempt.js";
import { firstAndMore } from "./experiment.js";
import type { RunSettings } from "./options.js";
import { type RunRecord, withOutput } from "./record.js";

/** One or two failures may be hard instances. So many with no success are more likely a mistake. */
const FIRST_RUNS = 3;

/** How much of the end of each stream is shown. */
const LINES = 4;
const LINE_LENGTH = 200;

/** The exit codes of SAT solvers for satisfiable and unsatisfiable. */
const SAT_CODES = [10, 20];

/** MaxSAT and ASP solvers exit so when they have proved an optimum. */
const OPTIMUM_CODE = 30;

/** A shell exits so when it cannot start a program. */
const CANNOT_START_CODES = [126, 127];

/** These codes almost surely mean a mistake in the options, so one run is enough for a warning. */
const SURE_MISTAKE_CODES = [...SAT_CODES, OPTIMUM_CODE, ...CANNOT_START_CODES];

export interface Diagnosis {
  readonly headline: string;
  /** The last lines that one of the runs printed. */
  readonly output: readonly string[];
  readonly cure: string;
}

/** Hears of one algorithm's runs in turn. */
export class FirstRuns {
  private readonly records: RunRecord[] = [];
  private isSettled = false;

  constructor(
    private readonly name: string,
    /** How many runs it has in all. */
    private readonly count: number,
    private readonly settings: RunSettings,
    private readonly out: string,
  ) {}

  /** Returns the diagnosis if this run is the one that shows it. */
  add(record: RunRecord): Diagnosis | undefined {
    if (this.isSettled) return undefined;
    const { records, settings } = this;
    records.push(record);
    const successes = records.filter((one) => statusOf(one, settings) === "ok");
    const isSureMistake =
      statusOf(record, settings) === "crash" && SURE_MISTAKE_CODES.includes(record.exitCode);
    this.isSettled =
      records.length === Math.min(FIRST_RUNS, this.count) || (isSureMistake && successes.length === 0);
    if (!this.isSettled) return undefined;

    const runs = records.length === 1 ? "first run" : `first ${records.length} runs`;
    if (successes.length > 0) return this.diagnoseBatch(successes, runs);
    // A timeout says the least about what is wrong.
    const shown = records.findLast((one) => statusOf(one, settings) !== "timeout") ?? record;
    return diagnose(`${this.name}: its ${runs}`, withOutput(shown, this.out), settings, records);
  }

  /** A batch that succeeds may still give some of its algorithms no value. */
  private diagnoseBatch(successes: readonly RunRecord[], runs: string): Diagnosis | undefined {
    const printed = successes.flatMap(({ values = [] }) => values);
    const failed = new Set(printed.map(([name]) => name));
    for (const [name, value] of printed) if (typeof value === "number") failed.delete(name);
    if (failed.size === 0) return undefined;
    const [record] = successes;
    const { stderr, stdout } = record.printed;
    return {
      headline: `${firstAndMore([...failed].map((name) => ({ name })))} failed in the ${runs} of ${this.name}`,
      output: lastLinesOf(withOutput(record, this.out).stderr),
      cure: `See ${join(this.out, stderr ?? stdout ?? "")}.`,
    };
  }
}

/** Says why a run failed. `all` are the algorithm's runs so far, whose exit codes may all mean success. */
export function diagnose(
  subject: string,
  made: Attempt,
  settings: RunSettings,
  all: readonly Facts[] = [made],
): Diagnosis {
  const [cause, cure] = causeAndCure(made, settings, all);
  const output = (made.complaint ? [made.complaint] : [made.stdout, made.stderr]).flatMap(lastLinesOf);
  return {
    headline: `${subject} failed (${cause})${output.length > 0 ? "" : " and printed nothing"}`,
    output,
    cure,
  };
}

function causeAndCure(record: Facts, settings: RunSettings, all: readonly Facts[]): [string, string] {
  const { cutoff, memory, okExit, anytime } = settings;
  const { exitCode, signal, source } = record;
  const status = statusOf(record, settings);
  if (status === "timeout") {
    const hasValue = typeof record.value === "number" && !anytime;
    const cure = hasValue
      ? "To count the last value that each printed, give --anytime."
      : "If they need longer, raise --cutoff.";
    return [`timeout after ${cutoff} s`, anytime ? `${cure} A program must flush its output.` : cure];
  }
  if (status === "no_answer")
    return [`exit code ${exitCode}, but no answer`, "The pattern in --answer must match what it prints."];
  if (status === "wrong")
    return [
      `the check exited with ${record.check?.exitCode}`,
      "If they are right, mend the command in --check.",
    ];
  if (status === "memout") return [`memout over ${memory} MB`, "If they need more, raise --memory."];
  if (status === "no_value") {
    const cause = `exit code ${exitCode}, but no value`;
    if (source === "batch") return [cause, "A batch must print a line NAME VALUE for each algorithm."];
    if (source === "last") return [cause, "--value last needs a number on standard output."];
    return [cause, "The first group of the pattern in --value must match a number."];
  }
  if (signal)
    return [`killed by ${signal}, exit code ${exitCode}`, "Try the command by hand on one instance."];

  const cause = `exit code ${exitCode}`;
  if (CANNOT_START_CODES.includes(exitCode))
    return [cause, "A program that it needs is missing or not executable."];
  const seen = all.filter((one) => !one.stopped && !one.signal).map((one) => one.exitCode);
  const isSat = SAT_CODES.includes(exitCode) || exitCode === OPTIMUM_CODE;
  const kept = isSat ? [...SAT_CODES, ...okExit.filter((code) => code !== 0)] : okExit;
  const flag = `--ok-exit ${[...new Set([...kept, ...seen])].sort((a, b) => a - b).join(",")}`;
  if (isSat)
    return [cause, `SAT solvers exit so on success. Give ${flag} (and add 0 if another program needs it).`];
  return [cause, `Check the command. If that code means success, give ${flag}.`];
}

function lastLinesOf(kept: string): string[] {
  return stripVTControlCharacters(Buffer.from(kept, "latin1").toString())
    .split(/[\r\n]+/)
    .filter((line) => /[^\s\p{Cc}]/u.test(line))
    .slice(-LINES)
    .map((line) => (line.length > LINE_LENGTH ? `…${line.slice(-LINE_LENGTH)}` : line));
}
