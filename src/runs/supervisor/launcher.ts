// What it means to run a program under limits. `Supervisor` does it in this process, and `SupervisorProcess` in
// another.
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "../../core/errors.js";
import { packageFile } from "../../core/package.js";
import type { Warn } from "../../core/progress.js";
import { writeError } from "../../io/output.js";
import type { Command } from "../command.js";
import { describeProcess, HAS_PROC, type Marks, readProc } from "./processes.js";

/** So many files are open for each run under way (two pipes and its spool), and so many for all else. */
const FILES_PER_RUN = 5;
const OTHER_FILES = 32;

export const STREAMS = ["stdout", "stderr"] as const;

export type Stream = (typeof STREAMS)[number];

/** One process to start. The words of its command are filled in. */
export interface Launch extends Command {
  /** In seconds. */
  readonly cutoff?: number;
  /** In megabytes. */
  readonly memory?: number;
  /** The time from SIGTERM to SIGKILL, if not the usual half second. */
  readonly graceMs?: number;
}

/** How a process ended. */
export interface Ending {
  readonly seconds: number;
  readonly cpuSeconds?: number;
  readonly peakMb?: number;
  /** The limit for which it was stopped. */
  readonly stopped?: "timeout" | "memout";
  /** As a shell gives it: 128 more than the number of a fatal signal. */
  readonly exitCode: number;
  readonly signal?: string;
  /** Whether the machine stood still during the run. That time is not in `seconds`. */
  readonly wasSuspended?: boolean;
}

/** The bytes last only for the call. A promise says that the listener has not finished with its copy. */
export type OutputListener = (stream: Stream, bytes: Uint8Array) => unknown;

export interface Launcher {
  readonly marks: Marks;
  /** It rejects only if the fault is ours or the machine's, such as having no room for another process. */
  run(launch: Launch, listener: OutputListener): Promise<Ending>;
  /** Stops the runs under way, which then reject. When it returns, their processes and the folder are gone. */
  close(): Promise<void>;
}

/** Node's arguments for child.ts. */
export function childArguments(marks: Marks): string[] {
  return [packageFile("dist/runs/supervisor/child.js"), JSON.stringify(marks)];
}

/** Makes the temporary folder. It is hidden, so that it survives a program's `rm -rf $TMPDIR/*`. */
export function newMarks(): Marks {
  try {
    return {
      variable: `ENSEMBLE_BPP_RUN_${process.pid}_${process.hrtime.bigint()}`,
      folder: realpathSync(mkdtempSync(join(tmpdir(), ".ensemble-bpp-"))),
      since: describeProcess(process.pid)?.start ?? 0,
    };
  } catch (error) {
    throw writeError(tmpdir(), error);
  }
}

let pathCount = 0;

/** Makes something at a new path in the temporary folder. A program may have removed the folder, even meanwhile. */
export function makeTemporary<Made>({ folder }: Marks, kind: string, make: (path: string) => Made): Made {
  for (let tries = 1; ; tries++) {
    try {
      mkdirSync(folder, { recursive: true, mode: 0o700 });
      return make(join(folder, `${kind}-${++pathCount}`));
    } catch (error) {
      if (tries === 10) throw writeError(folder, error);
    }
  }
}

/** What cannot be removed is left for the system, which clears its temporary folder from time to time. */
export function removeTemporary(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {}
}

/** How many of the wanted runs can be under way at once. If that is not all, `explain` hears why. */
export function roomFor(wanted: number, explain: Warn): number {
  const limit = Number(/^Max open files\s+(\d+)/m.exec(readProc(process.pid, "limits"))?.[1] ?? Infinity);
  const room = Math.max(1, Math.floor((limit - OTHER_FILES) / FILES_PER_RUN));
  if (room < wanted)
    explain(`only ${limit} files may be open (ulimit -n), so ${room} of ${wanted} programs can run at once`);
  return Math.min(room, wanted);
}

/** Says what this system cannot enforce or measure. */
export function checkSystem({ memory, value }: { memory?: number; value: string }, warn: Warn): void {
  if (process.platform === "win32") {
    throw new InputError("Windows has no process groups, so runs could not be stopped; use WSL");
  }
  if (HAS_PROC) return;
  if (value === "cpu") throw new InputError("--value cpu needs Linux's /proc; use --value time");
  if (memory !== undefined) warn("--memory cannot be enforced, as this system has no /proc");
  warn("a process that leaves its run's process group cannot be stopped, as this system has no /proc");
}
