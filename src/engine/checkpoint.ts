import { appendFileSync, fstatSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { codeOf, InputError } from "../core/errors.js";
import type { Progress, Warn } from "../core/progress.js";
import { writeError } from "../io/output.js";
import {
  DamagedHeader,
  encodeHeader,
  encodeRecords,
  readRecordHeader,
  type Shard,
  type WorkKind,
} from "./record-file.js";
import { RecordStore } from "./record-store.js";
import { shardFileName } from "./shards.js";
import type { Executor, Task, TaskRecord } from "./work.js";

/** Room for a usual batch of records. */
const BATCH_BYTES = 1 << 20;

export interface CompleteOptions<T extends Task> {
  readonly signal?: AbortSignal;
  /** The default is that any saved record will do. */
  isDone?(task: T): boolean;
  readonly progress?: Progress;
  /** Hears of each new record once it is saved. */
  saved?(record: TaskRecord): void;
}

/**
 * The records that are saved in a folder. Each attempt reads the files of earlier ones and appends to a file of
 * its own, so attempts need no lock, even when they run at once or on different hosts.
 */
export class Checkpoint<Plan = unknown> extends RecordStore {
  /** When the oldest of the earlier files was last written, in milliseconds since 1970. */
  oldestTime = Date.now();
  /** The files that `discard` removes. */
  private readonly files: string[] = [];
  private readonly suffix: string;
  private own?: { descriptor: number; end: number };
  /** Records are encoded here, as fresh memory for each batch is slow to get. */
  private readonly space = Buffer.allocUnsafe(BATCH_BYTES);

  /**
   * Takes in what earlier attempts saved for the same plan and shard. Leave out the plan if a key alone says what
   * its record was made from. A finished shard counts too, so that a whole job array can be submitted again.
   */
  constructor(
    private readonly folder: string,
    private readonly kind: WorkKind<Plan>,
    private readonly scope: { plan?: Plan; shard?: Shard },
    warn: Warn,
  ) {
    super();
    this.suffix = scope.shard ? `.${scope.shard.index}-of-${scope.shard.count}.part` : ".all.part";
    if (scope.shard) this.resume(join(folder, shardFileName(scope.shard)), warn);
    for (const name of this.namesInOrder()) {
      if (this.resume(join(folder, name), warn)) this.files.push(join(folder, name));
    }
  }

  /** Has the executor do the tasks that are not yet done, and saves each record as it comes. */
  async complete<T extends Task>(
    tasks: readonly T[],
    execute: Executor<T>,
    { signal, isDone = (task) => this.has(task.key), progress, saved }: CompleteOptions<T> = {},
  ): Promise<void> {
    const left = tasks.filter((task) => !isDone(task));
    let done = tasks.length - left.length;
    let note = "";
    const show = (): void => progress?.(done, tasks.length, note);
    show();
    if (left.length === 0) return;
    await execute({
      tasks: left,
      signal,
      deliver: (records) => {
        this.add(records);
        done += records.length;
        for (const record of records) saved?.(record);
        show();
      },
      waitingFor(what) {
        note = what;
        show();
      },
    });
  }

  /** Saves records. They are not forced to disk: the system does that soon, and checksums catch a loss. */
  add(records: readonly TaskRecord[]): void {
    try {
      this.own ??= this.create();
      const { descriptor, end } = this.own;
      const places: [string, number, number][] = [];
      const bytes = encodeRecords(records, (...place) => places.push(place), this.space);
      appendFileSync(descriptor, bytes);
      for (const [key, at, length] of places)
        this.places.set(key, { descriptor, position: end + at, length });
      this.own.end += bytes.length;
    } catch (error) {
      this.own = undefined; // Its end is no longer known, so any later record goes to a new file.
      throw writeError(this.folder, error);
    }
  }

  /** Removes the files and forgets their records. Files made for another plan stay. */
  discard(): void {
    this.close();
    this.places.clear();
    this.own = undefined;
    for (const file of this.files.splice(0)) rmSync(file, { force: true });
  }

  /** Returns whether the file is this checkpoint's to remove. */
  private resume(file: string, warn: Warn): boolean {
    const { kind, scope } = this;
    try {
      const found = readRecordHeader(this.openFile(file, "r"), file, kind);
      if (found.kind !== kind.name) throw new InputError(`made by \`${found.kind}\``, { file });
      const cause = scope.plan && kind.mismatch(found.plan, scope.plan);
      if (cause) throw new InputError(`made with other options or inputs (${cause})`, { file });
      this.oldestTime = Math.min(this.oldestTime, Math.ceil(fstatSync(found.descriptor).mtimeMs));
      if (!this.include(found).isWhole) warn(`${file}: torn or damaged; only its intact part is used`);
      return true;
    } catch (error) {
      if (error instanceof InputError) warn(`${error.message}; it is not used`);
      else if (codeOf(error) !== "ENOENT") throw error;
      return error instanceof DamagedHeader;
    }
  }

  private create(): { descriptor: number; end: number } {
    const attempt = attemptOf(this.namesInOrder().at(-1)) + 1;
    const unique = Math.random().toString(36).slice(2);
    const file = join(this.folder, `checkpoint-${attempt}-${unique}${this.suffix}`);
    const descriptor = this.openFile(file, "ax+");
    this.files.push(file);
    const header = encodeHeader({ kind: this.kind.name, plan: this.scope.plan, shard: this.scope.shard });
    appendFileSync(descriptor, header);
    return { descriptor, end: header.length };
  }

  /** Attempts are numbered, so that a later record replaces an earlier one whatever the hosts' clocks say. */
  private namesInOrder(): string[] {
    return readdirSync(this.folder)
      .filter((name) => name.startsWith("checkpoint-") && name.endsWith(this.suffix))
      .sort((a, b) => attemptOf(a) - attemptOf(b));
  }
}

/** Names of version 1 have no number, and come first. */
function attemptOf(name = ""): number {
  return Number(/^checkpoint-(\d{1,15})-/.exec(name)?.[1] ?? 0);
}
