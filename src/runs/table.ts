// Turns the records of an experiment into runs.csv, run.json and each algorithm's totals.
import type { Warn } from "../core/progress.js";
import type { Shard } from "../engine/record-file.js";
import { type Cell, csvLines } from "../io/csv.js";
import { manifestFile } from "../io/manifest.js";
import { DEFAULT_PAR, failureValue } from "../matrix/read-options.js";
import { isLate, resultOf, statusOf } from "./attempt.js";
import { hashOfJson } from "./hasher.js";
import { recordedSettings } from "./options.js";
import { folderFrom } from "./paths.js";
import type { PlannedCommand, RunPlan } from "./plan.js";
import type { RunRecord } from "./record.js";
import { isTimed, MOST_NAMES, type RunValue, STATUSES, type Status } from "./values.js";

const HEADER =
  "instance,algorithm,repetition,status,value,seconds,exit_code,cpu_seconds,peak_mb,answer".split(",");

/** Rows are turned into text so many at a time. */
const ROWS_PER_PIECE = 1000;

export type Counts = Record<Status, number>;

export const noCounts = (): Counts => Object.fromEntries(STATUSES.map((status) => [status, 0])) as Counts;

export interface AlgorithmTotals extends Counts {
  readonly name: string;
  /** The mean value, with the cost of a failure for each failed run. There is none if no run of any algorithm succeeded. */
  readonly score: number | null;
}

/** Successful runs on one instance that cannot all be right. Each algorithm gave the answer at the same place. */
export interface Conflict {
  readonly instance: string;
  readonly algorithms: readonly string[];
  readonly answers: readonly string[];
}

/** One line of runs.csv. Its algorithm is a place in the table's names. */
interface RunRow {
  readonly instance: string;
  readonly algorithm: number;
  readonly repetition: number;
  readonly value: RunValue;
  readonly record: RunRecord;
}

export class RunTable {
  /** The algorithms, with each batch replaced by the names that it printed. */
  readonly names: string[] = [];
  readonly conflicts: readonly Conflict[];
  /** For each algorithm of the plan, the place in `names` of each name that it gives. */
  private readonly places: Map<string, number>[];

  /** `records` are in the order of the plan's keys. */
  constructor(
    private readonly plan: RunPlan,
    private readonly records: readonly RunRecord[],
    warn: Warn,
  ) {
    const printed = plan.algorithms.map(() => new Set<string>());
    for (const [place, { values = [] }] of records.entries()) {
      for (const [name] of values) printed[this.algorithmAt(place)].add(name);
    }
    const given = plan.algorithms.map(({ name }, at) => (printed[at].size > 0 ? [...printed[at]] : [name]));
    const uses = new Map<string, number>();
    for (const name of given.flat()) uses.set(name, (uses.get(name) ?? 0) + 1);

    this.places = plan.algorithms.map(({ name: batch, isBatch }, at) => {
      const shared = isBatch ? given[at].find((name) => uses.get(name) !== 1) : undefined;
      if (shared)
        warn(`more than one command gives "${shared}", so the names of ${batch} start with "${batch}/"`);
      if (printed[at].size >= MOST_NAMES)
        warn(`${batch}: only the first ${MOST_NAMES} names of a run are read`);
      return new Map(
        given[at].map((name) => [name, this.names.push(shared ? `${batch}/${name}` : name) - 1]),
      );
    });
    this.conflicts = plan.instances.flatMap((_, instance) => this.conflictOn(instance) ?? []);
    if (this.conflicts.length > 0) warn(conflictWarning(this.conflicts));
  }

  /** The text of runs.csv. */
  *csv(): Generator<string> {
    const { settings } = this.plan;
    let cells: Cell[][] = [HEADER];
    for (const { instance, algorithm, repetition, value, record } of this.rows()) {
      const [status, number] = typeof value === "number" ? ["ok", value] : [value, undefined];
      const exitCode = record.stopped || isLate(record, settings) ? undefined : record.exitCode;
      const seconds = Math.min(record.seconds, settings.cutoff ?? Infinity);
      const added = [record.cpuSeconds, record.peakMb, record.answer];
      cells.push([instance, this.names[algorithm], repetition, status, number, seconds, exitCode, ...added]);
      if (cells.length < ROWS_PER_PIECE) continue;
      yield csvLines(cells);
      cells = [];
    }
    yield csvLines(cells);
  }

  /** Scores the algorithms as the studies will, and gives what a failed run counts as. */
  totals(): { algorithms: AlgorithmTotals[]; failure: number | null } {
    const { value: source, cutoff, minimise, repeats } = this.plan.settings;
    const tallies = this.names.map(() => ({ counts: noCounts(), sum: 0 }));
    let worst: number | null = null;
    for (const { algorithm, value } of this.rows()) {
      const tally = tallies[algorithm];
      tally.counts[typeof value === "number" ? "ok" : value]++;
      if (typeof value !== "number") continue;
      tally.sum += value;
      worst = (minimise ? Math.max : Math.min)(worst ?? value, value);
    }
    const penalty = isTimed(source) && cutoff !== undefined ? DEFAULT_PAR * cutoff : null;
    const failure = penalty ?? (worst === null ? null : failureValue(worst, minimise));
    const runs = this.plan.instances.length * repeats;
    const algorithms = tallies.map(({ counts, sum }, at) => {
      const score = failure === null ? null : (sum + (runs - counts.ok) * failure) / runs;
      return { name: this.names[at], ...counts, score };
    });
    return { algorithms, failure };
  }

  private *rows(): Generator<RunRow> {
    const { settings, instances, algorithms } = this.plan;
    for (const [place, record] of this.records.entries()) {
      const instance = instances[Math.floor(place / settings.repeats / algorithms.length)].name;
      const repetition = (place % settings.repeats) + 1;
      const status = statusOf(record, settings);
      const printed = record.values && new Map(record.values);
      for (const [name, algorithm] of this.places[this.algorithmAt(place)]) {
        // What a process printed counts only if the process itself did not fail.
        const own = printed ? printed.get(name) : resultOf(record);
        yield {
          instance,
          algorithm,
          repetition,
          value: status === "ok" || status === "no_value" ? (own ?? "no_value") : status,
          record,
        };
      }
    }
  }

  /** With no pattern for answers, an exit code other than 0 is the answer, as with SAT solvers' 10 and 20. */
  private conflictOn(instance: number): Conflict | undefined {
    const { settings, algorithms, instances } = this.plan;
    const count = algorithms.length * settings.repeats;
    const said = new Map<string, [algorithm: string, answer: string]>();
    for (let place = instance * count; place < (instance + 1) * count; place++) {
      const record = this.records[place];
      const code = record.exitCode === 0 || record.stopped ? undefined : `exit code ${record.exitCode}`;
      const answer = settings.answer === undefined ? code : record.answer;
      if (answer === undefined || statusOf(record, settings) !== "ok") continue;
      const { name } = algorithms[this.algorithmAt(place)];
      said.set(`${name}\0${answer}`, [name, answer]);
    }
    const [names, answers] = [0, 1].map((at) => [...said.values()].map((pair) => pair[at]));
    return new Set(answers).size > 1
      ? { instance: instances[instance].name, algorithms: names, answers }
      : undefined;
  }

  private algorithmAt(place: number): number {
    return Math.floor(place / this.plan.settings.repeats) % this.plan.algorithms.length;
  }
}

function conflictWarning(conflicts: readonly Conflict[]): string {
  const [{ instance, algorithms, answers }] = conflicts;
  const names = [...new Set(conflicts.flatMap((conflict) => conflict.algorithms))].join(", ");
  const where = conflicts.length > 1 ? `${conflicts.length} instances, such as ${instance}` : instance;
  const claims = [...new Set(answers)].map(
    (answer) =>
      `"${answer.slice(0, 40)}" from ${algorithms.filter((_, at) => answers[at] === answer).join(", ")}`,
  );
  return `the answers of ${names} conflict on ${where}: ${claims.slice(0, 3).join("; ")}. Some are wrong, and --check can tell which`;
}

/** The counts that are not 0, such as "12 ok, 3 timeout". */
export function countsText(counts: Counts): string {
  return STATUSES.flatMap((status) => (counts[status] > 0 ? `${counts[status]} ${status}` : [])).join(", ");
}

/** The file run.json. Until it says `complete`, the studies leave the folder alone. */
export function runManifest(
  { settings, instances, algorithms, check }: RunPlan,
  out: string,
  { complete, shard, conflicts }: { complete: boolean; shard?: Shard; conflicts?: readonly Conflict[] },
): Record<string, string> {
  const recorded = ({ name, isBatch, words, files, folder }: PlannedCommand): object => ({
    name,
    batch: isBatch,
    words,
    files,
    folder: folder && folderFrom(out, folder),
  });
  const manifest = {
    command: "run",
    options: recordedSettings(settings),
    seed: settings.seed,
    suite: "custom" as const,
    input_sha256: hashOfJson(instances),
    complete,
    shard: shard && `${shard.index}/${shard.count}`,
    algorithms: algorithms.map(recorded),
    check: check && recorded(check),
    conflicts,
  };
  return manifestFile(manifest);
}
