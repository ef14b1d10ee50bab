// Hashes the files on which runs depend: instances, programs and whatever the commands name.
import { createHash, hash } from "node:crypto";
import { createReadStream, openSync, readFileSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { messageOf } from "../core/errors.js";
import type { Warn } from "../core/progress.js";
import { orInputError } from "../io/input.js";
import { sha256 } from "../io/sha256.js";
import { walk } from "../io/walk.js";
import { statsOf } from "./paths.js";

/** A folder that a command names is checked after every run, which would take too long with more files than this. */
const MOST_FOLDER_FILES = 2000;

/** Hidden files are left by editors and file managers, and Python rewrites its cache as it runs. */
export const LITTER = /^\.|^__pycache__$/;

/** Most instances are no larger than this, and are hashed several times as fast in one step. */
const SMALL_FILE = 1 << 18;

export const hashOfJson = (value: unknown): string => sha256([JSON.stringify(value)]);

/** The hash of an empty file or folder. */
export const EMPTY = sha256([]);

/** Hashes contents. A file is read again only if the system says that it has changed since we last read it. */
export class Hasher {
  private readonly known = new Map<string, { readonly stamp: string; readonly hash: Promise<string> }>();
  private readonly ignored = new Set<string>();

  constructor(
    private readonly out: string,
    private readonly warn: Warn,
    private readonly signal?: AbortSignal,
  ) {}

  /** The hash of a file, or of the names and files in a folder. A declared folder may be of any size. */
  async hashOf(path: string, isDeclared = false): Promise<string | undefined> {
    const stats = statsOf(path);
    if (stats?.isDirectory())
      return isDeclared ? this.hashFolder(path, Infinity) : this.hashNamedFolder(path);
    // What lies in /dev or /proc, such as /dev/stdout, is not the same file for the program as for us.
    if (!stats?.isFile() || /^\/(dev(?!\/shm)|proc|sys)\//.test(path)) return undefined;
    const stamp = `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
    if (this.known.get(path)?.stamp !== stamp)
      this.known.set(path, { stamp, hash: this.hashFile(path, stats.size) });
    return this.known.get(path)?.hash;
  }

  hasHashed(file: string): boolean {
    return this.known.has(file);
  }

  /** Warns, once, that a folder has no hash. */
  ignore(folder: string, reason: string): void {
    if (!this.ignored.has(folder))
      this.warn(`${reason}, so changes in ${folder} go unnoticed; give what matters there to --depends`);
    this.ignored.add(folder);
  }

  private async hashNamedFolder(folder: string): Promise<string | undefined> {
    try {
      return this.ignored.has(folder) ? undefined : await this.hashFolder(folder, MOST_FOLDER_FILES);
    } catch (error) {
      this.signal?.throwIfAborted();
      this.ignore(folder, messageOf(error));
      return undefined;
    }
  }

  private async hashFolder(folder: string, most: number): Promise<string> {
    const files: string[] = [];
    for (const file of walk(folder, { ignored: LITTER, except: this.out })) {
      if (files.push(file) > most) throw new Error(`a command names over ${most} files`);
    }
    const parts = [];
    for (const file of files) parts.push(`${file.slice(folder.length)}\0${await this.hashOf(file)}\0`);
    return sha256(parts);
  }

  /** It lets other work go on meanwhile, so that Ctrl-C is heard. */
  private async hashFile(path: string, size: number): Promise<string> {
    const { signal } = this;
    await nextTurn();
    signal?.throwIfAborted();
    if (size <= SMALL_FILE)
      return hash(
        "sha256",
        orInputError(path, () => readFileSync(path)),
      );
    const [fd, whole] = [orInputError(path, () => openSync(path, "r")), createHash("sha256")];
    for await (const piece of createReadStream(path, { fd, signal, highWaterMark: 1 << 20 }))
      whole.update(piece);
    return whole.digest("hex");
  }
}
