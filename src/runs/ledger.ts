// Keeps account of an experiment's runs: which earlier ones still hold, and what each new one gave.
import { hash } from "node:crypto";
import type { Warn } from "../core/progress.js";
import type { Checkpoint } from "../engine/checkpoint.js";
import type { TaskRecord } from "../engine/work.js";
import { Patterns } from "../rows/names.js";
import { type Attempt, needsCheck, statusOf, wantedFrom } from "./attempt.js";
import { placeholdersIn } from "./command.js";
import { type Diagnosis, FirstRuns } from "./diagnosis.js";
import { hashOfJson } from "./hasher.js";
import { type Home, homesOf } from "./instance-files.js";
import type { Outputs } from "./named-files.js";
import type { Run, RunPlan } from "./plan.js";
import {
  fromBody,
  hasWholeOutput,
  RECORD_VERSION,
  type RunRecord,
  reuse,
  saveOutput,
  toBody,
  withOutput,
} from "./record.js";
import type { FileChanges, Runner } from "./runner.js";
import { noCounts } from "./table.js";
import { STATUSES } from "./values.js";

/** A last number such as 1,234.5 or 3,14, which may be one number or two. */
const ENDS_WITH_COMMAS = /(?<![\d,.])(\d+(?:,\d+|(?:,\d{3})+(?:\.\d+)?))\D*$/;

export interface LedgerOptions {
  readonly out: string;
  readonly warn: Warn;
  /** Hears of each algorithm whose first runs all fail. */
  diagnosed(diagnosis: Diagnosis): void;
}

export class Ledger {
  /** The runs that are done, by key. */
  readonly records = new Map<string, RunRecord>();
  readonly counts = noCounts();
  private readonly waiting = new Map<string, Run>();
  /** The saved runs that need only to be checked. */
  private readonly unchecked = new Map<string, RunRecord>();
  private readonly firstRuns: FirstRuns[];
  private readonly homes: readonly Home[];
  private hasSeenCommas = false;

  /** Starts with the records in the checkpoint that can be used again. */
  constructor(
    private readonly plan: RunPlan,
    runs: readonly Run[],
    { experiment, instances }: Runner,
    private readonly checkpoint: Checkpoint<RunPlan>,
    private readonly options: LedgerOptions,
  ) {
    const { algorithms, settings } = plan;
    const sizes = algorithms.map(() => 0);
    for (const { algorithm } of runs) sizes[algorithm]++;
    this.firstRuns = algorithms.map(({ name }, at) => new FirstRuns(name, sizes[at], settings, options.out));
    this.homes = homesOf(instances, options.out);
    if (experiment.fresh) this.forget(runs);

    const rerun = new Patterns(experiment.rerun);
    for (const { name } of algorithms) rerun.test(name);
    const needsScratch = placeholdersIn(plan.check?.words ?? []).includes("scratch");
    for (const run of runs) {
      const [saved, algorithm] = [this.savedRecord(run), algorithms[run.algorithm]];
      const record = saved && reuse(saved, wantedFrom(algorithm, settings), settings, options);
      if (record && record !== saved) this.save(run.key, record);
      this.waiting.set(run.key, run);
      if (!record || isAskedFor(rerun, algorithm.name, record, plan)) continue;
      const isJudged = !run.checkId || run.checkId === record.check?.id;
      if (isJudged || !needsCheck(record, settings)) this.enter(run, record);
      else if (!needsScratch && hasWholeOutput(record, options.out)) this.unchecked.set(run.key, record);
    }
    for (const what of rerun.unused) {
      if (!STATUSES.some((status) => status === what))
        options.warn(`--rerun ${what}: no status or algorithm has such a name`);
    }
  }

  /** The saved attempt of a run that needs only to be checked. */
  uncheckedAttempt({ key }: Run): Attempt | undefined {
    const record = this.unchecked.get(key);
    return record && withOutput(record, this.options.out);
  }

  /** Writes out what an attempt printed, and returns the rest of it, to be saved. */
  take({ key, body }: TaskRecord): TaskRecord {
    const run = this.waiting.get(key) as Run;
    const { stdout, stderr, complaint, outputs, ...facts } = fromBody<Attempt & FileChanges>(body);
    const { settings, algorithms, instances } = this.plan;
    const [algorithm, home] = [algorithms[run.algorithm], this.homes[run.instance]];
    const names = {
      algorithm: algorithm.name,
      instance: instances[run.instance].name,
      repetition: run.repetition,
    };
    const file = { ...names, id: asideKey(key, home), isRepeat: this.checkpoint.has(key) };
    const record: RunRecord = {
      cutoff: settings.cutoff,
      started: Math.round(Date.now() - 1000 * facts.seconds),
      ...facts,
      ...wantedFrom(algorithm, settings),
      check: facts.check && { ...facts.check, id: run.checkId },
      version: RECORD_VERSION,
      home,
      printed: saveOutput({ stdout, stderr, check: complaint }, file, this.options.out),
    };
    if (outputs?.length) this.save(outputsKey(algorithm.words), outputs);
    this.warnOfOddities(algorithm.name, record, stdout);
    this.enter(run, record);
    return { key, body: toBody(record) };
  }

  /**
   * Two instances with the same name and content have the same key, even in different folders. So a record also
   * names its instance's folder. If that is another folder than today's, the record is moved to a second key, where
   * it is found when that folder is run again.
   */
  private savedRecord({ key, instance }: Run): RunRecord | null | undefined {
    const home = this.homes[instance];
    const saved = this.read(key);
    if (!saved || saved.home?.some((path, at) => path === home[at])) return saved;
    if (saved.home) this.save(asideKey(key, saved.home), saved);
    // A record from another machine or an older release does not say, and is taken to be for this folder.
    const own = saved.home
      ? this.read(asideKey(key, home))
      : { started: this.checkpoint.oldestTime, ...saved, home };
    if (own) this.save(key, own);
    return own;
  }

  /** A shard shares its folder with others, so it cannot remove the files. It saves `null` over its own records. */
  private forget(runs: readonly Run[]): void {
    const keys = runs.flatMap(({ key, instance }) =>
      this.checkpoint.has(key) ? [key, asideKey(key, this.homes[instance])] : [],
    );
    for (const key of keys) this.save(key, null);
  }

  private read(key: string): RunRecord | null | undefined {
    const body = this.checkpoint.get(key);
    return body && fromBody<RunRecord | null>(body);
  }

  private save(key: string, value: unknown): void {
    this.checkpoint.add([{ key, body: toBody(value) }]);
  }

  private enter({ key, algorithm }: Run, record: RunRecord): void {
    this.waiting.delete(key);
    this.records.set(key, record);
    this.counts[statusOf(record, this.plan.settings)]++;
    const diagnosis = this.firstRuns[algorithm].add(record);
    if (diagnosis) this.options.diagnosed(diagnosis);
  }

  private warnOfOddities(
    name: string,
    { changed = [], wasSuspended, source, value }: RunRecord,
    stdout: string,
  ): void {
    const { warn } = this.options;
    const cure = "If the command itself writes it, remove it before you start";
    for (const file of changed)
      warn(`${file} changed during the runs, so those that use it will be done again next time. ${cure}`);
    if (wasSuspended) warn("the machine keeps being suspended; such pauses are left out of the runs' times");
    const digits = source === "last" && ENDS_WITH_COMMAS.exec(stdout.slice(-200))?.[1];
    if (!digits || typeof value !== "number" || this.hasSeenCommas) return;
    warn(`${name} printed ${digits}, which is read as ${value}: a comma ends a number`);
    this.hasSeenCommas = true;
  }
}

/** The second key of a record, which only runs in the same folder share. */
const asideKey = (key: string, [folder]: Home): string => hash("sha256", key + folder).slice(0, 32);

/** Whether `--rerun` names a run's algorithm or status, or those of any algorithm in its batch. */
function isAskedFor(rerun: Patterns, name: string, record: RunRecord, { settings }: RunPlan): boolean {
  const results = [[name, statusOf(record, settings)] as const, ...(record.values ?? [])];
  // Every name is tested, so that `rerun` learns which of its patterns match nothing.
  const named = results.filter(
    ([each, value]) => rerun.test(each) || rerun.all.some((what) => what === value),
  );
  return named.length > 0;
}

/**
 * Reads which files the commands wrote in earlier runs, and tells the runner not to take those for inputs. A file
 * that one command builds and another starts is still an input of the second. Returns the records that it read.
 */
export function recallOutputs(checkpoint: Checkpoint<RunPlan>, { experiment, named }: Runner): TaskRecord[] {
  const keys = experiment.algorithms.map(({ words }) => outputsKey(words));
  const bodies = keys.map((key) => checkpoint.get(key));
  const known = bodies.map((body) => (body ? fromBody<Outputs>(body) : []));
  const all = new Map(known.flat());
  for (const [at, { words }] of experiment.algorithms.entries()) {
    for (const [text, hash] of [...all, ...known[at]])
      if (text !== words[0]) named[at].outputs.set(text, hash);
  }
  return bodies.flatMap((body, at) => (body ? { key: keys[at], body } : []));
}

const outputsKey = (words: readonly string[]): string => `outputs-${hashOfJson(words)}`;
