// No file system replaces several files in one step. So a command writes its files in a hidden staging folder,
// and then renames that to the handover folder, which only one command can hold. The old files all leave before
// a new one comes, so two sets never mix. Each move can be repeated, so if the command is killed half-way the
// next one finishes for it.
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { hostname } from "node:os";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf, InputError, succeeds } from "../core/errors.js";

const STAGING = ".ensemble-bpp-draft-";
const HANDOVER = ".ensemble-bpp-handover";
const HOST = hostname().replace(/\W/g, "_");

/** A live command needs milliseconds to hand over. One that needs this long is taken for dead. */
const LONGEST_HANDOVER_MS = 1000;

/** A process on another host cannot be asked whether it lives, so its staging folder is left for a day. */
const STAGING_LIFE_MS = 24 * 60 * 60 * 1000;

/** Makes a staging folder, whose name says which process it belongs to. */
export function newStaging(folder: string): string {
  return mkdtempSync(join(folder, `${STAGING}${process.pid}-${HOST}-`));
}

export function removeStaging(staging: string): void {
  rmSync(staging, { recursive: true, force: true });
}

export function removeAbandonedStaging(folder: string): void {
  for (const name of readdirSync(folder)) {
    if (name.startsWith(STAGING) && isAbandoned(folder, name)) removeStaging(join(folder, name));
  }
}

function isAbandoned(folder: string, name: string): boolean {
  const [pid, host] = name.slice(STAGING.length).split("-");
  try {
    if (host === HOST) process.kill(Number(pid), 0);
    return Date.now() - statSync(join(folder, name)).mtimeMs > STAGING_LIFE_MS;
  } catch (error) {
    return codeOf(error) === "ESRCH";
  }
}

/** Removes the named files from `folder`, and moves in those in the staging folder's subfolder `new`. */
export async function handOver(staging: string, folder: string, names: readonly string[]): Promise<void> {
  // Renaming a file to itself changes nothing, but fails if it is held open. So we learn that before any is moved.
  for (const name of names) moveOut(join(folder, name), join(folder, name));

  // The files go in a subfolder with the staging folder's unique name. If another command completes this handover
  // for us and is slow about it, it then cannot move the files of a later handover by mistake.
  const set = join(staging, basename(staging));
  mkdirSync(join(set, "old"), { recursive: true });
  for (const name of names) writeFileSync(join(set, "old", name), "");
  renameSync(join(staging, "new"), join(set, "new"));

  // Renaming onto a folder that holds something fails, which makes it a lock. Windows says EPERM.
  const take = (): void => renameSync(staging, join(folder, HANDOVER));
  for (let tries = 1; !succeeds(take, tries < 100 ? ["ENOTEMPTY", "EEXIST", "EPERM"] : []); tries++) {
    await finishHandover(folder);
  }
  moveIn(folder, basename(staging));
}

/** Waits for another command's handover, if there is one, and completes it if that command does not. */
export async function finishHandover(folder: string): Promise<void> {
  for (const id of list(join(folder, HANDOVER))) {
    const deadline = Date.now() + LONGEST_HANDOVER_MS;
    while (existsSync(join(folder, HANDOVER, id)) && Date.now() < deadline) await sleep(10);
    moveIn(folder, id);
  }
  release(folder);
}

function moveIn(folder: string, id: string): void {
  const set = join(folder, HANDOVER, id);
  for (const name of list(join(set, "old"))) moveOut(join(folder, name), join(set, "old", name));
  move(join(set, "old"), join(set, "gone"));
  for (const name of list(join(set, "new"))) move(join(set, "new", name), join(folder, name));
  rmSync(set, { recursive: true, force: true });
  release(folder);
}

/** Windows will not move a file that another program, such as Excel, has open. */
function moveOut(file: string, to: string): void {
  if (succeeds(() => move(file, to), ["EBUSY", "EPERM", "EACCES"])) return;
  const cause = "cannot be replaced, as another program has it open or it is protected";
  throw new InputError(`${cause}; close or unprotect it, and run the command again`, { file });
}

function release(folder: string): void {
  succeeds(() => rmdirSync(join(folder, HANDOVER)), ["ENOENT", "ENOTEMPTY", "EEXIST"]);
}

function move(from: string, to: string): void {
  succeeds(() => renameSync(from, to), ["ENOENT"]);
}

function list(folder: string): string[] {
  const names: string[] = [];
  succeeds(() => names.push(...readdirSync(folder)), ["ENOENT"]);
  return names;
}
