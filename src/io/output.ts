import { existsSync, mkdirSync, rmdirSync, statSync } from "node:fs";
import { open } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { codeOf, InputError, messageOf, succeeds } from "../core/errors.js";
import { finishHandover, handOver, newStaging, removeAbandonedStaging, removeStaging } from "./handover.js";

/** A file's content, whole or piece by piece. */
export type Content =
  string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** Contents by file name. `null` removes a file that would mislead beside the others. */
export type Files = Record<string, Content | null>;

/** Makes the folder, proves that it can be written and tidies up after killed runs. Call it before long work. */
export async function prepareFolder(folder: string): Promise<void> {
  if (folder === "") throw new InputError("the name of the output folder is empty");
  try {
    makeFolder(resolve(folder));
    removeAbandonedStaging(folder);
    await finishHandover(folder);
    rmdirSync(newStaging(folder));
  } catch (error) {
    if (error instanceof InputError || codeOf(error) === "ENOSPC") throw writeError(folder, error);
    throw new InputError(`cannot write to the folder "${folder}": ${causeOf(error)}; choose another`);
  }
}

/** Writes the files and returns their paths. Earlier files stay whole until all the new ones are complete. */
export async function writeFiles(folder: string, files: Files): Promise<string[]> {
  await prepareFolder(folder);
  const names = Object.keys(files);
  for (const file of names.map((name) => join(folder, name))) {
    const isInTheWay = statSync(file, { throwIfNoEntry: false })?.isFile() === false;
    if (isInTheWay) throw new InputError("cannot be replaced, as it is not a plain file", { file });
  }

  const staging = newStaging(folder);
  try {
    const written = Object.entries(files).filter((file): file is [string, Content] => file[1] !== null);
    await writeAll(join(staging, "new"), written);
    await handOver(staging, folder, names);
    return written.map(([name]) => join(folder, name));
  } catch (error) {
    throw writeError(folder, error);
  } finally {
    removeStaging(staging);
  }
}

/** Puts a failed system call in plain words. Any other error is returned as it is. */
export function writeError(folder: string, error: unknown): unknown {
  if (!(error instanceof Error && "syscall" in error)) return error;
  return new Error(`cannot write to the folder "${folder}": ${causeOf(error)}`, { cause: error });
}

function causeOf(error: unknown): string {
  return /^\w+: ([^,]+)/.exec(messageOf(error))?.[1] ?? messageOf(error);
}

/** Writes a few files at a time, so that one is being made while another goes to disk. */
async function writeAll(folder: string, files: readonly [string, Content][]): Promise<void> {
  mkdirSync(folder);
  const next = files.values();
  const lanes = Array.from({ length: 4 }, async () => {
    for (const [name, content] of next) await writeDurably(join(folder, name), content);
  });
  await Promise.allSettled(lanes); // If one fails, the others must end before the staging folder is removed.
  await Promise.all(lanes);
}

async function writeDurably(path: string, content: Content): Promise<void> {
  const pieces = typeof content === "string" || content instanceof Uint8Array ? [content] : content;
  const file = await open(path, "w");
  try {
    for await (const piece of pieces) await file.writeFile(piece);
    await file.datasync();
  } finally {
    await file.close();
  }
}

/** Node's own recursive mkdir never returns where a file system has no room for folders, as in /proc. */
function makeFolder(folder: string): void {
  if (existsSync(folder)) return;
  if (dirname(folder) !== folder) makeFolder(dirname(folder));
  succeeds(() => mkdirSync(folder), ["EEXIST"]);
}
