// Splits work into shards for machines that share nothing, and joins their files again.
import { closeSync, openSync, statSync } from "node:fs";
import { basename } from "node:path";
import type { Declaration } from "../core/declared-options.js";
import { InputError } from "../core/errors.js";
import { orInputError } from "../io/input.js";
import { writeFiles } from "../io/output.js";
import { walk } from "../io/walk.js";
import {
  encodeHeader,
  encodeRecords,
  type RecordFile,
  readRecordHeader,
  type Shard,
  type WorkKind,
} from "./record-file.js";
import { RecordStore } from "./record-store.js";

const SHARD_FILE = /^shard-\d+-of-\d+\.scores$/;

/** A message lists no more missing shards than this. */
const MOST_LISTED = 10;

const MOST_SHARDS = 100_000;

export const SHARD: Declaration<Shard> = {
  argument: "<i/n>",
  help: "do only part i of n, for `merge` to join",
  takes: {
    types: ["object"],
    expected: `I/N such as 1/4, with I from 1 to N and N at most ${MOST_SHARDS}`,
    fromText(text) {
      const [index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).slice(1).map(Number);
      return { index, count };
    },
    accept(value) {
      const { index, count } = value as Shard;
      const isInRange = index >= 1 && index <= count && count <= MOST_SHARDS;
      return isInRange && [index, count].every(Number.isInteger) ? { index, count } : undefined;
    },
  },
};

/** The shards of one piece of work. Close the store when you have done with it. */
export interface Shards<Plan> {
  /** Each shard's plan and file, in order of shard. */
  readonly plans: readonly Plan[];
  readonly files: readonly string[];
  readonly store: RecordStore;
}

type ShardFile<Plan> = RecordFile<Plan> & { readonly file: string; readonly shard: Shard };

export function shardFileName({ index, count }: Shard): string {
  return `shard-${index}-of-${count}.scores`;
}

/** Items are dealt out like cards, so that every shard gets some of each family. No shard means all. */
export function shardOf<Item>(
  items: readonly Item[],
  { index, count }: Shard = { index: 1, count: 1 },
): Item[] {
  return items.filter((_, place) => place % count === index - 1);
}

/** Writes the keys' records as a finished shard, and returns its path in a list. */
export function writeShard<Plan>(
  folder: string,
  kind: WorkKind<Plan>,
  { plan, shard }: { plan: Plan; shard: Shard },
  store: RecordStore,
  keys: Iterable<string>,
  signal?: AbortSignal,
): Promise<string[]> {
  const distinct = new Set(keys);
  function* content(): Iterable<Uint8Array> {
    yield encodeHeader({ kind: kind.name, plan, shard, records: distinct.size });
    for (const key of distinct) {
      signal?.throwIfAborted();
      const body = store.get(key);
      if (!body) throw new Error(`shard ${label(shard)} is not finished; run the command again`);
      yield encodeRecords([{ key, body }]);
    }
  }
  return writeFiles(folder, { [shardFileName(shard)]: content() });
}

/** The shard files in the paths, and the name of the kind of work in the first. */
export function findShards(paths: readonly string[]): { kind: string; files: string[] } {
  const files = paths.flatMap(shardFilesIn);
  const descriptor = orInputError(files[0], () => openSync(files[0], "r"));
  try {
    return { kind: orInputError(files[0], () => readRecordHeader(descriptor, files[0])).kind, files };
  } finally {
    closeSync(descriptor);
  }
}

/** Opens shard files as one store, provided that they are intact and make up exactly one piece of work. */
export function openShards<Plan>(files: readonly string[], kind: WorkKind<Plan>): Shards<Plan> {
  const store = new RecordStore();
  try {
    const found = files.map((file) => readShard(file, store, kind));
    checkAlike(found, kind);
    const shards = inOrder(found);
    for (const shard of shards) {
      const { count, isWhole } = store.include(shard);
      if (!isWhole || count !== (shard.records ?? count)) throw damagedShard(shard.file, shard.shard);
    }
    return { plans: shards.map(({ plan }) => plan), files: shards.map(({ file }) => file), store };
  } catch (error) {
    store.close();
    throw error;
  }
}

export function damagedShard(file: string, shard: Shard): InputError {
  return new InputError(`cut short or damaged; copy it again, or rerun --shard ${label(shard)}`, { file });
}

/** Looks in subfolders too, as CI services download each job's files into one. Hidden ones are unfinished. */
function shardFilesIn(path: string): string[] {
  if (orInputError(path, () => statSync(path)).isFile()) return [path];
  const files = [...walk(path, { ignored: /^\./, isLenient: true })].filter((file) =>
    SHARD_FILE.test(basename(file)),
  );
  if (files.length > 0) return files;
  throw new InputError("holds no finished shard; `evaluate` or `run` with --shard I/N writes one", {
    file: path,
  });
}

function readShard<Plan>(file: string, store: RecordStore, kind: WorkKind<Plan>): ShardFile<Plan> {
  const header = orInputError(file, () => readRecordHeader(store.openFile(file, "r"), file, kind));
  const { shard } = header;
  if (header.kind !== kind.name) {
    throw new InputError(`a shard of \`${header.kind}\` among those of \`${kind.name}\`; merge them apart`, {
      file,
    });
  }
  if (!shard || file.endsWith(".part")) {
    throw new InputError(`a checkpoint, not a shard; \`${kind.name}\` resumes from it`, { file });
  }
  return { ...header, shard, file };
}

function checkAlike<Plan>(shards: readonly ShardFile<Plan>[], kind: WorkKind<Plan>): void {
  const [first] = shards;
  // Shards of format version 1 name no package version here, as every release accepts their records.
  const versioned = shards.find((shard) => shard.package_version);
  for (const { file, plan, shard, package_version } of shards) {
    const refuse = (other: string, cause: string): never => {
      throw new InputError(`does not match ${other}: ${cause}`, { file });
    };
    const cause = kind.mismatch(plan, first.plan);
    if (cause) refuse(first.file, cause);
    if (shard.count !== first.shard.count) {
      refuse(first.file, `its number of shards is ${shard.count}, not ${first.shard.count}`);
    }
    if (versioned && package_version && package_version !== versioned.package_version) {
      refuse(versioned.file, `its package version is ${package_version}, not ${versioned.package_version}`);
    }
  }
}

/** Refuses a set in which a shard is repeated or missing. */
function inOrder<Plan>(shards: readonly ShardFile<Plan>[]): ShardFile<Plan>[] {
  const byIndex = new Map<number, ShardFile<Plan>>();
  for (const next of shards) {
    const twin = byIndex.get(next.shard.index);
    if (twin)
      throw new InputError(`shard ${label(next.shard)} is repeated; it is also in ${twin.file}`, next);
    byIndex.set(next.shard.index, next);
  }
  const { count } = shards[0].shard;
  const missing = Array.from({ length: count }, (_, i) => i + 1).filter((index) => !byIndex.has(index));
  if (missing.length === 0) return shards.toSorted((a, b) => a.shard.index - b.shard.index);
  const some = missing.slice(0, MOST_LISTED).map((index) => label({ index, count }));
  const more = missing.length > some.length ? ` and ${missing.length - some.length} more` : "";
  throw new InputError(`missing shard${missing.length > 1 ? "s" : ""} ${some.join(", ")}${more}`);
}

function label({ index, count }: Shard): string {
  return `${index}/${count}`;
}
