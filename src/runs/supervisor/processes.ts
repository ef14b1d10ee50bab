// Finds and measures the processes that runs have started, through Linux's /proc. Elsewhere it finds none.
import { closeSync, existsSync, openSync, readdirSync, readlinkSync, readSync } from "node:fs";

export const HAS_PROC = existsSync("/proc/self/stat");

/**
 * Each run gets a copy of its error pipe under this number. A daemon redirects its standard output and error, but
 * seldom closes other descriptors, so the copy shows which run it came from.
 */
export const SPARE_DESCRIPTOR = 7;

/** Linux reports CPU time in hundredths of a second. */
export const TICKS_PER_SECOND = 100;

export interface Process {
  readonly pid: number;
  readonly parent: number;
  readonly session: number;
  /** In clock ticks. It tells a process from a later one with the same number. */
  readonly start: number;
  /** The CPU time that it has used itself, and that of the children that it has waited for. */
  readonly ticks: number;
  readonly childTicks: number;
}

/** What the processes of one supervisor's runs have in common. Another process can find them by it. */
export interface Marks {
  /** The environment variable that holds the number of their run. */
  readonly variable: string;
  /** The temporary folder that holds their pipes. */
  readonly folder: string;
  /** None of them started before this clock tick. */
  readonly since: number;
}

/**
 * A process belongs to a run if it is in the run's session, its parent belongs, it has inherited the variable
 * with the run's number, or it holds one of the run's pipes. So even a daemon is found.
 */
export class ProcessFinder {
  /** The run that leads each session. */
  readonly sessions = new Map<number, number>();
  /** The run that was last given each pipe, by its path. */
  readonly pipes = new Map<string, number>();
  private seen = new Map<number, { readonly start: number; readonly run?: number }>();

  constructor(private readonly marks: Marks) {}

  /** Call it before the first run starts. The processes that are there already then never have to be read. */
  ignoreExisting(): void {
    for (const pid of allPids()) this.seen.set(pid, { start: 0 });
  }

  /** The living processes of each run. */
  find(): Map<number, Process[]> {
    const [before, found] = [this.seen, new Map<number, Process[]>()];
    this.seen = new Map();
    for (const pid of allPids()) {
      const known = before.get(pid);
      if (known && known.run === undefined) {
        this.seen.set(pid, known);
        continue;
      }
      const current = describeProcess(pid);
      if (!current) continue;
      const run = known?.start === current.start ? known.run : this.runOf(current);
      this.seen.set(pid, { start: current.start, run });
      if (run !== undefined) found.set(run, [...(found.get(run) ?? []), current]);
    }
    return found;
  }

  /** Kills the processes of some runs, and any that those start meanwhile. Returns how many there were. */
  kill(isDoomed: (run: number) => boolean): number {
    const killed = new Set<number>();
    for (let size = -1; size < killed.size; ) {
      size = killed.size;
      for (const { pid } of [...this.find()].flatMap(([run, found]) => (isDoomed(run) ? found : []))) {
        if (signal(pid, "SIGKILL")) killed.add(pid);
      }
    }
    return killed.size;
  }

  private runOf({ pid, parent, session, start }: Process): number | undefined {
    if (start < this.marks.since || pid === process.pid) return undefined;
    const run = this.sessions.get(session) ?? this.seen.get(parent)?.run;
    if (run !== undefined) return run;
    const marked = new RegExp(`(?:^|\0)${this.marks.variable}=(\\d+)`).exec(readProc(pid, "environ"));
    if (marked) return Number(marked[1]);
    const pipe = [1, 2, SPARE_DESCRIPTOR]
      .map((descriptor) => targetOf(pid, descriptor))
      .find((path) => path.startsWith(`${this.marks.folder}/pipe-`));
    // A finder that clears up after a killed supervisor knows no runs, and gives their processes the number 0.
    return pipe ? (this.pipes.get(pipe) ?? 0) : undefined;
  }
}

function allPids(): number[] {
  return HAS_PROC ? readdirSync("/proc").map(Number).filter(Boolean) : [];
}

/** Signals a process, or with a negative number a group. Says whether it was there to be signalled. */
export function signal(pid: number, name: "SIGTERM" | "SIGKILL"): boolean {
  try {
    return process.kill(pid, name);
  } catch {
    return false;
  }
}

/** Gives nothing for a process that has ended, even if its parent has yet to hear of it. */
export function describeProcess(pid: number): Process | undefined {
  const text = readProc(pid, "stat");
  // The fields of proc(5) from the third on. The second is a name, which may hold anything.
  const fields = text.slice(text.lastIndexOf(")") + 2).split(" ");
  if (text === "" || (fields[0] === "Z" && fields[17] === "1")) return undefined;
  const field = (number: number): number => Number(fields[number - 3]);
  const [ticks, childTicks] = [field(14) + field(15), field(16) + field(17)];
  return { pid, parent: field(4), session: field(6), start: field(22), ticks, childTicks };
}

function targetOf(pid: number, descriptor: number): string {
  try {
    return readlinkSync(`/proc/${pid}/fd/${descriptor}`).replace(/ \(deleted\)$/, "");
  } catch {
    return "";
  }
}

/** Files in /proc have no size, so `readFileSync` would allocate a large buffer for each. */
const buffer = Buffer.allocUnsafeSlow(1 << 16);

/** A file about a process, or nothing if the process has gone. */
export function readProc(pid: number, file: string): string {
  let [text, descriptor] = ["", -1];
  try {
    descriptor = openSync(`/proc/${pid}/${file}`, "r");
    for (let count = buffer.length; count === buffer.length; text += buffer.toString("latin1", 0, count))
      count = readSync(descriptor, buffer);
    return text;
  } catch {
    return "";
  } finally {
    if (descriptor >= 0) closeSync(descriptor);
  }
}
