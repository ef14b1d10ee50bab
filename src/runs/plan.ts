// Lists the runs of an experiment, and gives each the key by which it is known.
import { hash } from "node:crypto";
import { basename } from "node:path";
import { InputError } from "../core/errors.js";
import type { Task } from "../engine/work.js";
import { seedOf } from "./attempt.js";
import { placeholdersIn } from "./command.js";
import { hashOfJson } from "./hasher.js";
import { differences, type Hashes, type NamedFiles } from "./named-files.js";
import { type RunSettings, recordedSettings } from "./options.js";
import type { RunChoice, Runner } from "./runner.js";

/** Each takes about a kilobyte of memory. */
const MOST_RUNS = 2_000_000;

export interface PlannedCommand {
  readonly name: string;
  readonly isBatch: boolean;
  readonly words: readonly string[];
  readonly files: Hashes;
  /** Where it ran. Shards may differ in this, and older ones do not say. */
  readonly folder?: string;
}

/** An experiment by its contents. Shards carry it, so it is plain JSON. */
export interface RunPlan {
  readonly settings: RunSettings;
  readonly algorithms: readonly PlannedCommand[];
  readonly check?: PlannedCommand;
  readonly instances: readonly { readonly name: string; readonly sha256: string }[];
  /** By instance, then algorithm, then repetition. */
  readonly keys: readonly string[];
}

/** One process. */
export interface Run extends Task, RunChoice {
  /** The files that its command names and no other run's does. */
  readonly files: Hashes;
  /** The hash of its check's command and files. It is no part of the key, as a new check needs no new run. */
  readonly checkId?: string;
}

/** Hashes every file. */
export async function planRuns(runner: Runner): Promise<{ plan: RunPlan; runs: Run[] }> {
  const { experiment, instances: files, named, checkFiles, hasher } = runner;
  const { settings } = experiment;
  const count = experiment.algorithms.length * files.length * settings.repeats;
  if (count > MOST_RUNS) throw new InputError(`${count} runs; the limit is ${MOST_RUNS}`);

  const algorithms = [];
  for (const one of named) algorithms.push(await planned(one));
  const check = checkFiles && (await planned(checkFiles));
  const instances = [];
  for (const { name, path } of files) {
    const content = await hasher.hashOf(path);
    if (content === undefined)
      throw new InputError("cannot be read; is its name valid UTF-8?", { file: path });
    instances.push({ name, sha256: content });
  }
  // The key must be the same on every machine, so it has no folder. The ledger tells folders apart.
  const instanceIds = distinct(instances.map(({ name, sha256 }) => `${basename(name)}/${sha256}`));
  const commandIds = distinct(
    algorithms.map(({ words, files }) => {
      const cutoff = placeholdersIn(words).includes("cutoff") ? settings.cutoff : null;
      return hashOfJson([words, files, settings.memory ?? null, cutoff]);
    }),
  );
  const isSeeded = algorithms.map(({ words }) => placeholdersIn(words).includes("seed"));

  const runs: Run[] = [];
  for (const [instance, { name, path }] of files.entries()) {
    for (let algorithm = 0; algorithm < algorithms.length; algorithm++) {
      for (let repetition = 1; repetition <= settings.repeats; repetition++) {
        const own = await named[algorithm].own(path, repetition, settings);
        const draw = isSeeded[algorithm] ? seedOf(repetition, settings) : repetition;
        const identity = `${commandIds[algorithm]} ${instanceIds[instance]} ${draw} ${JSON.stringify(own)}`;
        runs.push({
          key: hash("sha256", identity).slice(0, 32),
          name: `${algorithms[algorithm].name} on ${name}`,
          algorithm,
          instance,
          repetition,
          files: own,
          checkId:
            check && (await runner.checkIdOf({ algorithm, instance, repetition }, settings, check.files)),
        });
      }
    }
  }
  return { plan: { settings, algorithms, check, instances, keys: runs.map(({ key }) => key) }, runs };
}

async function planned(named: NamedFiles): Promise<PlannedCommand> {
  const { name, isBatch, words, folder } = named.command;
  return { name, isBatch, words, folder, files: await named.shared() };
}

/** Numbers the copies of each text. Someone who lists the same thing under two names wants it run for each. */
function distinct(ids: readonly string[]): string[] {
  const counts = new Map<string, number>();
  return ids.map((id) => {
    counts.set(id, (counts.get(id) ?? 0) + 1);
    return `${id}/${counts.get(id)}`;
  });
}

/** The hashes in a run's key, of its instance and of the files that its command names. */
export function hashesIn({ algorithms, instances }: RunPlan, run: Run): Hashes {
  return { ...algorithms[run.algorithm].files, ...run.files, "{instance}": instances[run.instance].sha256 };
}

/** Says how a shard's experiment differs from another's, if it does. */
export function mismatch(found: RunPlan, expected: RunPlan): string | undefined {
  const [ours, theirs] = [found, expected].map(
    ({ settings }): Record<string, unknown> => ({ ...recordedSettings(settings), seed: settings.seed }),
  );
  for (const name of Object.keys(ours)) {
    const [one, other] = [ours, theirs].map((settings) => String(settings[name] ?? "unset"));
    if (one !== other) return `its --${name.replace("_", "-")} is ${one}, not ${other}`;
  }
  const namesOf = (items: readonly { name: string }[]): string =>
    JSON.stringify(items.map(({ name }) => name));
  if (namesOf(found.algorithms) !== namesOf(expected.algorithms)) return "it has other algorithms";
  if (namesOf(found.instances) !== namesOf(expected.instances)) return "it has other instances";
  const [commands, others] = [found, expected].map(({ algorithms, check }) => algorithms.concat(check ?? []));
  for (const [at, { name, words, files }] of commands.entries()) {
    if (JSON.stringify(words) !== JSON.stringify(others[at].words)) return `the command of ${name} differs`;
    const [file] = differences(files, others[at].files);
    if (file !== undefined) return `${file}, in the command of ${name}, differs`;
  }
  const instance = found.instances.find(({ sha256 }, at) => sha256 !== expected.instances[at].sha256);
  if (instance) return `the instance ${instance.name} differs`;
  return found.keys.some((key, at) => key !== expected.keys[at])
    ? "a file that a command names differs"
    : undefined;
}
