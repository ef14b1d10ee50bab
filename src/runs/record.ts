// What is saved of a run. A record holds what happened; its status follows from today's settings.
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Warn } from "../core/progress.js";
import { writeError } from "../io/output.js";
import { type Attempt, type Facts, isLate } from "./attempt.js";
import type { Home } from "./instance-files.js";
import type { RunSettings } from "./options.js";
import { STREAMS, type Stream } from "./supervisor/launcher.js";
import { Transcript } from "./transcript.js";
import { isTimed, type Wanted } from "./values.js";

/** Version 1 has no CPU time, memory, answer, check, start or home. */
export const RECORD_VERSION = 2;

/** In the output folder: what the programs printed. */
export const OUTPUT_FOLDER = "run-output";

/** The two streams of a program, and the output of a check that failed. */
type OutputKind = Stream | "check";

export interface RunRecord extends Facts {
  readonly version: number;
  readonly cutoff?: number;
  /** In milliseconds since 1970. */
  readonly started?: number;
  readonly home?: Home;
  /** Files that no longer had the hashes in the run's key when it ended. */
  readonly changed?: readonly string[];
  /** The file in the output folder for each kind of output that it has. */
  readonly printed: Partial<Record<OutputKind, string>>;
  /** Whether the files of its streams hold all that it printed. */
  readonly isWhole: boolean;
}

export const toBody = (value: unknown): Uint8Array => Buffer.from(JSON.stringify(value));

const decoder = new TextDecoder();

export const fromBody = <Content>(body: Uint8Array): Content => JSON.parse(decoder.decode(body));

/** The record as it would be under these settings, unless only a new run could tell. */
export function reuse(
  record: RunRecord,
  wanted: Wanted,
  settings: RunSettings,
  { out, warn }: { out: string; warn: Warn },
): RunRecord | undefined {
  const { source, answerPattern } = wanted;
  if (record.version > RECORD_VERSION || record.changed?.length) return undefined;
  if (record.stopped === "timeout" && (settings.cutoff ?? Infinity) > (record.cutoff ?? 0)) return undefined;
  // A record holds only the last value, so it cannot tell what an anytime run had printed by another cutoff.
  if (settings.anytime && isLate(record, settings) && settings.cutoff !== record.cutoff) return undefined;
  if (source === "cpu" && record.cpuSeconds === undefined) return undefined;

  const hasSameValue = source === record.source || JSON.stringify(source) === JSON.stringify(record.source);
  const hasSameAnswer = answerPattern === record.answerPattern;
  if (hasSameValue && hasSameAnswer) return record;
  if ((hasSameValue || isTimed(source)) && (hasSameAnswer || answerPattern === undefined)) {
    const unread = hasSameValue ? {} : { value: undefined, values: undefined };
    return { ...record, ...wanted, ...unread, answer: answerPattern && record.answer };
  }
  if (!hasWholeOutput(record, out)) return undefined;
  const [transcript, kept] = [new Transcript(wanted, warn), withOutput(record, out)];
  for (const stream of STREAMS) transcript.add(stream, Buffer.from(kept[stream], "latin1"));
  return { ...record, ...transcript.printed(record.signal !== undefined) };
}

export function hasWholeOutput({ isWhole, printed }: RunRecord, out: string): boolean {
  return isWhole && Object.values(printed).every((file) => existsSync(join(out, file)));
}

/** The attempt that a record was made from. An output whose file has been removed is empty. */
export function withOutput(record: RunRecord, out: string): Attempt {
  function read(kind: OutputKind): string | undefined {
    const path = record.printed[kind] && join(out, record.printed[kind]);
    return path && existsSync(path) ? readFileSync(path, "latin1") : undefined;
  }
  return { ...record, stdout: read("stdout") ?? "", stderr: read("stderr") ?? "", complaint: read("check") };
}

/** Names that are safe and short on any file system. The id in a file's name keeps them apart. */
const fileName = (name: string): string => name.replace(/^[.-]|[^\w.-]/g, "_").slice(0, 100);

/** Writes the streams that hold anything, and returns their files. `isRepeat` says that older ones may be there. */
export function saveOutput(
  texts: Record<OutputKind, string | undefined>,
  run: { algorithm: string; instance: string; repetition: number; id: string; isRepeat: boolean },
  out: string,
): RunRecord["printed"] {
  const stem = `${fileName(run.algorithm)}/${fileName(run.instance)}.${run.repetition}.${run.id.slice(0, 12)}`;
  const printed: RunRecord["printed"] = {};
  try {
    for (const [kind, text] of Object.entries(texts)) {
      const file = `${OUTPUT_FOLDER}/${stem}.${kind}`;
      if (run.isRepeat) rmSync(join(out, file), { force: true });
      if (!text) continue;
      mkdirSync(dirname(join(out, file)), { recursive: true });
      writeFileSync(join(out, file), text, "latin1");
      printed[kind as OutputKind] = file;
    }
  } catch (error) {
    throw writeError(out, error);
  }
  return printed;
}

/** Brings a run's output from the shards' folders, if it was copied along with them. */
export function copyOutput({ printed }: RunRecord, folders: readonly string[], out: string): void {
  for (const file of Object.values(printed)) {
    // The name comes from another machine, so it must be one that we could have made.
    const isOurs = new RegExp(`^${OUTPUT_FOLDER}(/\\w[\\w.-]*){2}$`).test(file);
    const from = isOurs && folders.find((folder) => existsSync(join(folder, file)));
    if (!from) continue;
    mkdirSync(dirname(join(out, file)), { recursive: true });
    copyFileSync(join(from, file), join(out, file));
  }
}
