// Brings an output folder up to date with an experiment, and joins the folders of shards.
import { readdirSync, rmSync, utimes } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../core/errors.js";
import { onceEach, type Progress, type Warn } from "../core/progress.js";
import { Checkpoint } from "../engine/checkpoint.js";
import type { Shard, WorkKind } from "../engine/record-file.js";
import { openShards, shardOf, writeShard } from "../engine/shards.js";
import { type Executor, inLanes } from "../engine/work.js";
import { newStaging, removeStaging } from "../io/handover.js";
import { prepareFolder, writeFiles } from "../io/output.js";
import { statusOf } from "./attempt.js";
import { type Experiment, warnOfOddCommands } from "./experiment.js";
import { warnOfNewInstances } from "./instance-files.js";
import { Ledger, type LedgerOptions, recallOutputs } from "./ledger.js";
import { warnOfNewerCode } from "./newer-code.js";
import { recordedSettings } from "./options.js";
import { statsOf } from "./paths.js";
import { hashesIn, mismatch, planRuns, type Run, type RunPlan } from "./plan.js";
import { copyOutput, fromBody, OUTPUT_FOLDER, RECORD_VERSION, type RunRecord, toBody } from "./record.js";
import { Runner } from "./runner.js";
import { checkSystem, roomFor } from "./supervisor/launcher.js";
import {
  type AlgorithmTotals,
  type Conflict,
  type Counts,
  countsText,
  noCounts,
  RunTable,
  runManifest,
} from "./table.js";

/** In the output folder: the record of every run that was ever made there. */
const RECORD_FOLDER = "run-records";

/** A `run` at work touches its mark this often. A mark that is several times older is that of a dead one. */
const HEARTBEAT_MS = 10_000;

export const RUNS: WorkKind<RunPlan> = { name: "run", mismatch };

export interface ExecutionOptions extends LedgerOptions {
  readonly threads: number;
  readonly shard?: Shard;
  /** Has the runs done elsewhere. The bodies that it delivers are attempts. */
  remote?(plan: RunPlan): Executor<Run>;
  readonly signal?: AbortSignal;
  readonly progress?: Progress;
}

export interface RunResult {
  readonly plan: RunPlan;
  /** These count processes. */
  readonly executed: number;
  readonly reused: number;
  readonly counts: Counts;
  readonly reusedCounts: Counts;
  /** A shard has none. */
  readonly table?: RunTable;
  readonly files: readonly string[];
}

/** What `run --json` prints. It also holds the settings, by the names that run.json has for them. */
export interface RunReport {
  /** These four count processes. */
  readonly executed: number;
  readonly reused: number;
  readonly reused_failures: number;
  readonly statuses: Counts;
  readonly instances: number;
  readonly algorithms: readonly (Omit<AlgorithmTotals, "ok"> & { readonly solved: number })[];
  readonly conflicts: readonly Conflict[];
  readonly files: readonly string[];
}

export function reportOf(result: RunResult): RunReport {
  const { plan, executed, reused, table } = result;
  return {
    executed,
    reused,
    reused_failures: reused - result.reusedCounts.ok,
    statuses: result.counts,
    instances: plan.instances.length,
    ...recordedSettings(plan.settings),
    algorithms:
      table?.totals().algorithms.map(({ name, ok, ...rest }) => ({ name, solved: ok, ...rest })) ?? [],
    conflicts: table?.conflicts ?? [],
    files: result.files,
  };
}

/** Does the runs that the folder has no good record of, and writes its table, or its shard. */
export async function runExperiment(experiment: Experiment, options: ExecutionOptions): Promise<RunResult> {
  const { out, shard, signal } = options;
  const { settings } = experiment;
  const warn = onceEach(options.warn);
  if (!options.remote) checkSystem(settings, warn);
  warnOfOddCommands(experiment, warn);
  const runner = new Runner(experiment, out, warn, signal);
  const checkpoint = await openCheckpoint(out, warn);
  let leave = (): void => {};
  try {
    const outputs = recallOutputs(checkpoint, runner);
    const { plan, runs: all } = await planRuns(runner);
    const runs = shard ? runsOfShard(all, shard) : all;

    // Nothing is thrown away until the experiment is known to be sound.
    if (!shard && isInUse(out)) {
      const cause = `another \`run\` is at work in ${out}`;
      if (experiment.fresh)
        throw new InputError(
          `${cause}, and --fresh would remove its records; wait for it, or give another --out`,
        );
      warn(`${cause}; both keep their records, and runs.csv will be that of the last to finish`);
    }
    leave = markInUse(out);
    if (experiment.fresh && !shard) {
      checkpoint.discard();
      // The files that the commands wrote are still there, and would otherwise pass for inputs.
      if (outputs.length > 0) checkpoint.add(outputs);
      rmSync(join(out, OUTPUT_FOLDER), { recursive: true, force: true });
    }

    const ledger = new Ledger(plan, runs, runner, checkpoint, { ...options, warn });
    const [reused, reusedCounts] = [ledger.records.size, { ...ledger.counts }];
    warnOfNewerCode(runner, runs, ledger.records, out, warn);
    if (shard || reused < runs.length)
      await writeFiles(out, runManifest(plan, out, { complete: false, shard }));
    const execute =
      options.remote?.(plan) ??
      inLanes<Run>(roomFor(Math.min(options.threads, runs.length - reused), warn), async (run, stop) =>
        toBody(await runner.perform(run, settings, hashesIn(plan, run), stop, ledger.uncheckedAttempt(run))),
      );
    await checkpoint.complete(
      runs,
      (work) =>
        execute({ ...work, deliver: (attempts) => work.deliver(attempts.map((one) => ledger.take(one))) }),
      {
        signal,
        isDone: ({ key }) => ledger.records.has(key),
        progress: (done, total, note) =>
          options.progress?.(done, total, [countsText(ledger.counts), note].filter(Boolean).join("; ")),
      },
    );

    if (reused < runs.length) warnOfNewInstances(experiment, runner.instances, out, warn);
    const result = { plan, executed: runs.length - reused, reused, counts: ledger.counts, reusedCounts };
    if (!shard) return { ...result, ...(await writeTable(plan, ledger.records, out, warn)) };
    const keys = runs.map(({ key }) => key);
    return { ...result, files: await writeShard(out, RUNS, { plan, shard }, checkpoint, keys, signal) };
  } finally {
    await runner.close();
    checkpoint.close();
    leave();
  }
}

/** Joins shard files into a folder, where a later `run` then finds their records. */
export async function mergeShards(
  files: readonly string[],
  { out, signal, warn }: Pick<ExecutionOptions, "out" | "signal" | "warn">,
): Promise<RunResult> {
  const shards = openShards(files, RUNS);
  const [plan] = shards.plans;
  const checkpoint = await openCheckpoint(out, warn);
  try {
    const [records, counts] = [new Map<string, RunRecord>(), noCounts()];
    const folders = [...new Set(shards.files.map(dirname))];
    for (const key of plan.keys) {
      signal?.throwIfAborted();
      const body = shards.store.get(key);
      const record = body && fromBody<RunRecord>(body);
      if (!record || record.version > RECORD_VERSION)
        throw new InputError("the shards lack a run; make them again");
      copyOutput(record, folders, out);
      // Where the instance was on the shard's machine says nothing about where it is on this one.
      checkpoint.add([{ key, body: toBody({ ...record, home: undefined }) }]);
      records.set(key, record);
      counts[statusOf(record, plan.settings)]++;
    }
    const written = await writeTable(plan, records, out, warn);
    return { plan, executed: 0, reused: records.size, counts, reusedCounts: counts, ...written };
  } finally {
    shards.store.close();
    checkpoint.close();
  }
}

async function openCheckpoint(out: string, warn: Warn): Promise<Checkpoint<RunPlan>> {
  await prepareFolder(out);
  await prepareFolder(join(out, RECORD_FOLDER));
  return new Checkpoint(join(out, RECORD_FOLDER), RUNS, {}, warn);
}

/**
 * Marks the folder as in use, and returns the function that removes the mark. The mark is a staging folder, because
 * `prepareFolder` already clears those away when their process has died.
 */
function markInUse(out: string): () => void {
  const mark = newStaging(join(out, RECORD_FOLDER));
  const heartbeat = setInterval(() => utimes(mark, new Date(), new Date(), () => {}), HEARTBEAT_MS);
  return () => {
    clearInterval(heartbeat);
    removeStaging(mark);
  };
}

function isInUse(out: string): boolean {
  return readdirSync(join(out, RECORD_FOLDER)).some((name) => {
    const stats = statsOf(join(out, RECORD_FOLDER, name));
    return stats?.isDirectory() && Date.now() - stats.mtimeMs < 6 * HEARTBEAT_MS;
  });
}

async function writeTable(
  plan: RunPlan,
  records: ReadonlyMap<string, RunRecord>,
  out: string,
  warn: Warn,
): Promise<Pick<RunResult, "table" | "files">> {
  const table = new RunTable(
    plan,
    plan.keys.flatMap((key) => records.get(key) ?? []),
    warn,
  );
  const manifest = runManifest(plan, out, { complete: true, conflicts: table.conflicts });
  return { table, files: await writeFiles(out, { "runs.csv": table.csv(), ...manifest }) };
}

/** Each algorithm's runs are dealt out in turn, so that none has the fastest machine to itself. */
function runsOfShard(runs: readonly Run[], shard: Shard): Run[] {
  const byAlgorithm = runs.toSorted((a, b) => a.algorithm - b.algorithm);
  return shardOf(byAlgorithm, shard).sort((a, b) => a.instance - b.instance);
}
